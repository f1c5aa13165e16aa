import type { LabelReadOptions } from '../label-file.ts';
import type { Collector, Draft } from '../labels/collector.ts';
import { type LoggedEvent, pairEvents } from '../labels/events.ts';
import { Columns } from '../tables/columns.ts';
import type { TableKind } from '../tables/read-table.ts';
import { timeReader } from '../tables/times.ts';
import { parseNumber, type Table, type TableRow } from '../text/table.ts';
import { behaviorName, joinModifiers, type Observation, openObservation, subjectNames } from './observation.ts';

/** The preamble has a row for each video and each variable. */
const MAX_PREAMBLE = 1000;
const MARKERS = /^(observation id|media file( path| name)?|behavioral category|total length)$/;

const plain = (name: string) => name.normalize('NFKC').toLowerCase();

function isHeader({ cells }: TableRow): boolean {
  const names = cells.map(plain);
  const has = (name: string) => names.includes(name);
  const isAggregated = has('start (s)') && has('stop (s)');
  const isTabular = has('time') && (has('status') || has('behavior type'));
  return has('behavior') && (isAggregated || isTabular) && names.some((name) => MARKERS.test(name));
}

/** A list of the first player, from "player #1:a.mp4;b.mp4|player #2:c.mp4" or "25.0;30.0|25.0". */
function firstPlayer(cell: string): string[] {
  const [first] = cell.replace(/^player #\d+:/i, '').split(/\||player #\d+:/i);
  return first
    .split(';')
    .map((item) => item.trim())
    .filter((item) => !/^(|NA|LIVE|Not found)$/i.test(item));
}

const numbersIn = (cell: string) => firstPlayer(cell).map((item) => parseNumber(item) ?? NaN);

function factsOf(table: Columns, rows: TableRow[], preamble: TableRow[]): Omit<Observation, 'id'> {
  const cell = (name: RegExp) => table.text(table.find(name))(rows[0]);
  const numbers = (name: RegExp) => {
    const lists = [...new Set(rows.map(table.text(table.find(name))))].map(numbersIn);
    return lists.find((list) => Number.isFinite(list[0])) ?? [];
  };
  const stated = (name: RegExp) =>
    preamble.filter(({ cells }) => name.test(cells[0])).map(({ cells }) => cells[1] ?? '');
  const mediaOf = table.text(table.find(/^media file( path| name)?$/));
  const lists = [
    /^player #/i.test(cell(/^source$/)) ? firstPlayer(cell(/^source$/)) : [],
    stated(/^player #1$/i).filter(Boolean),
    [...new Set([...new Set(rows.map(mediaOf))].flatMap(firstPlayer))],
  ];
  return {
    videos: lists.find(({ length }) => length > 0) ?? [],
    lengths: numbers(/^(media duration ?\(s\)|total (media )?length)$/),
    rates: numbers(/^fps( \(frame\/s\))?$/),
    offset: numbersIn(cell(/^time offset/) || (stated(/^time offset/i)[0] ?? ''))[0] || 0,
  };
}

/** BORIS's tabular events (a row per start, stop or point) and aggregated events (a row per bout), old and new. */
export function readBorisExport(sheet: Table, collector: Collector, options: LabelReadOptions): TableKind | undefined {
  const at = sheet.rows.slice(0, MAX_PREAMBLE).findIndex(isHeader);
  if (at < 0) return undefined;
  const [preamble, table] = [
    sheet.rows.slice(0, at).map((row) => ({ ...row, cells: row.cells.filter(Boolean) })),
    new Columns(sheet, sheet.rows[at].line),
  ];
  // A project's own variables come before these columns, and may have the same names.
  const last = (name: string) => table.names[table.header.findLastIndex((cell) => plain(cell) === name)] ?? '';
  const isAggregated = last('start (s)') !== '';
  const times = isAggregated ? [last('start (s)'), last('stop (s)')] : [last('time'), ''];
  const typeColumn =
    (!isAggregated && preamble.length > 0 && last('status')) || last('behavior type') || last('status');
  const [startOf, stopOf, typeOf, idOf, subjectOf, codeOf] = [
    ...times,
    typeColumn,
    table.find(/^observation id$/),
    last('subject'),
    last('behavior'),
  ].map((name) => table.text(name));
  const modifiers = table.names.filter((name) => /^modifiers?( #?\d+)?$/i.test(name)).map((name) => table.text(name));
  const timeOf = timeReader(table, times, 'h:mm:ss', collector.file);

  const statedId = preamble.find(({ cells }) => /^observation id$/i.test(cells[0]))?.cells[1];
  const observations = new Map<string | undefined, TableRow[]>();
  for (const row of table.rows) {
    const id = idOf(row) || statedId;
    if (codeOf(row) === '') collector.drop(`line ${row.line}`, 'it names no behavior');
    else if (!observations.has(id)) observations.set(id, [row]);
    else observations.get(id)?.push(row);
  }
  if (table.rows.length === 0) collector.notices.add('It has a header and no events.');

  const events: LoggedEvent[] = [];
  const readRow = (row: TableRow, draft: Draft, offset: number) => {
    const [where, type, named] = [`line ${row.line}`, typeOf(row).toLowerCase(), subjectNames(subjectOf(row))];
    const detail = joinModifiers(modifiers.map((modifierOf) => modifierOf(row)));
    const behavior = behaviorName(codeOf(row), detail, options, collector);
    const [start, stop] = [startOf, stopOf].map((cellOf) => timeOf(cellOf(row)) - offset);
    const span = { behavior, named, start, end: start, present: true };
    if (type.startsWith('point') || (type === '' && stop === start)) collector.add(draft, span, where, 'point');
    else if (isAggregated && Number.isNaN(stop)) collector.drop(where, 'it starts and never stops');
    else if (isAggregated) collector.add(draft, { ...span, end: stop }, where);
    else if (type === 'start' || type === 'stop')
      events.push({ draft, behavior, named, time: start, status: type, detail, where });
    else collector.drop(where, 'it is no start, stop or point');
  };
  for (const [id, rows] of observations) {
    const facts = factsOf(table, rows, preamble);
    const draft = openObservation({ id, ...facts }, collector);
    for (const row of rows) readRow(row, draft, facts.offset);
  }
  pairEvents(events, collector);
  return { format: isAggregated ? 'boris-aggregated' : 'boris-tabular', absence: 'none' };
}
