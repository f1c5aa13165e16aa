import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Contradiction } from '../../core/learn/report/report.ts';
import { type Candidate, suggest, type Suggestion } from '../../core/learn/suggest.ts';
import { sharesOf } from '../../core/learn/training/fitting.ts';
import { clip, subtract, totalFrames } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { mapLimited } from '../files.ts';
import { readPredictions } from '../predictions/read.ts';
import type { Project } from '../project.ts';
import { applyTo, type Classifier, predictAll } from './classify.ts';
import { type Labeled, readProjectLabels } from './labeled.ts';
import type { Workshop } from './workshop.ts';

const SUGGESTIONS = 40;
/** In a larger project, the search covers those with the fewest labels, and so moves on as they gain some. */
const MAX_RECORDINGS = 24;

/** What to label next for the classifier's one behavior, best first, from across the project. */
export async function suggestNext(
  project: Project,
  classifier: Classifier,
  contradictions: readonly Contradiction[],
  workshop: Workshop,
  job: Job,
): Promise<Suggestion[]> {
  const [{ name: behavior }] = classifier.info.behaviors;
  const { recordings } = await readProjectLabels(project);
  const tracksOf = ({ tracks }: Labeled) => tracks.filter((own) => own.behavior === behavior);
  const labelsOf = (own: Labeled, subject: Subject) =>
    tracksOf(own).find((one) => one.subject === subject)?.track ?? [];
  const chosen = recordings
    .map((own) => ({ own, labeled: totalFrames(tracksOf(own).flatMap(({ track }) => track)) }))
    .sort((a, b) => a.labeled - b.labeled)
    .slice(0, MAX_RECORDINGS);
  const jobs = sharesOf(job, chosen.length);

  const found = await mapLimited(
    [...chosen.entries()],
    workshop.pool.size,
    async ([i, { own }]): Promise<Candidate[]> => {
      const options = { job: { signal: job.signal }, near: own.id };
      try {
        const { opened, info, application } = await applyTo(project, own.id, classifier, workshop, job);
        if (info.behaviors.length === 0) return [];
        const size = { ...opened, near: own.id };
        const predicted =
          (await readPredictions(project, own.id)).get(behavior) ??
          (await predictAll(workshop.pool, { ...classifier, info }, application, size, options.job)).predictions.get(
            behavior,
          );
        const states = [...(predicted ?? [])].map(([subject, { probability }]) => ({
          ...{ recording: own.id, subject, behavior, probability },
          labels: labelsOf(own, subject),
        }));
        return await workshop.pool.run('candidates', { ...application, states }, options);
      } catch (error) {
        // Classifying has reported such a recording already.
        if (isInputError(error)) return [];
        throw error;
      } finally {
        jobs[i].progress?.(1, 'Looking for what to label');
      }
    },
  );
  const standing = contradictions.filter(({ recording, subject, labeledPresent, ...range }) => {
    const own = recordings.find(({ id }) => id === recording);
    return own && clip(labelsOf(own, subject), range).some(({ present }) => present === labeledPresent);
  });
  // Answering a suggestion must not overwrite the labels at its edge.
  const unlabeled = found.flat().flatMap((candidate) => {
    const own = recordings.find(({ id }) => id === candidate.recording);
    if (candidate.labeled || !own) return candidate;
    const parts = subtract([candidate], labelsOf(own, candidate.subject));
    return parts.sort((a, b) => b.end - b.start - (a.end - a.start)).slice(0, 1);
  });
  return suggest(unlabeled, standing, SUGGESTIONS);
}
