import { fileError } from '../../core/errors.ts';
import { formatCount } from '../../core/words.ts';
import type { DroppedRow, FileLabels, FileSpan, LabelFile } from '../label-file.ts';
import { checkLimit, limits } from '../limits.ts';
import { numberAnimals } from './subjects.ts';

/** A span whose animals are still the file's names for them: see `namesIn`. */
export interface NamedSpan extends Omit<FileSpan, 'subject' | 'start' | 'end'> {
  start: number;
  end: number;
  named: readonly string[];
}

export type RecordingFacts = Omit<FileLabels, 'spans' | 'notes' | 'animals'>;

export interface Draft extends RecordingFacts {
  spans: NamedSpan[];
}

export const NO_NAME: readonly string[] = [''];

export const quoted = (text: string): string => `“${text.length > 60 ? `${text.slice(0, 60)}…` : text}”`;

export function listOf(names: Iterable<string>): string {
  const all = [...names];
  return all.slice(0, 6).map(quoted).join(', ') + (all.length > 6 ? ` and ${formatCount(all.length - 6)} more` : '');
}

/** A path from any system, without its folders. */
export const fileNameOf = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

export const stemOf = (path: string): string => fileNameOf(path).replace(/\.[^.]+(\.gz)?$/i, '');

/** A sentence for each reason. */
export function describeDropped(dropped: readonly DroppedRow[]): string[] {
  const places = new Map<string, string[]>();
  for (const { where, reason } of dropped) {
    if (!places.has(reason)) places.set(reason, []);
    places.get(reason)?.push(where);
  }
  return [...places].map(([reason, all]) => {
    const more = all.length > 3 ? ` and ${formatCount(all.length - 3)} more` : '';
    return `Dropped because ${reason}: ${all.slice(0, 3).join('; ')}${more}.`;
  });
}

/** Gathers what a reader finds, and applies the checks that all formats share. */
export class Collector {
  readonly file: string;
  readonly notices = new Set<string>();
  /** The sheet being read, in a workbook with several. */
  sheet?: string;
  private readonly drafts = new Map<string, Draft>();
  private readonly behaviors = new Map<string, LabelFile['behaviors'][number]>();
  private readonly dropped: DroppedRow[] = [];
  private bouts = 0;

  constructor(file: string) {
    this.file = file;
  }

  /** The recording of that name and annotator. The facts given first stay. */
  recording(facts: RecordingFacts): Draft {
    const name = facts.name ?? this.sheet;
    const key = JSON.stringify([name, facts.annotator]);
    const draft = this.drafts.get(key) ?? { ...facts, name, spans: [] };
    if (draft.unit !== facts.unit)
      throw fileError(this.file, 'its sheets count one recording in both frames and seconds. Read one at a time.');
    this.drafts.set(key, draft);
    checkLimit(this.file, this.drafts.size, limits.names, 'recordings');
    return draft;
  }

  /** A behavior is a point event only if it is never anything else. */
  behavior(given: string, kind: 'state' | 'point' = 'state', description?: string): void {
    const name = given.normalize();
    const known = this.behaviors.get(name);
    if (!known) checkLimit(this.file, this.behaviors.size + 1, limits.behaviors, 'behaviors or more');
    if (!known) this.behaviors.set(name, { name, kind, ...(description && { description }) });
    else if (kind === 'state') known.kind = kind;
  }

  drop(where: string, reason: string): void {
    this.dropped.push({ where: this.sheet === undefined ? where : `${this.sheet}, ${where}`, reason });
  }

  add(draft: Draft, span: NamedSpan, where: string, kind: 'state' | 'point' = 'state'): void {
    const { behavior, start, end } = span;
    if (behavior === '') return this.drop(where, 'it names no behavior');
    if (!Number.isFinite(start) || !Number.isFinite(end)) return this.drop(where, 'its time is missing or unreadable');
    if (end < start) return this.drop(where, 'it ends before it starts');
    if (start < 0 && end <= 0) return this.drop(where, 'it lies before the first frame');
    if (end === start && draft.unit === 'frames') return this.drop(where, 'it covers no frame');
    if (start < 0) this.notices.add('What starts before the first frame is cut off there.');
    checkLimit(this.file, ++this.bouts, limits.bouts, 'bouts or more');
    this.behavior(behavior, kind);
    // An accent can be typed in two ways that look the same.
    const named = span.named.map((name) => name.normalize());
    Object.assign(span, { start: Math.max(0, start), behavior: behavior.normalize(), named });
    draft.spans.push(span);
  }

  private noteLookalikes(names: Iterable<string>): void {
    const seen = new Map<string, string>();
    for (const name of names) {
      const plain = name.normalize('NFKC').toLowerCase().replace(/\.$/, '');
      const twin = seen.get(plain);
      if (twin)
        this.notices.add(`${quoted(twin)} and ${quoted(name)} are kept apart. If they are one, spell them alike.`);
      else seen.set(plain, name);
    }
  }

  finish(format: string, absence: LabelFile['absence']): LabelFile {
    if (this.bouts === 0 && this.dropped.length > 0) {
      const reasons = describeDropped(this.dropped).join(' ');
      throw fileError(this.file, `none of its labels can be read. ${reasons} Correct it, or export it again.`);
    }
    const drafts = [...this.drafts.values()];
    const names = drafts.map(({ spans }) => new Set(spans.flatMap(({ named }) => named).filter(Boolean)));
    const all = new Set(names.flatMap((some) => [...some]));
    for (const group of [all, this.behaviors.keys()]) this.noteLookalikes(group);
    // Roles such as "resident" recur, and keep one number. Ear tags differ from one recording to the next.
    const recur = names.some(({ size }) => size === all.size);
    for (const { size } of names) checkLimit(this.file, size, limits.animals, 'subjects');
    const shared = recur ? numberAnimals(all) : undefined;
    const recordings = drafts.map((draft, i): FileLabels => {
      const { animals, subjectOf } = shared ?? numberAnimals(names[i]);
      const spans = draft.spans.map(({ named, ...span }) => ({ ...span, subject: subjectOf(named) }));
      return { ...draft, animals, spans, notes: [] };
    });
    const behaviors = [...this.behaviors.values()];
    return { format, behaviors, recordings, absence, dropped: this.dropped, notices: [...this.notices] };
  }
}
