import { exp, log } from '../learn/trees/portable-math.ts';

/** On the map, two points at distance d are alike by 1 / (1 + a d^2b). */
export interface Curve {
  a: number;
  b: number;
}

/** The curve nearest, in least squares, to 1 up to `minDist` and an exponential fall over `spread` beyond it. */
export function fitCurve(minDist: number, spread: number): Curve {
  // In units of the spread, one start suits every curve.
  const flat = minDist / spread;
  const samples = Array.from({ length: 299 }, (_, i) => (3 * (i + 1)) / 299).map((d) => ({
    logSquare: 2 * log(d),
    wanted: d < flat ? 1 : exp(flat - d),
  }));
  let [logA, b] = [0, 1];
  for (let step = 0; step < 40; step++) {
    let [aa, ab, bb, aError, bError] = [0, 0, 0, 0, 0];
    for (const { logSquare, wanted } of samples) {
      const value = 1 / (1 + exp(logA + b * logSquare));
      const byA = value * (value - 1);
      const byB = byA * logSquare;
      aa += byA * byA;
      ab += byA * byB;
      bb += byB * byB;
      aError += byA * (wanted - value);
      bError += byB * (wanted - value);
    }
    const determinant = aa * bb - ab * ab;
    logA += (bb * aError - ab * bError) / determinant;
    b += (aa * bError - ab * aError) / determinant;
  }
  return { a: exp(logA - 2 * b * log(spread)), b };
}

/** A squared distance's place in the tables is its 32-bit float without so many low bits, which is right to 1%. */
export const DROPPED_BITS = 17;

/** The pull of a neighbor and the push of any other point, per unit of offset. Tables spare a power at every step. */
export function forceTables({ a, b }: Curve): { pulls: Float32Array; pushes: Float32Array } {
  const size = 1 << (31 - DROPPED_BITS);
  const bits = Uint32Array.from({ length: size }, (_, i) => (i << DROPPED_BITS) + (1 << (DROPPED_BITS - 1)));
  const squares = new Float32Array(bits.buffer).map((square) => (square < 1e12 ? Math.max(square, 1e-12) : 1e12));
  const powers = squares.map((square) => a * exp(b * log(square)));
  return {
    pulls: squares.map((square, i) => (-2 * b * powers[i]) / (square * (1 + powers[i]))),
    pushes: squares.map((square, i) => (2 * b) / ((0.001 + square) * (1 + powers[i]))),
  };
}
