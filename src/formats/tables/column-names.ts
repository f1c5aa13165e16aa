import type { Table } from '../text/table.ts';
import { type ColumnMapping, type ColumnRole, ROLES } from './mapping.ts';
import { isTime } from './times.ts';

/** "StartTime (s)" and "start_time_s" both become "start time s". */
export function wordsOf(name: string): string {
  const spaced = name.slice(0, 80).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return spaced
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const UNIT =
  '(?: (?:in )?(?:frames?|time|times|timestamp|number|no|index|idx|s|secs?|seconds?|ms|msec|milliseconds|min|minutes|h|hh|m|mm|ss))*';
const LEAD = '(?:(?:bout|event|behaviou?r|frame|time|t) ?)?';
const edge = (words: string) => new RegExp(`^${LEAD}(?:${words})(?:frame|time)?${UNIT}$`);
const named = (words: string) => new RegExp(`^(?:${words})s?(?: ?(?:name|id|file|filename|path|no|number|type))*$`);

export const FRAME = /^(?:video )?frames?(?: ?(?:number|num|no|nr|index|idx|id))?$/;
export const MOMENT = new RegExp(
  `^(?:(?:video|trial|recording|elapsed) )?(?:time|timestamp|t|seconds?|secs?|ms)${UNIT}$`,
);

/** In order of preference. */
export const NAMES: Record<ColumnRole, RegExp[]> = {
  start: [edge('start|begin|beginning|onset|from|first')],
  end: [edge('end|stop|offset|to|until|finish|last')],
  duration: [edge('duration|dur|length')],
  behavior: [
    named('behaviou?r'),
    named('action|label|annotation'),
    named('event|class|activity|state|phase|code|name|type'),
  ],
  status: [/^(?:status|kind|(?:behaviou?r |event )?type|event|state|start stop)$/],
  subject: [named('subject|agent|actor'), named('animal|individual|identity|mouse|rat|fly|track')],
  target: [named('target|recipient|receiver|partner')],
  recording: [named('recording|video|movie|media|file'), named('observation|session')],
  annotator: [named('annotator|rater|coder|observer|scorer|labell?er')],
  present: [/^present$/],
  source: [/^source$/],
  confidence: [/^confidence$/],
  review: [/^review$/],
  fps: [/^(?:fps|frame ?rate|frames per second)$/],
};

const STATUSES = {
  start: /^(start|begin|on|onset)$/i,
  stop: /^(stop|end|off|offset)$/i,
  point: /^point$/i,
  state: /^state$/i,
};

export const statusOf = (cell: string) => Object.entries(STATUSES).find(([, words]) => words.test(cell))?.[0];

const HEAD_ROWS = 40;

/** The row that names the most known columns, and has times below it. What comes before it is a title. */
export function findHeaderLine({ rows }: Table, given: Partial<ColumnMapping>): number {
  const wanted = [...ROLES.map((role) => given[role]), ...(given.marks ?? []), ...(given.raters ?? [])];
  const known = [FRAME, MOMENT, ...Object.values(NAMES).flat()];
  const scores = rows.slice(0, HEAD_ROWS).map(({ cells }, i) => {
    const below = rows.slice(i + 1, i + 4);
    const timed = cells.some((cell, c) => !isTime(cell) && below.some((row) => isTime(row.cells[c] ?? '')));
    const hits = cells.filter(
      (cell) => cell && (wanted.includes(cell) || known.some((name) => name.test(wordsOf(cell)))),
    );
    if (cells.length < 2 && hits.length === 0) return 0;
    if (!timed && (below.length > 0 || hits.length < 2)) return 0;
    const numbers = cells.filter(isTime).length;
    const fills = below.length === 0 || below.some((row) => row.cells.length <= cells.length);
    return numbers > 0 && hits.length < 2 ? hits.length / 2 : 1 + hits.length + Number(fills) + cells.length / 1e6;
  });
  const best = Math.max(0, ...scores);
  return best >= 1 || (best > 0 && scores[0] === best && rows[0].cells.some((cell) => FRAME.test(wordsOf(cell))))
    ? rows[scores.indexOf(best)].line
    : 0;
}
