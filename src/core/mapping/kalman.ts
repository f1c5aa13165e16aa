import type { Series } from './filters.ts';

/** A constant-velocity Kalman filter, then the Rauch–Tung–Striebel pass back. For a series without gaps. */
export function kalmanSmooth<T extends Series>(values: T, processNoise: number, measurementNoise: number): T {
  const out = values.slice() as T;
  const { length } = values;
  if (length < 2 || measurementNoise <= 0) return out;
  // Position, velocity, and their covariance [[pp, pv], [pv, vv]], after each measurement.
  const [xs, vs, pps, pvs, vvs] = Array.from({ length: 5 }, () => new Float64Array(length));
  const predicted = (i: number) => ({
    pp: pps[i] + 2 * pvs[i] + vvs[i] + processNoise / 4,
    pv: pvs[i] + vvs[i] + processNoise / 2,
    vv: vvs[i] + processNoise,
  });
  [xs[0], pps[0], vvs[0]] = [values[0], measurementNoise, 1e6 * measurementNoise];
  for (let i = 1; i < length; i++) {
    const { pp, pv, vv } = predicted(i - 1);
    const surprise = values[i] - xs[i - 1] - vs[i - 1];
    const spread = pp + measurementNoise;
    xs[i] = xs[i - 1] + vs[i - 1] + (pp / spread) * surprise;
    vs[i] = vs[i - 1] + (pv / spread) * surprise;
    pps[i] = (pp * measurementNoise) / spread;
    pvs[i] = (pv * measurementNoise) / spread;
    vvs[i] = vv - (pv * pv) / spread;
  }
  for (let i = length - 2; i >= 0; i--) {
    const { pp, pv, vv } = predicted(i);
    const [dx, dv] = [xs[i + 1] - xs[i] - vs[i], vs[i + 1] - vs[i]];
    const determinant = pp * vv - pv * pv;
    const [a, b] = [(vv * dx - pv * dv) / determinant, (pp * dv - pv * dx) / determinant];
    xs[i] += (pps[i] + pvs[i]) * a + pvs[i] * b;
    vs[i] += (pvs[i] + vvs[i]) * a + vvs[i] * b;
  }
  out.set(xs);
  return out;
}
