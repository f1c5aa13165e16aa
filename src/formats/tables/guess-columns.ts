import { parseNumber, type Table } from '../text/table.ts';
import { findHeaderLine, FRAME, MOMENT, NAMES, statusOf, wordsOf } from './column-names.ts';
import { Columns, stateOf } from './columns.ts';
import { guessTiming } from './guess-timing.ts';
import { type ColumnMapping, type ColumnRole, plainMapping, ROLES } from './mapping.ts';
import { isTime, roughTime } from './times.ts';

const SAMPLE_ROWS = 2000;

export interface Guess {
  table: Columns;
  mapping: ColumnMapping;
  /** What the table leaves open, and how it was taken, in whole sentences. */
  doubts: string[];
  /** Why it cannot be read without being told more. */
  problem?: string;
  /** Whether it looks like a table of labels at all. */
  fits: boolean;
}

/** Keeps what is `given`, and guesses the rest from the columns' names and cells. */
export function guessColumns(sheet: Table, given: Partial<ColumnMapping> = {}): Guess {
  const headerLine = given.headerLine ?? findHeaderLine(sheet, given);
  const table = new Columns(sheet, headerLine);
  const mapping = plainMapping({ ...given, headerLine });
  const doubts: string[] = [];
  const head = table.rows.slice(0, SAMPLE_ROWS);
  const sample = (name: string) => head.map(table.text(name)).filter((cell) => !Number.isNaN(parseNumber(cell)));
  const mostly = (name: string, test: (cell: string) => unknown) => {
    const cells = sample(name);
    return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
  };
  const free = () => {
    const taken = new Set([...ROLES.map((role) => mapping[role]), ...mapping.marks, ...mapping.raters]);
    return table.names.filter((name) => !taken.has(name));
  };
  const fitting = (patterns: RegExp[]) => patterns.flatMap((one) => free().filter((name) => one.test(wordsOf(name))));
  const guess = (role: ColumnRole, candidates: string[]) => {
    if (given[role] === undefined && mapping[role] === '') mapping[role] = candidates[0] ?? '';
  };
  const isBinary = (name: string) => sample(name).every((cell) => stateOf(cell) !== undefined);
  const isText = (name: string) => mostly(name, (cell) => !isTime(cell)) && !isBinary(name);
  const inFrames = (name: string) => /frame/i.test(name);
  /** Where a table has both frames and seconds, all of a bout's columns are taken in one of them. */
  const alike = (names: string[]) => {
    const same = names.filter((name) => inFrames(name) === (mapping.start === '' || inFrames(mapping.start)));
    return [...same, ...names].filter((name) => head.length === 0 || !isBinary(name) || head.length < 4);
  };

  const counts = (name: string) => head.length > 0 && sample(name).every((cell) => /^\d+$/.test(cell));
  const [first, ...others] = table.names;
  const hasIndex = headerLine > 0 && /^(|unnamed 0|index)$/.test(wordsOf(table.header[0] ?? '')) && counts(first);
  if (hasIndex && Object.keys(given).length === 0 && others.length > 0 && others.every(isBinary)) {
    return { table, mapping: { ...mapping, layout: 'frames', start: first, marks: others }, doubts, fits: true };
  }

  if (given.layout !== 'frames' && !given.marks?.length && !given.raters?.length) {
    for (const role of ['start', 'end', 'duration'] as const) guess(role, alike(fitting(NAMES[role])));
    guess(
      'status',
      fitting(NAMES.status).filter((name) => mostly(name, statusOf)),
    );
  }
  const namesStart =
    mapping.start !== '' && !FRAME.test(wordsOf(mapping.start)) && !MOMENT.test(wordsOf(mapping.start));
  const [moments, frames] = [fitting([MOMENT]), fitting([FRAME])];
  const isFine = (name: string) => new Set(sample(name)).size >= new Set(sample(frames[0] ?? name)).size;
  guess('start', [...moments.filter(isFine), ...frames, ...moments]);
  for (const role of ['recording', 'annotator', 'subject', 'target', 'fps'] as const) guess(role, fitting(NAMES[role]));
  const hasEnds = mapping.end !== '' || mapping.duration !== '' || mapping.status !== '';
  const hasMarks = given.marks?.length || given.raters?.length;
  guess(
    'behavior',
    fitting(NAMES.behavior).filter((name) => hasEnds || !isBinary(name)),
  );

  if (mapping.start === '' && !hasEnds && !hasMarks && given.layout !== 'frames') {
    // Without known names, only the plainest case is taken: two times in order, and a name.
    const [times, texts] = [free().filter((name) => mostly(name, isTime)), free().filter(isText)];
    const value = (name: string) => sample(name).map(roughTime);
    const [starts, ends] = [times[0], times[1]].map(value);
    const inOrder = times.length === 2 && !times.some(isBinary) && ends.every((end, i) => !(end < starts[i]));
    if (inOrder && texts.length + Number(mapping.behavior !== '') === 1) {
      [mapping.start, mapping.end] = times;
      guess('behavior', texts);
      doubts.push(
        `“${times[0]}” is taken as the start, “${times[1]}” as the end and “${mapping.behavior}” as the behavior.`,
      );
    }
  }

  const isBouts = hasEnds || mapping.end !== '' || (!hasMarks && (namesStart || isEventList(table, mapping)));
  mapping.layout = given.layout ?? (isBouts ? 'bouts' : 'frames');
  if (mapping.layout === 'bouts') {
    for (const role of ['present', 'source', 'confidence', 'review'] as const) guess(role, fitting(NAMES[role]));
    const texts = free().filter(isText);
    if (texts.length === 1) guess('behavior', texts);
  } else if (!hasMarks) {
    if (hasIndex) guess('start', [first]);
    const rest = free().filter((name) => table.header[table.indexOf(name)] && !frames.includes(name));
    const isRater = (name: string) => isText(name) || sample(name).length === 0;
    if (mapping.behavior === '' && mapping.recording !== '' && rest.every(isRater))
      mapping.raters = rest.filter((name) => !/^(remark|note|comment)s?$/i.test(name));
    else if (!rest.some(isBinary) && rest.filter(isText).length === 1) guess('behavior', rest.filter(isText));
    if (mapping.behavior === '' && mapping.raters.length === 0) {
      const passedOver = (name: string) => moments.includes(name) || !holdsMarks(table, name, mapping.start, doubts);
      mapping.marks = rest.filter((name) => !passedOver(name));
    }
  }

  const hasContent = mapping.behavior !== '' || mapping.raters.length > 0 || mapping.marks.length > 0;
  const fits =
    mapping.layout === 'bouts'
      ? mapping.start !== '' && (hasContent || mapping.end !== '' || mapping.duration !== '')
      : mapping.start !== ''
        ? hasContent
        : given.layout === 'frames' || (mapping.marks.length === table.names.length && head.length > 0);
  const timing = guessTiming(table, mapping, given);
  return {
    table,
    mapping: { ...mapping, ...timing.mapping },
    doubts: [...doubts, ...timing.doubts],
    problem: timing.problem,
    fits,
  };
}

/** Times with a name each are samples if they are evenly spaced, and otherwise single events. */
function isEventList(table: Columns, { start, behavior }: ColumnMapping): boolean {
  if (behavior === '' || start === '' || FRAME.test(wordsOf(start))) return false;
  const times = table.rows.slice(0, SAMPLE_ROWS).map(table.text(start)).map(roughTime);
  const steps = times
    .slice(1)
    .map((time, i) => time - times[i])
    .filter((step) => step > 0)
    .sort((a, b) => a - b);
  const usual = steps[steps.length >> 1];
  return steps.length < 2 || steps.filter((step) => Math.abs(step - usual) <= 0.35 * usual).length < 0.9 * steps.length;
}

function holdsMarks(table: Columns, name: string, start: string, doubts: string[]): boolean {
  const [cell, time] = [table.text(name), table.text(start)];
  const odd = table.rows.find((row) => stateOf(cell(row)) === undefined && (start === '' || isTime(time(row))));
  if (odd)
    doubts.push(`The column “${name}” is passed over, since line ${odd.line} has “${cell(odd)}” and not 0 or 1.`);
  return !odd;
}
