import type { Job } from '../core/job.ts';
import type { Behavior } from '../core/labels/behavior.ts';
import { shownAnimalAt } from '../core/labels/corrections.ts';
import { listTracks, type Tracks } from '../core/labels/labels.ts';
import { fullyLabeledIn } from '../core/pairs/fully-labeled.ts';
import { shownTracks } from '../core/pairs/mutual.ts';
import { type Interval, runsOf } from '../core/tracks/interval.ts';
import { meanProbability, type Predictions } from '../core/tracks/prediction.ts';
import { animalsOf, type Subject } from '../core/tracks/subject.ts';
import { type LabelJson, type LabelJsonBout, reviewFields } from '../formats/boutline/label-json.ts';
import { FORMAT_VERSION } from '../formats/boutline/versioned.ts';
import { behaviorsIn, type FoundBehavior, listBehaviors } from './behaviors.ts';
import { readFacts } from './facts.ts';
import { labeledIds, readLabels } from './labels/recovery.ts';
import { readPredictions } from './predictions/read.ts';
import type { Project } from './project.ts';
import { timingOf } from './timing.ts';

export const LABEL_SOURCES = ['manual', 'model', 'all'] as const;

export interface ExportOptions {
  /** People's labels (the default), the models' predicted bouts, or both. */
  source?: (typeof LABEL_SOURCES)[number];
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

/** A project's labels as label JSON, under the corrected identities. */
export async function exportLabels(project: Project, options: ExportOptions = {}, job: Job = {}): Promise<LabelExport> {
  const { folder, settings } = project;
  const { source = 'manual' } = options;
  const warnings = [...project.problems];
  const chosen = project.recordings.filter(({ id }) => options.recordings?.includes(id) ?? true);
  const found: FoundBehavior[] = [];
  const recordings: LabelJson['recordings'] = [];
  let assumed = 0;

  for (const [i, files] of chosen.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / chosen.length, 'Collecting labels');
    const facts = await readFacts(folder, files);
    warnings.push(...[facts.videoProblem, facts.poseProblem].filter((problem) => problem !== undefined));
    const { fps, fpsAssumed, frames, offset } = timingOf(files.id, facts, settings, options.fps);
    const labels = await readLabels(folder, files.id, (warning) => warnings.push(warning));
    found.push(...behaviorsIn(labels.tracks));
    const behaviors = listBehaviors(project, found);
    const tracks: Tracks = source === 'model' ? new Map() : shownTracks(labels, behaviors);
    const fullyLabeled = fullyLabeledIn(tracks, frames).map(({ behavior, subject }) => tripleOf(behavior, subject));
    const bouts = [
      ...manualBouts(tracks, behaviors, fps),
      ...(source === 'manual' ? [] : predictedBouts(await readPredictions(project, files.id), fps)),
    ].sort((a, b) => a.start - b.start || a.end - b.end || a.behavior.localeCompare(b.behavior, 'en'));
    const notes = labels.notes.map(({ animal, ...note }) => ({
      ...note,
      subject: animal === undefined ? undefined : shownAnimalAt(labels.corrections, animal, note.start),
    }));
    if (fpsAssumed) assumed++;
    recordings.push({
      name: files.id,
      fps,
      frames: bouts.reduce((last, { end }) => Math.max(last, end), frames),
      ...(offset !== 0 && { videoOffset: offset }),
      bouts,
      ...(fullyLabeled.length > 0 && { fullyLabeled }),
      ...(notes.length > 0 && { notes }),
    });
  }

  if (assumed > 0)
    warnings.push(`No rate is known for ${assumed} of ${chosen.length} recordings, so 30 fps was assumed.`);
  const listed = new Set(project.recordings.map(({ id }) => id));
  const orphans = options.recordings ? [] : (await labeledIds(folder)).filter((id) => !listed.has(id));
  if (orphans.length > 0)
    warnings.push(`Left out, since they are not recordings of the project: the labels of ${orphans.join(', ')}.`);
  const behaviors = listBehaviors(project, found).map(
    ({ name, kind, subject, mutual, color, key, description, group }) => {
      return { name, kind, subject, mutual, color, key, description, group };
    },
  );
  return { labels: { formatVersion: FORMAT_VERSION, behaviors, recordings }, warnings };
}

function tripleOf(behavior: string, subject: Subject) {
  const [agent, target] = animalsOf(subject);
  return { behavior, subject: agent ?? ('scene' as const), ...(target !== undefined && { target }) };
}

function placed(behavior: string, subject: Subject, { start, end }: Interval, fps: number) {
  return {
    ...tripleOf(behavior, subject),
    start,
    end,
    startSeconds: start / fps,
    endSeconds: end / fps,
  };
}

function manualBouts(tracks: Tracks, behaviors: readonly Behavior[], fps: number): LabelJsonBout[] {
  return listTracks(tracks).flatMap(({ behavior, subject, track }) => {
    const isPoint = behaviors.some(({ name, kind }) => name === behavior && kind === 'point');
    return track.flatMap(({ start, end, present, origin }) => {
      const eachFrame = () => Array.from({ length: end - start }, (_, i) => ({ start: start + i, end: start + i + 1 }));
      return (isPoint && present ? eachFrame() : [{ start, end }]).map((bout) => ({
        ...placed(behavior, subject, bout, fps),
        present,
        source: 'manual',
        ...(origin && reviewFields(origin)),
      }));
    });
  });
}

function predictedBouts(predictions: Predictions, fps: number): LabelJsonBout[] {
  return [...predictions].flatMap(([behavior, bySubject]) =>
    [...bySubject].flatMap(([subject, prediction]) =>
      runsOf(prediction.states, 1).map((bout) => ({
        ...placed(behavior, subject, bout, fps),
        present: true,
        source: 'model',
        confidence: Number(meanProbability(prediction, bout).toFixed(4)),
      })),
    ),
  );
}
