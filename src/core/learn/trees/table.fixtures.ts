import { randomNormal, seededRandom } from '../../random.ts';
import type { ColumnSource } from '../learner.ts';

export function sourceOf(values: Float32Array[]): ColumnSource {
  return { rows: values[0].length, columns: values.length, column: (index) => values[index] };
}

export function range(start: number, end: number): Int32Array {
  return new Int32Array(end - start).map((_, i) => start + i);
}

/** Like pose features: noisy views of a few causes that drift over time; some have gaps, and some take few values. */
export function simulatedTable(rows: number, columns: number, seed = 1) {
  const random = seededRandom(seed);
  const causes = Array.from({ length: 8 }, () => {
    let level = 0;
    return new Float32Array(rows).map(() => (level = 0.8 * level + 0.6 * randomNormal(random)));
  });
  const labels = new Uint8Array(rows).map((_, row) => {
    const [a, b, c, d] = causes.map((cause) => cause[row]);
    return a + b * c + Math.abs(d) + 0.3 * randomNormal(random) > 1.5 ? 1 : 0;
  });
  const values = Array.from({ length: columns }, (_, column) => {
    const [main, other] = [causes[column % 8], causes[Math.floor(random() * 8)]];
    const [mix, noise] = [0.5 * random(), 0.5 + (3 * column) / (column + 40)];
    return new Float32Array(rows).map((_, row) => {
      const value = main[row] + mix * other[row] + noise * (random() - random());
      if (column % 5 === 4 && random() < 0.1) return NaN;
      return column % 11 === 10 ? Math.round(value) : value;
    });
  });
  return { values, labels, source: sourceOf(values) };
}

export function accuracy(margins: ArrayLike<number>, labels: Uint8Array, rows: Int32Array): number {
  return rows.filter((row, i) => margins[i] > 0 === (labels[row] === 1)).length / rows.length;
}
