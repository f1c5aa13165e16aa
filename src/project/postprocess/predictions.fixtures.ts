import { writeJabsPredictions } from '../../formats/jabs/predictions.ts';

/** A JABS prediction file. Each behavior has a row of states for each animal, or text such as "..11000". */
export function predictionBytes(
  behaviors: Record<string, readonly (string | ArrayLike<number>)[]>,
): Promise<Uint8Array> {
  const [first] = Object.values(behaviors);
  const [animals, frames] = [first.length, first[0].length];
  const entries = Object.entries(behaviors).map(([name, rows]) => {
    const predictedClass = new Int8Array(animals * frames);
    rows.forEach((row, animal) => {
      const states = typeof row === 'string' ? [...row].map((sign) => (sign === '.' ? -1 : Number(sign))) : row;
      predictedClass.set(states, animal * frames);
    });
    const probabilities = new Float32Array(predictedClass.length).fill(0.75);
    return [name, { predictedClass, probabilities, appVersion: 'simulated', date: '2025-01-01 00:00:00' }] as const;
  });
  return writeJabsPredictions({ poseFile: '', poseHash: '', animals, frames, behaviors: new Map(entries) });
}
