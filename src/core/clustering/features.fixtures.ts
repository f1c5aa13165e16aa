import { randomNormal, seededRandom } from '../random.ts';

const STATES = 40;

/** Features that drift toward the levels of a hidden state. All recordings share the states, and each favors some. */
export function simulatedFeatures(recording: number, features: number, frames: number): Float32Array[] {
  const shared = seededRandom(1);
  const levels = Array.from({ length: STATES }, () => Array.from({ length: features }, () => randomNormal(shared)));
  const random = seededRandom(100 + recording);
  const columns = Array.from({ length: features }, () => new Float32Array(frames));
  let state = 0;
  for (let frame = 1; frame < frames; frame++) {
    if (random() < 0.03) state = (7 * recording + Math.floor(STATES * random() ** 3)) % STATES;
    for (let i = 0; i < features; i++) {
      columns[i][frame] = 0.8 * columns[i][frame - 1] + 0.2 * levels[state][i] + random() - 0.5;
    }
  }
  return columns;
}
