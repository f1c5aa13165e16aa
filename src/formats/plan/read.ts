import { isSeq } from 'yaml';
import { z } from 'zod';
import { fileError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { formatCount } from '../../core/words.ts';
import { YamlFile } from '../rules/yaml-file.ts';
import { decodeText } from '../text/decode.ts';
import { PlanMistake, type PlanPath } from './mistake.ts';
import { type Plan, PLAN_VERSION, planSchema } from './schema.ts';

const MAX_PLAN_BYTES = 2 ** 22;
const MAX_PARTS = 1_000_000;

export interface PlanFile<T = Plan> {
  plan: T;
  /** Gives a `PlanMistake` its file and line. Any other error comes back as it is. */
  locate(error: unknown): unknown;
}

type Schema = z.core.$ZodType;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const TRUTHS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

const plain = (word: string) => word.toLowerCase().replace(/[\s_-]/g, '');
const spelled = (word: string, words: readonly string[]) => words.find((own) => plain(own) === plain(word));

/** Reads each value as the type that its place needs, so that an animal called 007 stays "007". */
class PlanReader {
  readonly nodes = new Map<string, unknown>();
  readonly #file: YamlFile;
  #parts = 0;

  constructor(file: YamlFile) {
    this.#file = file;
  }

  read(schema: Schema, node: unknown, path: PlanPath, place = node): unknown {
    const file = this.#file;
    this.nodes.set(JSON.stringify(path), place);
    // Aliases can make a short file stand for a huge plan.
    if (++this.#parts > MAX_PARTS) throw file.error(place, `the plan has more than ${formatCount(MAX_PARTS)} parts.`);
    const wrong = (problem: string) => file.error(place, `${subjectOf(path)} ${problem}`);
    const [own, text] = [file.resolve(node), file.textOf(node)];
    if (schema instanceof z.ZodOptional) return this.read(schema.unwrap(), node, path, place);
    if (schema instanceof z.ZodUnion) return this.read(this.#choose(schema, node, place), node, path, place);
    if (schema instanceof z.ZodObject || schema instanceof z.ZodRecord) {
      if (isSeq(own) || text !== undefined) throw wrong(`takes keys with values${exampleOf(schema)}.`);
      return this.#readMap(schema, node, path, place);
    }
    if (schema instanceof z.ZodArray || schema instanceof z.ZodTuple) {
      // A list of one may go without its brackets.
      const items = isSeq(own) ? own.items : text === undefined && !file.entriesOf(node) ? [] : [node];
      if (schema instanceof z.ZodArray) return items.map((item, i) => this.read(schema.element, item, [...path, i]));
      if (items.length !== schema.def.items.length) throw wrong('takes two values in brackets, such as [1, 2].');
      return items.map((item, i) => this.read(schema.def.items[i], item, [...path, i]));
    }
    if (text === undefined) throw wrong('takes a single value.');
    if (schema instanceof z.ZodString) return text.normalize('NFC');
    if (schema instanceof z.ZodBoolean) return TRUTHS.get(text.toLowerCase()) ?? text;
    if (schema instanceof z.ZodEnum) return this.#pick(text, schema.options.map(String), path, place);
    if (schema instanceof z.ZodLiteral && typeof schema.value === 'string') return schema.value;
    if (NUMBER.test(text.replace('−', '-'))) return Number(text.replace('−', '-'));
    throw wrong(`takes a number${/\d,\d/.test(text) ? ' with a decimal point and no commas' : ''}, not “${text}”.`);
  }

  #pick(word: string, words: string[], path: PlanPath, place: unknown): string {
    const found = spelled(word, words);
    if (found) return found;
    throw this.#file.error(place, `${subjectOf(path)} cannot be “${word}”.${suggestName(word, words)}`);
  }

  #choose(union: z.ZodUnion, node: unknown, place: unknown): Schema {
    const file = this.#file;
    const entries = file.entriesOf(node);
    if (union instanceof z.ZodDiscriminatedUnion) {
      const kinds = union.options.map((option) => ((option as z.ZodObject).shape.kind as z.ZodLiteral<string>).value);
      const given = entries?.find(({ name }) => name === 'kind');
      if (!given) throw file.error(place, `a preset needs a “kind”: ${kinds.join(', ')}.`);
      return union.options[kinds.indexOf(this.#pick(file.textOf(given.value) ?? '', kinds, ['kind'], given.key))];
    }
    const form = entries ? /object/ : isSeq(file.resolve(node)) ? /array|tuple/ : /string|number/;
    return union.options.find((option) => form.test(option._zod.def.type)) ?? union.options[0];
  }

  #readMap(schema: z.ZodObject | z.ZodRecord, node: unknown, path: PlanPath, place: unknown) {
    const file = this.#file;
    const shape = schema instanceof z.ZodObject ? (schema.shape as Record<string, Schema>) : undefined;
    const values = new Map<string, unknown>();
    for (const { key, value } of file.entriesOf(node) ?? []) {
      const typed = file.textOf(key) ?? '';
      const name = shape ? spelled(typed, Object.keys(shape)) : typed.normalize('NFC');
      if (name === undefined)
        throw file.error(
          key,
          `${subjectOf(path)} has no key “${typed}”.${suggestName(typed, Object.keys(shape ?? {}))}`,
        );
      if (values.has(name)) throw file.error(key, `“${name}” is given twice.`);
      values.set(name, this.read(shape?.[name] ?? (schema as z.ZodRecord).valueType, value, [...path, name], key));
    }
    const lacking = Object.keys(shape ?? {}).find(
      (key) => !values.has(key) && !(shape?.[key] instanceof z.ZodOptional),
    );
    if (lacking) throw file.error(place, `${subjectOf(path)} lacks the key “${lacking}”.`);
    return Object.fromEntries(values);
  }
}

function subjectOf(path: PlanPath): string {
  const key = path.findLast((part) => typeof part === 'string');
  return key === undefined ? 'a plan' : `${typeof path.at(-1) === 'number' ? 'an entry of ' : ''}“${key}”`;
}

const exampleOf = (schema: Schema) =>
  schema instanceof z.ZodObject ? `, such as ${Object.keys(schema.shape).slice(0, 4).join(', ')}` : '';

function causeOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_union')
    return causeOf(issue.errors.flat().find(({ code }) => code !== 'invalid_type') ?? issue.errors[0][0]);
  if (issue.code === 'invalid_type')
    return `must be ${issue.expected === 'boolean' ? 'true or false' : 'a whole number'}`;
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return `is not valid (${issue.message})`;
  const bound =
    issue.code === 'too_big'
      ? `at most ${issue.maximum}`
      : `${issue.inclusive === false ? 'above' : 'at least'} ${issue.minimum}`;
  if (issue.origin === 'array') return `must list ${bound}`;
  return issue.origin === 'string' ? `must have ${bound} characters` : `must be ${bound}`;
}

/** Checks a plan's form, and throws a `PlanMistake`. Its names are checked when it meets the recordings. */
export const checkPlan = (value: unknown): Plan => checkForm(planSchema, value);

function checkForm<T>(schema: z.ZodType<T>, value: unknown): T {
  const checked = schema.safeParse(value);
  if (checked.success) return checked.data;
  const [issue] = checked.error.issues;
  throw new PlanMistake(issue.path, `${subjectOf(issue.path)} ${causeOf(issue)}.`);
}

export function checkPlanSize(size: number, fileName: string): void {
  if (size > MAX_PLAN_BYTES)
    throw fileError(fileName, `it is too large to be a plan; the limit is ${MAX_PLAN_BYTES / 2 ** 20} MB.`);
}

/** Reads a plan's YAML, as text or in whichever encoding it was saved. Every error gives its line. */
export const parsePlan = (content: string | Uint8Array, fileName: string): PlanFile =>
  parsePlanAs(planSchema, PLAN_VERSION, content, fileName);

/** The same for a plan of any kind, up to the format version `newest`. */
export function parsePlanAs<T>(
  schema: z.ZodType<T>,
  newest: number,
  content: string | Uint8Array,
  fileName: string,
): PlanFile<T> {
  checkPlanSize(content.length, fileName);
  const text = typeof content === 'string' ? content : decodeText(content, fileName);
  const file = new YamlFile(text, fileName);
  const entries = file.entriesOf(file.root);
  if (!entries)
    throw fileError(fileName, `it is ${text.trim() ? 'not a plan' : 'empty'}. A plan is YAML with a key “project”.`);
  const version = entries.find(({ name }) => name === 'formatversion');
  if (version && Number(file.textOf(version.value)) > newest)
    throw file.error(version.key, 'the plan was written by a newer Boutline. Update Boutline to run it.');
  const reader = new PlanReader(file);
  const locate = (error: unknown) => {
    if (!(error instanceof PlanMistake)) return error;
    const nodes = error.path.map((_, i) => reader.nodes.get(JSON.stringify(error.path.slice(0, i + 1))));
    const node = nodes.findLast(Boolean);
    return node ? file.error(node, error.message) : fileError(fileName, error.message);
  };
  try {
    return { plan: checkForm(schema, reader.read(schema, file.root, [])), locate };
  } catch (error) {
    throw locate(error);
  }
}
