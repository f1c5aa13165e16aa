import { Nearest } from '../embedding/nearest.ts';
import { PointTree } from '../embedding/point-tree.ts';
import { isKnownRow, knownRows } from '../embedding/sample.ts';
import { checkWhole, withDefaults } from '../embedding/settings.ts';
import { InputError } from '../errors.ts';
import { emptyRows, rowAt, type Rows } from './rows.ts';
import { indexOfMost, normalize } from './scores.ts';

export const VOTING_CHOICES = {
  weights: ['uniform', 'distance', 'sq_distance'],
  norm: ['none', 'count', 'log_count', 'sqrt_count', 'proportion'],
  activation: ['none', 'standard', 'softmax'],
  voting: ['soft', 'hard'],
  // basty's settings spell it "uncertainity".
  confidence: ['none', 'entropy', 'uncertainty', 'uncertainity'],
} as const;

type Choices = typeof VOTING_CHOICES;

export type VotingSettings = { neighbors: number } & { -readonly [Key in keyof Choices]: Choices[Key][number] };

export const DEFAULT_VOTING: VotingSettings = {
  neighbors: 15,
  weights: 'distance',
  norm: 'log_count',
  activation: 'standard',
  voting: 'soft',
  confidence: 'none',
};

/** The frames of an annotated recording and of the one to label, on the same map. */
export interface VotingPair {
  annotated: Rows;
  /** One for each annotated frame. Those with -1 have no vote. */
  labels: ArrayLike<number>;
  target: Rows;
}

/** The labels of frames that are not on the map. */
export const [INACTIVE, MOVING] = [0, 1];

const LEAST_SQUARE = 1e-24;

const WEIGHTS: Record<VotingSettings['weights'], (square: number) => number> = {
  uniform: () => 1,
  distance: (square) => 1 / Math.sqrt(square),
  sq_distance: (square) => 1 / square,
};

const DIVISORS: Record<VotingSettings['norm'], (count: number, all: number) => number> = {
  none: () => 1,
  count: (count) => count,
  log_count: Math.log2,
  sqrt_count: Math.sqrt,
  proportion: (count, all) => count / all,
};

function activate(votes: Float64Array, { activation, voting }: VotingSettings): void {
  const best = indexOfMost(votes);
  const most = votes[best];
  if (voting === 'hard') votes.fill(0)[best] = 1;
  else if (activation === 'softmax') for (let i = 0; i < votes.length; i++) votes[i] = Math.exp(votes[i] - most);
  if (activation !== 'none') normalize(votes);
}

function confidenceOf(votes: Float64Array, { confidence }: VotingSettings): number {
  if (confidence === 'none') return 1;
  if (confidence !== 'entropy') return votes[indexOfMost(votes)];
  const total = votes.reduce((sum, own) => sum + own, 0);
  const entropy = votes.reduce((sum, own) => (own > 0 ? sum - (own / total) * Math.log2(own / total) : sum), 0);
  return Math.max(0, Math.log2(votes.length) - entropy);
}

function addVotes(sums: Rows, { annotated, labels, target }: VotingPair, settings: VotingSettings): void {
  const voters = knownRows(annotated).filter((row) => labels[row] >= 0);
  if (voters.length === 0) return;
  const counts = new Float64Array(sums.width);
  for (const row of voters) counts[labels[row]]++;
  const divisors = counts.map((count) => DIVISORS[settings.norm](count + 1, voters.length));
  const weightOf = WEIGHTS[settings.weights];
  const tree = new PointTree(annotated, voters);
  const nearest = new Nearest(Math.min(settings.neighbors, voters.length));
  const votes = new Float64Array(sums.width);
  for (let row = 0; row < target.count; row++) {
    if (!isKnownRow(target, row)) continue;
    tree.search(target.values[2 * row], target.values[2 * row + 1], nearest);
    votes.fill(0);
    for (let i = 0; i < nearest.rows.length; i++) {
      const label = labels[nearest.rows[i]];
      votes[label] += weightOf(Math.max(nearest.squares[i], LEAST_SQUARE)) / divisors[label];
    }
    activate(votes, settings);
    const confidence = confidenceOf(votes, settings);
    for (let label = 0; label < votes.length; label++)
      sums.values[row * sums.width + label] += confidence * votes[label];
  }
}

function votingSettings(given: Partial<VotingSettings>): VotingSettings {
  const settings = withDefaults(DEFAULT_VOTING, given);
  checkWhole('number of voting neighbors', settings.neighbors, 1);
  for (const [key, choices] of Object.entries<readonly string[]>(VOTING_CHOICES)) {
    const chosen = settings[key as keyof Choices];
    if (choices.includes(chosen)) continue;
    throw new InputError(`The voting setting "${key}" must be one of ${choices.join(', ')}, not "${chosen}".`);
  }
  return settings;
}

/** A row of scores that sum to 1 for each target frame, which every pair lists in the same order. No votes give NaNs. */
export function vote(pairs: readonly VotingPair[], labelCount: number, given: Partial<VotingSettings> = {}): Rows {
  if (pairs.length === 0) throw new InputError('Voting needs at least one annotated recording.');
  const settings = votingSettings(given);
  const scores = emptyRows(pairs[0].target.count, labelCount);
  for (const pair of pairs) addVotes(scores, pair, settings);
  for (let row = 0; row < scores.count; row++) if (!normalize(rowAt(scores, row))) rowAt(scores, row).fill(NaN);
  return scores;
}

/**
 * Scores for a whole recording, given those of its `embedded` frames. Any other frame is inactive where `dormant` is 1,
 * moving where it is 0, and unknown (NaN) where it is -1.
 */
export function frameScores(scores: Rows, embedded: ArrayLike<number>, dormant: ArrayLike<number>): Rows {
  const { width } = scores;
  const all = emptyRows(dormant.length, width);
  for (let frame = 0; frame < dormant.length; frame++) {
    if (dormant[frame] < 0) rowAt(all, frame).fill(NaN);
    else all.values[frame * width + (dormant[frame] ? INACTIVE : MOVING)] = 1;
  }
  for (let row = 0; row < embedded.length; row++) all.values.set(rowAt(scores, row), embedded[row] * width);
  return all;
}
