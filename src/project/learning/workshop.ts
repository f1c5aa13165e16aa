import { digest } from '../../core/digest.ts';
import type { Job } from '../../core/job.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import type { Labels } from '../../core/labels/labels.ts';
import type { ModelInfo } from '../../core/learn/model.ts';
import type { RowRequest, Rows } from '../../core/learn/training/rows.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import type { RecordingFiles } from '../pairing.ts';
import type { Project } from '../project.ts';
import type { Pool } from './pool.ts';
import type { TaskResult } from './tasks.ts';
import type { ModelFile } from './versions.ts';
import { modelCache, type PoseRef, poseRef } from './workbench.ts';

/**
 * Rows are kept so that the first rounds of training feel instant. With more labeled frames than this a round takes
 * seconds, of which computing rows is about a sixth, and that is not worth memory which grows all day.
 */
export const KEPT_FRAMES = 4000;
/** A frame may have a mirrored row too. */
const [KEPT_ROWS, KEPT_BYTES] = [2 * KEPT_FRAMES, 256 * 2 ** 20];

const shareOfLimit = ({ frames, values }: Rows) => Math.max(frames.length / KEPT_ROWS, values.byteLength / KEPT_BYTES);

/** A recording whose poses have been read. */
export interface Opened extends TaskResult<'describe'> {
  id: string;
  ref: PoseRef;
  /** Changes whenever features computed from the recording would. */
  key: string;
}

/** A pool of workers, and what they have computed that the next training can use again. */
export class Workshop {
  readonly pool: Pool;
  readonly models = modelCache<{ file: ModelFile; info: ModelInfo }>(({ file }) => file.bytes.length);
  /** By recording id: only the latest revision, since every edit makes a new one. */
  readonly labels = new Map<string, { revision?: number; labels: Labels }>();
  readonly #opened = new Map<string, Opened>();
  /** By subject: only the latest set, since every edit outdates the one before. */
  readonly #rows = new Map<string, { rows: Rows; wanted: string }>();
  readonly #fps?: number;

  /** `fps` is the rate of recordings whose files state none. */
  constructor(pool: Pool, fps?: number) {
    this.pool = pool;
    this.#fps = fps;
  }

  async open(project: Project, files: RecordingFiles, corrections: readonly Correction[], job: Job): Promise<Opened> {
    const { id } = files;
    const { folder, settings } = project;
    const { cmPerPixel, landmarks } = settingsOf(settings, id);
    const ref = { ...(await poseRef(folder, files, corrections)), setup: { cmPerPixel, landmarks } };
    const key = JSON.stringify([ref, settings.fps, settingsOf(settings, id).fps]);
    const known = this.#opened.get(id);
    if (known?.key === key) return known;
    const options = { job: { signal: job.signal }, near: id };
    const opened = { id, ref, key, ...(await this.pool.run('describe', { ref, settings, fps: this.#fps }, options)) };
    this.#opened.set(id, opened);
    return opened;
  }

  /** Only the same request is answered from memory, so a model never depends on what was trained before it. */
  async rows({ id, ref, key, fps }: Opened, request: RowRequest, job: Job): Promise<Rows> {
    const { frames, ...rest } = request;
    const wanted = JSON.stringify([key, rest, digest([new Uint8Array(frames.slice().buffer)])]);
    const options = { job: { signal: job.signal }, near: id };
    const subject = JSON.stringify([id, rest.subject, rest.mirrored, rest.augmented]);
    const known = this.#rows.get(subject);
    const rows = known?.wanted === wanted ? known.rows : await this.pool.run('gather', { ref, fps, request }, options);
    this.#rows.delete(subject);
    this.#rows.set(subject, { rows, wanted });
    let total = [...this.#rows.values()].reduce((sum, kept) => sum + shareOfLimit(kept.rows), 0);
    for (const [oldest, kept] of this.#rows) {
      if (total <= 1) break;
      this.#rows.delete(oldest);
      total -= shareOfLimit(kept.rows);
    }
    return rows;
  }
}
