import { groupBy } from '../../core/collections.ts';
import { InputError, isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { agentKey } from '../../core/learn/predict.ts';
import { sharesOf } from '../../core/learn/training/fitting.ts';
import { type ActionBout } from '../../core/social/metric.ts';
import { runsOf } from '../../core/tracks/interval.ts';
import { kindOf } from '../../core/tracks/subject.ts';
import { type MabeVideo, readVideoList } from '../../formats/mabe/tables.ts';
import { fileProblem } from '../facts.ts';
import { mapLimited, withSource } from '../files.ts';
import { applyTo, type Classifier } from '../learning/classify.ts';
import type { Workshop } from '../learning/workshop.ts';
import type { Project } from '../project.ts';
import { mabePaths, subjectIn } from './mabe-layout.ts';

export interface Submission {
  bouts: ActionBout[];
  videos: number;
  /** The videos that could not be predicted, and why. */
  failed: { video: string; reason: string }[];
  warnings: string[];
}

/** Each pair is predicted on its whitelisted actions alone, so that an action which cannot count takes no frames. */
async function predictVideo(
  project: Project,
  { lab, video, whitelist }: MabeVideo,
  { classifier, workshop, job }: { classifier: Classifier; workshop: Workshop; job: Job },
  warn: (message: string) => void,
): Promise<ActionBout[]> {
  const id = mabePaths.recording('test', lab, video);
  if (!project.recordings.some((own) => own.id === id)) throw new InputError(`${id}.parquet: there is no such file.`);
  // The whitelist and the metric go by the file's own identities.
  const { opened, application, info } = await applyTo(project, id, classifier, workshop, job, []);
  const pairs = [...groupBy(whitelist, ({ agent, target }) => `${agent},${target}`).values()];
  const asked = pairs.flatMap((triples) => {
    const subject = subjectIn(opened.names, triples[0]);
    if (!subject) return [];
    const actions = new Map(
      triples.flatMap(({ action }) => {
        const head = info.behaviors.find(
          (own) => own.name.toLowerCase() === action && own.subjects === kindOf(subject),
        );
        if (!head) warn(`The model does not predict "${action}" for ${lab}.`);
        return head ? [[head.name, action] as const] : [];
      }),
    );
    return [{ triple: triples[0], subject, actions, oneOf: [...actions.keys()].sort(), bouts: [] as ActionBout[] }];
  });
  const groups = [...groupBy(asked, ({ subject, oneOf }) => JSON.stringify([agentKey(subject), oneOf])).values()];
  const jobs = sharesOf(job, groups.length);
  const predicted = groups.map(async (group, i) => {
    const input = {
      subjects: group.map(({ subject }) => subject),
      range: { start: 0, end: opened.frames },
      backend: classifier.backend,
      oneOf: group[0].oneOf,
    };
    const { bySubject } = await workshop.pool.run('predict', { ...application, ...input }, { job: jobs[i], near: id });
    group.forEach((pair, index) => {
      pair.bouts = bySubject[index].flatMap(({ behavior, states }) =>
        runsOf(states, 1).map((run) => ({ video, ...pair.triple, action: pair.actions.get(behavior)!, ...run })),
      );
    });
  });
  await Promise.all(predicted);
  return asked.flatMap(({ bouts }) => bouts.sort((a, b) => a.start - b.start));
}

/** Predicts the videos of test.csv. One that fails, fails alone. */
export async function predictSubmission(
  project: Project,
  classifier: Classifier,
  workshop: Workshop,
  job: Job = {},
): Promise<Submission> {
  const list = mabePaths.list('test');
  if (!(await project.folder.stat(list)))
    throw new InputError(`The folder has no ${list}. A submission needs it, and the poses in test_tracking/.`);
  const videos = await withSource(project.folder, list, readVideoList);
  const jobs = sharesOf(job, videos.length);
  const warnings = new Set<string>();
  const failed: Submission['failed'] = [];
  const found = await mapLimited([...videos.entries()], workshop.pool.size, async ([i, own]) => {
    job.signal?.throwIfAborted();
    if (own.whitelist.length === 0) warnings.add(`${list}: video ${own.video} has no behaviors_labeled to predict.`);
    try {
      const using = { classifier, workshop, job: jobs[i] };
      return own.whitelist.length > 0 ? await predictVideo(project, own, using, (text) => warnings.add(text)) : [];
    } catch (error) {
      if (isCancellation(error)) throw error;
      failed.push({ video: own.video, reason: fileProblem(own.video, error) });
      return [];
    }
  });
  return { bouts: found.flat(), videos: videos.length - failed.length, failed, warnings: [...warnings].sort() };
}
