import { isMap, parseDocument } from 'yaml';
import { sameJson } from '../../core/collections.ts';
import { isObject } from '../../formats/json.ts';
import { parsePlan } from '../../formats/plan/read.ts';
import { type Plan, planSchema } from '../../formats/plan/schema.ts';
import { planYaml } from '../../formats/plan/write.ts';

const SECTIONS = Object.keys(planSchema.shape);

const yamlOf = (text: string) => planYaml(parsePlan(text, 'plan').plan);

/** A list reads best when each entry begins with what it is. */
const namesFirst = <T>(value: T): T =>
  JSON.parse(JSON.stringify(value), (_, own: unknown) =>
    isObject(own) ? { name: own.name, kind: own.kind, measure: own.measure, ...own } : own,
  ) as T;

/** The YAML of `after`. The sections that are as in `before` stay as they were typed, with their comments. */
export function rewritten(text: string, before: Plan, after: Plan): string {
  const whole = planYaml(namesFirst(after));
  const [document, fresh] = [parseDocument(text), parseDocument(whole)];
  if (!isMap(document.contents) || !isMap(fresh.contents)) return whole;
  const { items } = document.contents;
  const placeOf = ({ key }: { key: unknown }) => SECTIONS.indexOf(String(key));
  for (const [place, key] of (SECTIONS as (keyof Plan)[]).entries()) {
    if (sameJson(namesFirst(before[key] ?? null), namesFirst(after[key] ?? null))) continue;
    const [old, next] = [items, fresh.contents.items].map((pairs) => pairs.find((pair) => placeOf(pair) === place));
    if (!next) document.delete(key);
    else if (old) old.value = next.value;
    else items.splice(items.findLastIndex((pair) => placeOf(pair) < place) + 1, 0, next);
  }
  try {
    const kept = document.toString({ lineWidth: 0, singleQuote: true, flowCollectionPadding: false });
    return yamlOf(kept) === yamlOf(whole) ? kept : whole;
  } catch {
    // A key was spelled another way, or an alias has lost its anchor.
    return whole;
  }
}
