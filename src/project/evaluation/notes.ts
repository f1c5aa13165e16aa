// What an evaluation says about how it was measured.
import { type DurationRange, isWithin } from '../../core/evaluation/blocks.ts';
import type { Decoding } from '../../core/evaluation/decoding.ts';
import type { SeriesScore } from '../../core/evaluation/evaluation.ts';
import type { Standing } from '../../core/learn/fold-models.ts';
import { plural } from '../../core/words.ts';
import type { Project } from '../project.ts';
import { jointStanding } from './coverage.ts';
import type { ScoredModel } from './held-out.ts';

const UNKNOWN =
  'This model comes from a file, which does not say what it learned from. ' +
  'The scores are fair only if it never saw these recordings.';

interface Facts {
  labeled: readonly string[];
  unanswered: number;
  labels: readonly string[];
}

export function modelNotes(project: Project, { folds }: ScoredModel, { labeled, unanswered, labels }: Facts) {
  const count = (standing: Standing) => labeled.filter((id) => folds && jointStanding(folds, id) === standing).length;
  const about = (standing: Standing, words: string) =>
    count(standing) > 0 ? [`${plural(count(standing), 'recording')} ${words}`] : [];
  const how = [
    ...about('left-out', 'by the fold that left each out'),
    ...about('new', 'new to the model'),
    ...about('in-parts', 'a part at a time'),
  ];
  const ids = new Set(project.recordings.map(({ id }) => id));
  const gone = folds?.flatMap(({ learned }) => learned).find(({ recording }) => !ids.has(recording))?.recording;
  const rest = labels.at(-1);
  const notes = [
    folds && `Scored only on labeled frames that the model did not learn from: ${how.join(', ')}.`,
    labels.length > 2 && `A frame counts as “${rest}” only where every member is labeled absent.`,
    unanswered > 0 &&
      `Where there is no pose (${plural(unanswered, 'labeled frame')}), the answer counts as “${rest}”.`,
  ];
  const warnings = [
    !folds && UNKNOWN,
    count('in-parts') > 0 && 'The folds learned from other parts of the same recordings, which flatters the scores.',
    ...about('learned', 'cannot be scored in full, since every fold learned from them.'),
    gone !== undefined &&
      count('new') > 0 &&
      `The model learned from “${gone}”, which is gone. If it was only renamed, train again before trusting these scores.`,
  ];
  const texts = (all: unknown[]) => all.filter((text) => typeof text === 'string');
  return { notes: texts(notes), warnings: texts(warnings) };
}

export function transitionNotes({ stay }: Decoding, recordings: number): string[] {
  if (stay !== 'counted') return [];
  return recordings > 1
    ? ['Each recording is smoothed with transitions counted in the others.']
    : ['Transitions are counted in the very recording that is scored, which flatters smoothing.'];
}

export function durationWarnings(series: readonly SeriesScore[], durations?: readonly DurationRange[]): string[] {
  const outside = series
    .flatMap(({ blocks }) => blocks)
    .filter((block) => durations?.every((range) => !isWithin(block, range)));
  if (outside.length === 0) return [];
  return [
    `The duration intervals leave out ${plural(outside.length, 'block')}, such as one of ${outside[0].seconds} s.`,
  ];
}
