import { fileError } from '../../core/errors.ts';
import { type Collector, type NamedSpan, quoted } from '../labels/collector.ts';
import { splitSubject } from '../labels/subjects.ts';
import { checkLimit, limits } from '../limits.ts';
import { unguardCell } from '../text/cells.ts';
import type { TableRow } from '../text/table.ts';
import { FRAME, wordsOf } from './column-names.ts';
import { type Columns, stateOf } from './columns.ts';
import type { ColumnMapping } from './mapping.ts';
import { type Owner, ownerFinder } from './row-owner.ts';
import { roughTime, timeReader } from './times.ts';

/** Rows farther apart than this many usual steps have a gap between them, in which nothing is known. */
const MAX_STEPS = 1.5;
export const UNLABELED = /^(|NA|N\/A|#N\/A|NaN|nan|NULL|null|None|<NA>)$/;

interface Sample {
  row: TableRow;
  start: number;
  end: number;
}

/** The rows of each recording, annotator and subject. */
function groupRows(table: Columns, mapping: ColumnMapping, collector: Collector, rater?: string) {
  const timeOf = timeReader(table, [mapping.start], mapping.unit, collector.file);
  const [ownerOf, cellOf] = [ownerFinder(table, mapping, collector), table.text(mapping.start)];
  const first = mapping.unit === 'frames' ? mapping.firstFrame : 0;
  const groups = new Map<Owner, Sample[]>();
  for (const [i, row] of table.rows.entries()) {
    const start = mapping.start === '' ? i : timeOf(cellOf(row)) - first;
    if (!(start >= 0 && Number.isFinite(start))) {
      if (/^[-+.,]?\d/.test(cellOf(row))) {
        throw fileError(
          collector.file,
          `line ${row.line} has the time ${quoted(cellOf(row))}, where ${mapping.unit} from ${first} on are expected. Correct it, or set the unit (--unit).`,
        );
      }
      collector.drop(`line ${row.line}`, 'it has no frame or time');
      continue;
    }
    const owner = ownerOf(row, rater);
    if (!owner) continue;
    if (!groups.has(owner)) groups.set(owner, []);
    groups.get(owner)?.push({ row, start, end: start + 1 });
  }
  for (const samples of groups.values()) samples.sort((a, b) => a.start - b.start);
  return groups;
}

/** A row lasts until the next one, unless rows were skipped. */
function setEnds(samples: Sample[], collector: Collector): void {
  const steps = Float64Array.from(samples.slice(1), ({ start }, i) => start - samples[i].start).filter(Boolean);
  if (steps.length === 0)
    throw fileError(collector.file, 'it needs at least two rows, to tell how long each one lasts.');
  const step = steps.sort()[(steps.length - 1) >> 1];
  collector.notices.add(`Its rows are ${Number(step.toPrecision(4))} s apart.`);
  let next = Infinity;
  for (let i = samples.length - 1; i >= 0; i--) {
    const { start } = samples[i];
    if (samples[i + 1]?.start > start) next = samples[i + 1].start;
    samples[i].end = next - start <= MAX_STEPS * step ? next : start + step;
  }
}

/** The rate of a table that has both frames and times. */
function impliedRate(table: Columns, samples: Sample[]): number | undefined {
  const frameOf = table.text(table.names.find((name) => FRAME.test(wordsOf(name))) ?? '');
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const rate = (roughTime(frameOf(last.row)) - roughTime(frameOf(first.row))) / (last.start - first.start);
  return rate > 0 && Number.isFinite(rate) ? Number(rate.toPrecision(8)) : undefined;
}

/** Joins the samples of each behavior into spans. */
function runCollector({ draft }: Owner, named: readonly string[], collector: Collector) {
  const running = new Map<string, NamedSpan>();
  return (behavior: string, present: boolean, { row, start, end }: Sample) => {
    const last = running.get(behavior);
    if (last && last.present === present && last.end >= start) {
      last.end = end;
      return;
    }
    const span = { behavior, named, start, end, present };
    running.set(behavior, span);
    collector.add(draft, span, `line ${row.line}`);
  };
}

function readMarks(table: Columns, column: string, owner: Owner, samples: Sample[], collector: Collector): void {
  const { name, named = owner.named } = splitSubject(table.headerOf(column));
  const [index, mark] = [table.indexOf(column), runCollector(owner, named, collector)];
  collector.behavior(name);
  for (const sample of samples) {
    const { cells, line } = sample.row;
    const state = stateOf(cells[index] ?? '');
    if (state === undefined) {
      throw fileError(
        collector.file,
        `line ${line} has ${quoted(cells[index])} for ${quoted(name)}, where 0 or 1 is expected. Correct it, or export it again.`,
      );
    }
    if (state >= 0) mark(name, state === 1, sample);
  }
}

function checkDistinct(table: Columns, { marks }: ColumnMapping, groups: Map<Owner, Sample[]>, file: string): void {
  const headers = marks.map((column) => table.headerOf(column)).sort();
  const twice = headers.find((name, i) => name === headers[i + 1]);
  if (twice) throw fileError(file, `two columns are called ${quoted(twice)}. Rename one of them.`);
  for (const samples of groups.values()) {
    const i = samples.findIndex(({ start }, at) => start === samples[at + 1]?.start);
    if (i < 0) continue;
    throw fileError(
      file,
      `lines ${samples[i].row.line} and ${samples[i + 1].row.line} are for the same moment. Remove one, or name the column that tells them apart (--subject-column, --recording-column).`,
    );
  }
}

/** A table with a row per frame or moment, read by its frame or time and never by its position. */
export function readFrameRows(table: Columns, mapping: ColumnMapping, collector: Collector): void {
  if (table.rows.length === 0) throw fileError(collector.file, 'it has a header and no rows. Export it again.');
  const passes = mapping.raters.length > 0 ? mapping.raters : [undefined];
  for (const rater of passes) {
    const groups = groupRows(table, mapping, collector, rater && table.headerOf(rater));
    const index = table.indexOf(rater ?? mapping.behavior);
    if (mapping.marks.length > 0) checkDistinct(table, mapping, groups, collector.file);
    for (const [owner, samples] of groups) {
      const { draft } = owner;
      if (mapping.unit !== 'frames') {
        setEnds(samples, collector);
        draft.fps ??= impliedRate(table, samples);
      }
      draft.length = Math.max(draft.length ?? 0, samples[samples.length - 1].end);
      if (mapping.unit === 'frames') checkLimit(collector.file, draft.length, limits.frames, 'frames');
      for (const column of mapping.marks) readMarks(table, column, owner, samples, collector);
      if (index < 0) continue;
      const mark = runCollector(owner, owner.named, collector);
      for (const sample of samples) {
        const label = sample.row.cells[index] ?? '';
        if (!UNLABELED.test(label)) mark(unguardCell(label), true, sample);
      }
    }
  }
}
