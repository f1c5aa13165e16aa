import { InputError, messageOf } from '../../core/errors.ts';
import { applyChanges, diffLabels } from '../../core/labels/changes.ts';
import { acknowledge, type Conflict, yieldTo } from '../../core/labels/conflicts.ts';
import type { Edit } from '../../core/labels/history.ts';
import { type Labels, NO_LABELS } from '../../core/labels/labels.ts';
import type { DiskState, LabelDisk } from './label-disk.ts';
import type { SaveContext } from './label-files.ts';

/** One recording's edits that are not on disk yet. */
export interface Draft {
  recording: string;
  context: SaveContext;
  edits: Edit[];
  /** All its labels, once a save has failed, so that they can be downloaded even if the folder never comes back. */
  labels?: Labels;
}

/** Somewhere outside the project that outlives the page. */
export interface DraftStore {
  put(draft: Draft): Promise<void>;
  remove(recording: string): Promise<void>;
}

export interface ConflictReport {
  recording: string;
  conflicts: Conflict[];
  mine: Labels;
  theirs: Labels;
}

export type SaveStatus =
  | { state: 'saved' | 'saving' }
  | { state: 'failed'; message: string; edits: number; backedUp: boolean }
  | { state: 'conflict'; report: ConflictReport };

export interface LabelStoreOptions {
  disk: LabelDisk;
  drafts?: DraftStore;
  contextOf: (id: string) => Promise<SaveContext>;
  who: () => string;
  /** Waited for before a save, with the milliseconds of rest that are due. A page uses it to draw first. */
  rest?: (ms: number) => Promise<void>;
  onLabels?: (id: string, labels: Labels, cause: 'edit' | 'load' | 'outside') => void;
  onStatus?: (status: SaveStatus) => void;
  onNotice?: (id: string, message: string) => void;
}

interface Entry {
  id: string;
  context: SaveContext;
  /** What is on disk, with `pending` on top. */
  labels: Labels;
  revision: string;
  pending: Edit[];
  failure?: string;
  conflict?: { conflicts: Conflict[]; theirs: Labels };
  backedUp: boolean;
  restUntil: number;
  /** A recording's reads and writes run one after another. */
  queue: Promise<void>;
}

/** After a save the disk rests twice as long as it worked, up to this, so that a burst of edits shares its saves. */
const MAX_REST_MS = 400;

/**
 * The quick half of the label store. An edit shows at once, goes to the draft store, and is then committed to disk.
 * It leaves `pending` only when that has finished, so "saved" is never said early.
 */
export class LabelStore {
  readonly #options: LabelStoreOptions;
  readonly #entries = new Map<string, Entry>();
  readonly #loading = new Map<string, Promise<Entry>>();
  readonly #told = new Set<string>();

  constructor(options: LabelStoreOptions) {
    this.#options = options;
  }

  get status(): SaveStatus {
    const entries = [...this.#entries.values()];
    const edits = entries.reduce((sum, { pending }) => sum + pending.length, 0);
    for (const { failure } of entries) {
      if (failure) return { state: 'failed', message: failure, edits, backedUp: entries.every((e) => e.backedUp) };
    }
    for (const { id, labels, conflict } of entries) {
      if (conflict) return { state: 'conflict', report: { recording: id, mine: labels, ...conflict } };
    }
    return { state: edits > 0 ? 'saving' : 'saved' };
  }

  get unsaved(): Draft[] {
    return [...this.#entries.values()].filter(({ pending }) => pending.length > 0).map((entry) => draftOf(entry, true));
  }

  /** The labels of a recording that is loaded. */
  get(id: string): Labels | undefined {
    return this.#entries.get(id)?.labels;
  }

  async load(id: string): Promise<Labels> {
    const entry = await this.#entry(id, async () => {
      const context = await this.#options.contextOf(id);
      const state = await this.#options.disk.load(id, context);
      this.#tell(id, state.notices);
      return newEntry(id, context, state);
    });
    return entry.labels;
  }

  /** The one way to change labels. Returns the edit, or nothing if `change` changed nothing. */
  edit(id: string, what: string, change: (labels: Labels) => Labels): Edit | undefined {
    const entry = this.#entries.get(id);
    if (!entry) throw new Error(`The labels of “${id}” are not loaded.`);
    const labels = change(entry.labels);
    const changes = diffLabels(entry.labels, labels);
    if (changes.length === 0) return undefined;
    const edit = { id: crypto.randomUUID(), time: new Date().toISOString(), who: this.#options.who(), what, changes };
    entry.labels = labels;
    entry.pending.push(edit);
    this.#options.onLabels?.(id, labels, 'edit');
    this.#save(entry);
    return edit;
  }

  /** Edits a recording that need not be loaded, as it is on disk now. */
  async editLatest(id: string, what: string, change: (labels: Labels) => Labels): Promise<Edit | undefined> {
    await this.load(id);
    await this.refresh(id);
    // It may have been trimmed meanwhile.
    await this.load(id);
    return this.edit(id, what, change);
  }

  /** Takes up edits that an earlier page left unsaved. Resolves once they are in this store's own drafts. */
  async adopt(draft: Draft): Promise<void> {
    const entry = await this.#entry(draft.recording, async () => {
      // Only a look: loading would record what a half-finished save left as someone else's change. And if the files
      // cannot be read for now, the draft still has to be shown, retried and downloadable.
      const labels = await this.#options.disk.peek(draft.recording).catch(() => draft.labels ?? NO_LABELS);
      return newEntry(draft.recording, draft.context, { labels, revision: '' });
    });
    entry.pending.push(...draft.edits.filter(({ id }) => !entry.pending.some((edit) => edit.id === id)));
    entry.labels = applyChanges(entry.labels, changesOf(draft.edits));
    this.#options.onLabels?.(entry.id, entry.labels, 'edit');
    const kept = this.#options.drafts?.put(draftOf(entry, true));
    this.#save(entry);
    await kept;
  }

  /** Looks for changes made elsewhere. */
  refresh(id: string): Promise<void> {
    const entry = this.#entries.get(id);
    if (!entry) return Promise.resolve();
    return this.#enqueue(entry, async () => {
      if (entry.pending.length === 0)
        this.#take(entry, await this.#options.disk.load(id, entry.context, entry.revision));
    });
  }

  retry(): void {
    for (const entry of this.#entries.values()) if (entry.failure) this.#save(entry);
  }

  /** Settles the contested frames; the rest of both sides' changes is kept either way. */
  resolve(id: string, keep: 'mine' | 'theirs'): void {
    const entry = this.#entries.get(id);
    if (!entry?.conflict) return;
    const { conflicts, theirs } = entry.conflict;
    entry.pending = entry.pending.map((edit, i) => {
      if (keep === 'theirs') return { ...edit, changes: yieldTo(conflicts, edit.changes) };
      return i === 0 ? { ...edit, changes: [...acknowledge(conflicts, theirs), ...edit.changes] } : edit;
    });
    entry.conflict = undefined;
    entry.labels = applyChanges(theirs, changesOf(entry.pending));
    this.#options.onLabels?.(id, entry.labels, 'edit');
    this.#save(entry);
  }

  /** Waits until all edits so far are on disk, and throws if they cannot be. */
  async saved(): Promise<void> {
    while (this.status.state === 'saving') {
      await Promise.all([...this.#entries.values()].map((entry) => this.#enqueue(entry, () => this.#commit(entry))));
    }
    const status = this.status;
    if (status.state === 'failed') throw new InputError(status.message);
    if (status.state === 'conflict')
      throw new InputError(`The labels of “${status.report.recording}” are in conflict.`);
  }

  /** Waits for the reads and writes that have been started, however they end. */
  async idle(): Promise<void> {
    await Promise.all([...this.#entries.values()].map(({ queue }) => queue));
  }

  /** Frees the labels of other recordings than `keep`, unless they have unsaved edits. */
  trim(keep?: string): void {
    for (const { id, pending } of this.#entries.values()) if (id !== keep && !pending.length) this.#entries.delete(id);
  }

  /** A recording's entry; made once, however many ask for it meanwhile. */
  #entry(id: string, make: () => Promise<Entry>): Entry | Promise<Entry> {
    const known = this.#entries.get(id) ?? this.#loading.get(id);
    if (known) return known;
    const loading = make()
      .then((entry) => {
        this.#entries.set(id, entry);
        this.#options.onLabels?.(id, entry.labels, 'load');
        return entry;
      })
      .finally(() => this.#loading.delete(id));
    this.#loading.set(id, loading);
    return loading;
  }

  #enqueue(entry: Entry, work: () => Promise<void>): Promise<void> {
    const done = entry.queue.then(work);
    entry.queue = done.catch(() => undefined);
    return done;
  }

  #save(entry: Entry): void {
    this.#options.onStatus?.(this.status);
    this.#backUp(entry);
    void this.#enqueue(entry, async () => {
      if (entry.pending.length === 0) return;
      await this.#options.rest?.(Math.max(0, entry.restUntil - performance.now()));
      const start = performance.now();
      await this.#commit(entry);
      entry.restUntil = performance.now() + Math.min(MAX_REST_MS, 2 * (performance.now() - start));
    });
  }

  async #commit(entry: Entry): Promise<void> {
    if (entry.pending.length === 0 || entry.conflict) return;
    const edits = [...entry.pending];
    try {
      // Behaviors may have been added since the recording was loaded.
      entry.context = await this.#options.contextOf(entry.id).catch(() => entry.context);
      const result = await this.#options.disk.commit(entry.id, entry.context, edits, entry.revision);
      entry.failure = undefined;
      if (result.conflicts.length === 0) entry.pending.splice(0, edits.length);
      else entry.conflict = { conflicts: result.conflicts, theirs: result.labels ?? NO_LABELS };
      this.#take(entry, result);
    } catch (error) {
      entry.failure = messageOf(error);
    }
    this.#backUp(entry);
    this.#options.onStatus?.(this.status);
  }

  #take(entry: Entry, { revision, labels, notices }: DiskState): void {
    entry.revision = revision;
    this.#tell(entry.id, notices);
    if (!labels || this.#entries.get(entry.id) !== entry) return;
    const merged = applyChanges(labels, changesOf(entry.pending));
    if (diffLabels(entry.labels, merged).length === 0) return;
    entry.labels = merged;
    this.#options.onLabels?.(entry.id, merged, 'outside');
  }

  #backUp(entry: Entry): void {
    const { drafts } = this.#options;
    const stuck = Boolean(entry.failure ?? entry.conflict);
    const done = entry.pending.length > 0 ? drafts?.put(draftOf(entry, stuck)) : drafts?.remove(entry.id);
    const report = (backedUp: boolean) => {
      if (entry.backedUp === backedUp) return;
      entry.backedUp = backedUp;
      this.#options.onStatus?.(this.status);
    };
    done?.then(
      () => report(true),
      () => report(false),
    );
  }

  #tell(id: string, notices: readonly string[]): void {
    for (const notice of notices) {
      if (!this.#told.has(notice)) this.#options.onNotice?.(id, notice);
      this.#told.add(notice);
    }
  }
}

const changesOf = (edits: readonly Edit[]) => edits.flatMap((edit) => edit.changes);

function newEntry(id: string, context: SaveContext, state: Omit<DiskState, 'notices'>): Entry {
  const { labels = NO_LABELS, revision } = state;
  return { id, context, labels, revision, pending: [], backedUp: true, restUntil: 0, queue: Promise.resolve() };
}

function draftOf({ id, context, pending, labels }: Entry, whole: boolean): Draft {
  return { recording: id, context, edits: [...pending], labels: whole ? labels : undefined };
}
