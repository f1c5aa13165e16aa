import { SOCIAL_OPTIONS } from '../../features/social/description.ts';
import { type Job, partOf } from '../../job.ts';
import { seededRandom, shuffle } from '../../random.ts';
import type { Model } from '../model.ts';
import type { TrainingOptions } from './inputs.ts';
import { learnersOf, QUICK_ROUNDS } from './learners.ts';

/** What the search varies. The features' part is left out for sets that have no lag. */
export interface Recipe extends Pick<TrainingOptions, 'negativeShare' | 'unknownShare'> {
  lagSeconds?: number;
  history?: string[];
}

export interface RecipeTrial extends Recipe {
  /** From 0, which has the options that training would have used without the search. */
  trial: number;
  lab?: string;
  /** The mean over the behaviors, on every labeled frame and after decoding, so that sampling does not bias it. */
  f1: number;
  seconds: number;
}

const LAGS = [0.1, 0.2, 0.5, 1];
const HISTORIES = [
  [],
  SOCIAL_OPTIONS.history,
  ['dr_center', 'cos_theta', 'cos_dpsi', 'ag_turn_agent', 'ag_mouse_body_len'],
];
const NEGATIVE_SHARES = [0.05, 0.1, 0.3];
const UNKNOWN_SHARES = [0, 0.02];

function withRecipe(options: TrainingOptions, { lagSeconds, history, ...shares }: Recipe): TrainingOptions {
  const { features } = options;
  const hasLag = typeof features === 'object' && features.name === 'social' && lagSeconds && history;
  return { ...options, ...shares, features: hasLag ? { ...features, lagSeconds, history } : features };
}

/** Walks a shuffled grid of lags, history columns and sampling rates with a quick learner, and keeps the best. */
export async function searchRecipes(
  options: TrainingOptions,
  trials: number,
  trainWith: (options: TrainingOptions, job: Job) => Promise<Model>,
  job: Job,
): Promise<{ best: TrainingOptions; log: RecipeTrial[] }> {
  const { features, negativeShare, unknownShare, seed = 0 } = options;
  const social = typeof features === 'object' && features.name === 'social' ? features : undefined;
  const lags = social ? LAGS.flatMap((lagSeconds) => HISTORIES.map((history) => ({ lagSeconds, history }))) : [{}];
  const grid = lags.flatMap((lag) =>
    NEGATIVE_SHARES.flatMap((negativeShare) =>
      UNKNOWN_SHARES.map((unknownShare) => ({ ...lag, negativeShare, unknownShare })),
    ),
  );
  const start: Recipe = { lagSeconds: social?.lagSeconds, history: social?.history, negativeShare, unknownShare };
  const recipes = [start, ...shuffle(grid, seededRandom(seed))].slice(0, trials);
  const [{ settings }] = learnersOf({ features });
  const quick = { ...options, learner: { ...settings, ...QUICK_ROUNDS }, tuning: undefined, repeats: 1 };
  const log: RecipeTrial[] = [];
  for (const [trial, recipe] of recipes.entries()) {
    const began = Date.now();
    const part = partOf(job, trial / recipes.length, (trial + 1) / recipes.length);
    const searching: Job = { signal: job.signal, progress: (done) => part.progress?.(done, 'Searching') };
    const { behaviors } = await trainWith(withRecipe(quick, recipe), searching);
    const f1 = behaviors.reduce((sum, { scores }) => sum + (scores?.frame.f1 ?? 0), 0) / behaviors.length;
    log.push({ trial, ...recipe, f1, seconds: (Date.now() - began) / 1000 });
  }
  const { trial } = log.reduce((a, b) => (b.f1 > a.f1 ? b : a));
  return { best: withRecipe(options, recipes[trial]), log };
}
