import { z } from 'zod';

export const HMM_METHODS = ['viterbi', 'forward-backward', 'causal'] as const;
export const DEFAULT_STAY = 0.99;

export const hmmChoiceSchema = z.object({
  method: z.enum(HMM_METHODS),
  /** The chance of keeping the state from one frame to the next; or transitions counted from labels. */
  stay: z.union([z.number().gt(0).lt(1), z.literal('counted')]),
});

export type HmmChoice = z.infer<typeof hmmChoiceSchema>;
export type HmmMethod = HmmChoice['method'];

/** Indexed [from][to]. */
export type Transitions = readonly (readonly number[])[];

/** Indexed [state][frame]. A frame with NaN says nothing, and gets no state. */
export type Emissions = readonly ArrayLike<number>[];

const FLOOR = 1e-6;

const square = (size: number, cell: (from: number, to: number) => number) =>
  Array.from({ length: size }, (_, from) => Array.from({ length: size }, (_, to) => cell(from, to)));

export const stayTransitions = (states: number, stay: number): number[][] =>
  square(states, (from, to) => (from === to ? stay : (1 - stay) / (states - 1)));

/** How often each state follows each other. Frames with a negative state are unlabeled. */
export function countTransitions(states: number, sequences: Iterable<ArrayLike<number>>): number[][] {
  const counts = square(states, () => 0);
  for (const labels of sequences) {
    for (let i = 1; i < labels.length; i++)
      if (labels[i - 1] >= 0 && labels[i] >= 0) counts[labels[i - 1]][labels[i]]++;
  }
  return counts;
}

/** One is added to every cell, so that no change is impossible. */
export function countedTransitions(states: number, counts: readonly Transitions[]): number[][] {
  return square(states, (from, to) => counts.reduce((sum, own) => sum + own[from][to], 1)).map((row) => {
    const total = row.reduce((sum, count) => sum + count);
    return row.map((count) => count / total);
  });
}

/** For decoding one recording without a look at its own labels, unless there are no others. */
export function transitionsWithout(
  recording: string,
  states: number,
  stay: HmmChoice['stay'],
  counts: ReadonlyMap<string, Transitions>,
): Transitions {
  if (stay !== 'counted') return stayTransitions(states, stay);
  const others = [...counts].flatMap(([id, own]) => (id === recording ? [] : [own]));
  return countedTransitions(states, others.length > 0 ? others : [...counts.values()]);
}

/** The same stay per second, at another frame rate. */
export function atRate(transitions: Transitions, fromFps: number, toFps: number): Transitions {
  if (fromFps === toFps) return transitions;
  return transitions.map((row, from) => {
    const stay = row[from] ** (fromFps / toFps);
    return row.map((chance, to) => (from === to ? stay : (chance * (1 - stay)) / (1 - row[from])));
  });
}

const emitted = (probability: number) => (Number.isNaN(probability) ? 1 : Math.max(FLOOR, probability));

function viterbi(emissions: Emissions, transitions: Transitions): Int16Array {
  const [states, frames] = [emissions.length, emissions[0].length];
  const logs = transitions.map((row) => row.map(Math.log));
  const cameFrom = new Uint8Array(states * frames);
  let [scores, next] = [new Float64Array(states), new Float64Array(states)];
  for (let frame = 0; frame < frames; frame++) {
    for (let to = 0; to < states; to++) {
      let best = frame === 0 ? 0 : -Infinity;
      for (let from = 0; from < states && frame > 0; from++) {
        if (scores[from] + logs[from][to] <= best) continue;
        best = scores[from] + logs[from][to];
        cameFrom[frame * states + to] = from;
      }
      next[to] = best + Math.log(emitted(emissions[to][frame]));
    }
    [scores, next] = [next, scores];
  }
  const path = new Int16Array(frames);
  for (let frame = frames - 1, state = scores.indexOf(Math.max(...scores)); frame >= 0; frame--) {
    path[frame] = state;
    state = cameFrom[frame * states + state];
  }
  return path;
}

function normalize(columns: Float64Array[], frame: number): void {
  let sum = 0;
  for (const column of columns) sum += column[frame];
  for (const column of columns) column[frame] /= sum;
}

function forward(emissions: Emissions, transitions: Transitions): Float64Array[] {
  const beliefs = emissions.map(({ length }) => new Float64Array(length));
  for (let frame = 0; frame < emissions[0].length; frame++) {
    for (let to = 0; to < beliefs.length; to++) {
      let prior = frame === 0 ? 1 : 0;
      for (let from = 0; from < beliefs.length && frame > 0; from++)
        prior += beliefs[from][frame - 1] * transitions[from][to];
      beliefs[to][frame] = prior * emitted(emissions[to][frame]);
    }
    normalize(beliefs, frame);
  }
  return beliefs;
}

function forwardBackward(emissions: Emissions, transitions: Transitions): Float64Array[] {
  const beliefs = forward(emissions, transitions);
  const states = beliefs.length;
  const [later, seen] = [new Float64Array(states).fill(1), new Float64Array(states)];
  for (let frame = emissions[0].length - 2; frame >= 0; frame--) {
    let sum = 0;
    for (let to = 0; to < states; to++) sum += seen[to] = later[to] * emitted(emissions[to][frame + 1]);
    for (let from = 0; from < states; from++) {
      later[from] = 0;
      for (let to = 0; to < states; to++) later[from] += (transitions[from][to] * seen[to]) / sum;
      beliefs[from][frame] *= later[from];
    }
    normalize(beliefs, frame);
  }
  return beliefs;
}

/** The most probable state of each frame, the first on a tie; -1 where there are no probabilities. */
export function likeliest(probabilities: Emissions): Int16Array {
  const states = new Int16Array(probabilities[0].length).fill(-1);
  for (let frame = 0; frame < states.length; frame++) {
    for (let state = 0, best = -1; state < probabilities.length; state++) {
      if (!(probabilities[state][frame] > best)) continue;
      best = probabilities[state][frame];
      states[frame] = state;
    }
  }
  return states;
}

/** For up to 256 states. Viterbi has no probabilities of its own, so it comes with those of forward-backward. */
export function smoothByHmm(emissions: Emissions, transitions: Transitions, method: HmmMethod) {
  const probabilities = (method === 'causal' ? forward : forwardBackward)(emissions, transitions);
  const states = method === 'viterbi' ? viterbi(emissions, transitions) : likeliest(probabilities);
  for (let frame = 0; frame < states.length; frame++) {
    if (!Number.isNaN(emissions[0][frame])) continue;
    states[frame] = -1;
    for (const column of probabilities) column[frame] = NaN;
  }
  return { states, probabilities };
}
