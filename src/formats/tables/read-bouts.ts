import { type Collector, stemOf } from '../labels/collector.ts';
import { type LoggedEvent, pairEvents } from '../labels/events.ts';
import { namesSummary } from '../text/cells.ts';
import { parseNumber } from '../text/table.ts';
import { statusOf } from './column-names.ts';
import { type Columns, stateOf } from './columns.ts';
import type { ColumnMapping } from './mapping.ts';
import { ownerFinder } from './row-owner.ts';
import { timeReader } from './times.ts';

/** A table with a row per bout, per point event, or per start and stop. */
export function readBoutRows(table: Columns, mapping: ColumnMapping, collector: Collector): void {
  const timeOf = timeReader(table, [mapping.start, mapping.end || mapping.duration], mapping.unit, collector.file);
  const ownerOf = ownerFinder(table, mapping, collector);
  const isFrames = mapping.unit === 'frames';
  const [first, stopLasts, pointLasts] = isFrames ? [mapping.firstFrame, Number(mapping.endIncluded), 1] : [0, 0, 0];
  const hasEnds = mapping.end !== '' || mapping.duration !== '';
  const unnamed = mapping.behavior === '' ? (collector.sheet ?? stemOf(collector.file)) : undefined;
  if (unnamed) collector.notices.add(`No column names a behavior, so it is called “${unnamed}”.`);
  if (!hasEnds && mapping.status === '') collector.notices.add('No column gives an end, so each row is a point event.');

  if (table.rows.length === 0) collector.notices.add('It has a header and no rows.');

  const events: LoggedEvent[] = [];
  for (const row of table.rows) {
    const cell = (
      role: 'start' | 'end' | 'duration' | 'behavior' | 'status' | 'present' | 'source' | 'confidence' | 'review',
    ) => table.text(mapping[role])(row);
    const where = `line ${row.line}`;
    const start = timeOf(cell('start')) - first;
    if (row === table.rows.at(-1) && row.cells.some(namesSummary)) {
      collector.drop(where, 'it is a row of totals');
      continue;
    }
    if (Number.isNaN(start)) {
      collector.drop(`${where} (“${cell('start').slice(0, 30)}”)`, `its start is not in ${mapping.unit}`);
      continue;
    }
    const owner = ownerOf(row);
    if (!owner) continue;
    const behavior = unnamed ?? cell('behavior');
    const status = statusOf(cell('status'));
    if (!hasEnds && (status === 'start' || status === 'stop')) {
      events.push({ ...owner, behavior, time: start, status, where });
      continue;
    }
    const state = mapping.present === '' ? 1 : stateOf(cell('present'));
    const stated = mapping.end === '' ? start + timeOf(cell('duration')) : timeOf(cell('end')) - first + stopLasts;
    const isPoint = status === 'point' || (hasEnds ? !isFrames && stated === start && status !== 'state' : true);
    const end = isPoint && !(stated > start) ? start + pointLasts : stated;
    if (!hasEnds && mapping.status !== '' && status !== 'point') collector.drop(where, 'it is no start, stop or point');
    else if (state !== 0 && state !== 1) collector.drop(where, 'it is neither present nor absent');
    else if (Number.isNaN(end)) collector.drop(where, `its end is missing, or not in ${mapping.unit}`);
    else {
      const confidence = parseNumber(cell('confidence')) ?? NaN;
      const details = {
        ...(cell('source') && { source: cell('source') }),
        ...(cell('review') && { origin: cell('review') }),
        ...(Number.isFinite(confidence) && { confidence }),
      };
      const span = { behavior, named: owner.named, start, end, present: state === 1, ...details };
      collector.add(owner.draft, span, where, isPoint ? 'point' : 'state');
    }
  }
  pairEvents(events, collector, stopLasts);
}
