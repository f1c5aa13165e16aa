import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import { randomNormal, seededRandom } from '../random.ts';

/** Spectra of a few behaviors, each varying in two ways, with noise on every value. Call the result for more frames. */
export function spectraSource(width: number, behaviors: number, seed = 0) {
  const random = seededRandom(seed);
  const shape = (size: number) => Float32Array.from({ length: width }, () => size * randomNormal(random));
  const kinds = Array.from({ length: behaviors }, () => [shape(0.5), shape(0.5), shape(0.5)]);
  return (count: number) => {
    const spectra = emptyRows(count, width);
    const labels = new Int32Array(count).map(() => Math.floor(random() * behaviors));
    labels.forEach((label, row) => {
      const [base, first, second] = kinds[label];
      const [a, b] = [2 * random() - 1, 2 * random() - 1];
      for (let i = 0; i < width; i++) {
        const root = Math.max(0, 2 + base[i] + a * first[i] + b * second[i] + random() - 0.5);
        spectra.values[row * width + i] = root * root;
      }
    });
    return { spectra, labels };
  };
}

function squaresFrom(rows: Rows, from: number): Float64Array {
  const own = rowAt(rows, from);
  const squares = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    for (let i = 0; i < rows.width; i++) squares[row] += (own[i] - rows.values[row * rows.width + i]) ** 2;
  }
  squares[from] = Infinity;
  return squares;
}

/** Venna and Kaski's measure, over the rows `probes`: 1 if their neighbors on the map are truly so, and 0.5 by chance. */
export function trustworthiness(original: Rows, points: Rows, probes: ArrayLike<number>, k = 15): number {
  let penalty = 0;
  for (const probe of Array.from(probes)) {
    const [truly, onMap] = [squaresFrom(original, probe), squaresFrom(points, probe)];
    const bound = onMap.toSorted()[k - 1];
    const neighbors = [...onMap.keys()].filter((row) => onMap[row] <= bound).slice(0, k);
    for (const row of neighbors) {
      const rank = truly.reduce((nearer, square) => nearer + Number(square < truly[row]), 1);
      penalty += Math.max(0, rank - k);
    }
  }
  return 1 - (2 * penalty) / (probes.length * k * (2 * original.count - 3 * k - 1));
}
