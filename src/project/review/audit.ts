import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { correctTracks, invertCorrections } from '../../core/labels/corrections.ts';
import { trackOf, type Tracks } from '../../core/labels/labels.ts';
import { lowerFirst, shownTracks } from '../../core/pairs/mutual.ts';
import { drawStretches, isAnswered, MAX_STRETCH_SECONDS, MAX_STRETCHES } from '../../core/review/audit.ts';
import { type Stretch, subjectsOf, tally, type Tally } from '../../core/review/audit.ts';
import { estimateScores } from '../../core/review/estimate.ts';
import { clip, totalFrames } from '../../core/tracks/interval.ts';
import { behaviorsIn, listBehaviors } from '../behaviors.ts';
import { readLabels } from '../labels/recovery.ts';
import type { Project } from '../project.ts';
import { describeRecording, eachRecording } from '../sources/sources.ts';
import { addAudit, type NumberedAudit, readAudit } from './audit-files.ts';

export interface AuditPlan {
  behavior: string;
  count: number;
  seconds: number;
  seed: number;
  fps?: number;
}

/** Draws the stretches without a look at any prediction, so that the audit can score any source, now or later. */
export async function startAudit(project: Project, plan: AuditPlan, job: Job = {}) {
  const { behavior, count, seconds, seed } = plan;
  if (!(count >= 1 && count <= MAX_STRETCHES && seconds > 0 && seconds <= MAX_STRETCH_SECONDS)) {
    throw new InputError(`An audit has 1 to ${MAX_STRETCHES} stretches of up to ${MAX_STRETCH_SECONDS} seconds.`);
  }
  const problems: string[] = [];
  const readable = [];
  for (const [i, { id }] of project.recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / project.recordings.length, 'Reading recordings');
    try {
      const { tracks, corrections } = await readLabels(project.folder, id);
      readable.push({ ...(await describeRecording(project, id, plan.fps)), corrections, found: behaviorsIn(tracks) });
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const found = readable.flatMap((recording) => recording.found);
  const known = listBehaviors(project, found).find(({ name }) => name === behavior);
  if (!known) throw new InputError(`This project has no behavior “${behavior}”.`);
  const sampled = readable.map((recording) => ({
    ...recording,
    subjects: subjectsOf(known.subject, recording.animals.length).filter(
      (one) => !known.mutual || one === lowerFirst(one),
    ),
  }));
  const swaps = new Map(readable.map(({ id, corrections }) => [id, corrections]));
  const stretches = drawStretches(sampled, seconds, count, seed).map((stretch) => ({
    ...stretch,
    corrections: clip(swaps.get(stretch.recording) ?? [], stretch),
  }));
  if (stretches.length === 0) throw new InputError(`No recording has frames in which to look for “${behavior}”.`);
  const audit = { behavior, seconds, seed, created: new Date().toISOString(), stretches };
  return { audit: await addAudit(project.folder, audit), problems };
}

export interface AuditScores extends ReturnType<typeof estimateScores> {
  audit: number;
  behavior: string;
  source: string;
  stretches: { drawn: number; answered: number; unclear: number; scored: number };
  /** Of the scored stretches. `labeled` have labels in the project too, which a model may have learned from. */
  frames: Tally & { all: number; labeled: number };
  /** The stretches in which the source and the auditor differ, the worst first. */
  disagreements: Stretch[];
  problems: string[];
}

/** How well a source, as it is now, agrees with the stretches that have been answered. */
export async function scoreAudit(
  project: Project,
  { number, source, fps }: { number: number; source: string; fps?: number },
  job: Job = {},
): Promise<AuditScores> {
  const { behavior, stretches }: NumberedAudit = await readAudit(project.folder, number);
  const done = stretches.filter(({ answer }) => answer?.state === 'done');
  const query = { source, fps, behaviors: [behavior], recordings: [...new Set(done.map((one) => one.recording))] };
  const problems: string[] = [];
  const scored: (Tally & { all: number; labeled: number; stretch: Stretch })[] = [];
  for await (const { recording, tracks } of eachRecording(project, query, job, (problem) => problems.push(problem))) {
    const labels = await readLabels(project.folder, recording.id);
    const said = correctTracks(tracks, invertCorrections(labels.corrections));
    for (const stretch of done.filter((one) => one.recording === recording.id)) {
      const own = (stored: Tracks) =>
        trackOf(
          shownTracks({ tracks: stored, corrections: stretch.corrections }, project.settings.behaviors),
          behavior,
          stretch.subject,
        );
      const [all, labeled] = [stretch.end - stretch.start, totalFrames(clip(own(labels.tracks), stretch))];
      scored.push({ ...tally(stretch, stretch.answer?.bouts ?? [], own(said)), all, labeled, stretch });
    }
  }
  const sum = (key: keyof AuditScores['frames']) => scored.reduce((total, one) => total + one[key], 0);
  const wrong = ({ mistaken, missed }: Tally) => mistaken + missed;
  const answered = stretches.filter(isAnswered).length;
  return {
    audit: number,
    behavior,
    source,
    ...estimateScores(scored),
    stretches: { drawn: stretches.length, answered, unclear: answered - done.length, scored: scored.length },
    frames: {
      all: sum('all'),
      found: sum('found'),
      mistaken: sum('mistaken'),
      missed: sum('missed'),
      unknown: sum('unknown'),
      labeled: sum('labeled'),
    },
    disagreements: scored
      .filter(wrong)
      .sort((a, b) => wrong(b) - wrong(a))
      .map(({ stretch }) => stretch),
    problems,
  };
}
