import { isInputError } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import { shownAnimalAt } from '../core/labels/corrections.ts';
import { NO_LABELS } from '../core/labels/labels.ts';
import { fullyLabeledIn } from '../core/pairs/fully-labeled.ts';
import { shownTracks } from '../core/pairs/mutual.ts';
import type { LabelJson, LabelJsonRecording } from '../formats/boutline/label-json.ts';
import { FORMAT_VERSION } from '../formats/boutline/versioned.ts';
import { behaviorsIn, type FoundBehavior, listBehaviors } from './behaviors.ts';
import { manualBouts, predictedBouts, tripleOf } from './exchange/export-bouts.ts';
import { type Layer, layersOf } from './exchange/export-layers.ts';
import { readFacts } from './facts.ts';
import { labeledIds, readLabels } from './labels/recovery.ts';
import { baseName } from './paths.ts';
import type { Project } from './project.ts';
import type { SourceRecording } from './sources/source.ts';
import { readSource } from './sources/sources.ts';
import { annotatorFolder } from './team/annotators.ts';
import { timingOf } from './timing.ts';

export interface ExportOptions {
  /**
   * "manual" for the project's labels (the default), "model" for predicted bouts, "all" for both, "annotators" for
   * each annotator's labels, or any other source, such as "reviewed" or "annotator:NAME".
   */
  source?: string;
  /** Recording ids; all of them when left out. */
  recordings?: readonly string[];
  /** The rate of recordings whose files state none. */
  fps?: number;
}

export interface LabelExport {
  labels: LabelJson;
  /** What was assumed or left out. */
  warnings: string[];
}

/** What other formats need beyond label JSON's usual fields. */
interface Detail {
  predictedAbsences?: boolean;
  /** Those of videos and animals. */
  names?: boolean;
}

/** A name that reads as a number, a pair or the scene would come back as another subject. */
const areDistinct = (animals: readonly string[]) =>
  new Set(animals.map((name) => name.toLowerCase())).size === animals.length &&
  !animals.some((name) => /^((animal )?\d+|scene|self|na|)$|>/i.test(name));

export async function collectLabels(project: Project, options: ExportOptions & Detail, job: Job) {
  const { folder, settings } = project;
  const layers = await layersOf(project, options.source ?? 'manual');
  const warnings = [...project.problems];
  const chosen = project.recordings.filter(({ id }) => options.recordings?.includes(id) ?? true);
  const found = new Map<string, FoundBehavior>();
  const recordings: LabelJsonRecording[] = [];
  const failed: string[] = [];
  let assumed = 0;

  /** Predictions that cannot be read fail alone. */
  const readPredicted = (recording: SourceRecording, source: string) =>
    readSource(project, recording, source).catch((error: unknown) => {
      if (!isInputError(error)) throw error;
      failed.push(recording.id);
      warnings.push(`The predictions of ${recording.id} are left out. ${error.message}`);
      return NO_LABELS;
    });

  async function readLayer(
    recording: SourceRecording,
    { annotator, withLabels, predictions, isOverruled = false }: Layer,
  ) {
    const { id, fps, frames } = recording;
    const own = annotator === undefined ? folder : annotatorFolder(folder, annotator);
    const labels = await readLabels(own, id, (warning) => warnings.push(warning));
    const predicted = predictions ? await readPredicted(recording, predictions) : NO_LABELS;
    for (const one of [labels, predicted].flatMap(({ tracks }) => behaviorsIn(tracks)))
      if (!found.has(one.name)) found.set(one.name, one);
    const behaviors = listBehaviors(project, [...found.values()]);
    const shown = shownTracks(labels, behaviors);
    const tracks = withLabels ? shown : NO_LABELS.tracks;
    const fullyLabeled = fullyLabeledIn(tracks, frames).map(({ behavior, subject }) => tripleOf(behavior, subject));
    const bouts = [
      ...manualBouts(tracks, behaviors, fps),
      ...predictedBouts(predicted, {
        source: predictions,
        labels: shown,
        fps,
        isOverruled,
        withAbsences: options.predictedAbsences ?? false,
      }),
    ].sort((a, b) => a.start - b.start || a.end - b.end || a.behavior.localeCompare(b.behavior, 'en'));
    const notes = labels.notes.map(({ animal, ...note }) => ({
      ...note,
      subject: animal === undefined ? undefined : shownAnimalAt(labels.corrections, animal, note.start),
    }));
    return {
      ...(annotator !== undefined && { annotator }),
      bouts,
      ...(fullyLabeled.length > 0 && { fullyLabeled }),
      ...(notes.length > 0 && { notes }),
    };
  }

  for (const [i, files] of chosen.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / chosen.length, 'Collecting labels');
    const facts = await readFacts(folder, files);
    warnings.push(...[facts.videoProblem, facts.poseProblem].filter((problem) => problem !== undefined));
    const timing = timingOf(files.id, facts, settings, options.fps);
    const animals = facts.pose?.animals.length ? [...facts.pose.animals] : ['0'];
    if (timing.fpsAssumed) assumed++;
    for (const layer of layers) {
      const read = await readLayer({ id: files.id, animals, ...timing }, layer);
      // An annotator who has not labeled a recording has said nothing about it.
      if (options.source === 'annotators' && read.bouts.length === 0 && !read.notes) continue;
      recordings.push({
        name: files.id,
        fps: timing.fps,
        frames: read.bouts.reduce((last, { end }) => Math.max(last, end), timing.frames),
        ...(timing.offset !== 0 && { videoOffset: timing.offset }),
        ...(options.names && files.video && { video: baseName(files.video) }),
        ...(options.names && areDistinct(animals) && { animals }),
        ...read,
      });
    }
  }

  if (assumed > 0)
    warnings.push(`No rate is known for ${assumed} of ${chosen.length} recordings, so 30 fps was assumed.`);
  const listed = new Set(project.recordings.map(({ id }) => id));
  const orphans = options.recordings ? [] : (await labeledIds(folder)).filter((id) => !listed.has(id));
  if (orphans.length > 0)
    warnings.push(`Left out, since they are not recordings of the project: the labels of ${orphans.join(', ')}.`);
  const behaviors = listBehaviors(project, [...found.values()]).map(
    ({ name, kind, subject, mutual, color, key, description, group }) => {
      return { name, kind, subject, mutual, color, key, description, group };
    },
  );
  const labels: LabelJson = { formatVersion: FORMAT_VERSION, behaviors, recordings };
  return { labels, warnings, failed };
}

/** A project's labels as label JSON, under the corrected identities. */
export async function exportLabels(project: Project, options: ExportOptions = {}, job: Job = {}): Promise<LabelExport> {
  const { labels, warnings } = await collectLabels(project, options, job);
  return { labels, warnings };
}
