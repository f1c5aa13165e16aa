/** One number per frame of a timeline; missing is NaN. */
export type Series = Float32Array;

/** A point or a direction in each frame: a series per axis. */
export type Vectors = Series[];

// Each operation has its own loop: one loop that called a function per frame would be several times slower.

export function difference(a: Series, b: Series): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
  return out;
}

export function scaled(a: Series, factor: number, shift = 0): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] * factor + shift;
  return out;
}

export function absolute(a: Series): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(a[i]);
  return out;
}

/** The mean of those that are not missing. */
export function meanOf(all: Series[]): Series {
  const out = new Float32Array(all[0].length);
  const counts = new Uint8Array(out.length);
  for (const a of all) {
    for (let i = 0; i < out.length; i++) {
      if (Number.isNaN(a[i])) continue;
      out[i] += a[i];
      counts[i]++;
    }
  }
  for (let i = 0; i < out.length; i++) out[i] /= counts[i];
  return out;
}

/** The least of those that are not missing, and which of them it is (-1 for none). */
export function leastOf(all: Series[], length: number): { values: Series; which: Int16Array } {
  const values = new Float32Array(length).fill(NaN);
  const which = new Int16Array(length).fill(-1);
  all.forEach((a, index) => {
    for (let i = 0; i < length; i++) {
      if (a[i] >= values[i] || Number.isNaN(a[i])) continue;
      values[i] = a[i];
      which[i] = index;
    }
  });
  return { values, which };
}

/** In each frame, the value of the series that `which` names. Only those that it names are asked for. */
export function choose(which: Int16Array, seriesAt: (index: number) => Series): Series {
  const out = new Float32Array(which.length).fill(NaN);
  const known: Series[] = [];
  for (let i = 0; i < out.length; i++) if (which[i] >= 0) out[i] = (known[which[i]] ??= seriesAt(which[i]))[i];
  return out;
}

/** Change per second, from `lag` frames before to `lag` frames after. */
export function rate(a: Series, lag: number, fps: number): Series {
  const out = new Float32Array(a.length).fill(NaN);
  const factor = fps / (2 * lag);
  for (let i = lag; i < out.length - lag; i++) out[i] = (a[i + lag] - a[i - lag]) * factor;
  return out;
}

/** The value `by` frames later. */
export function shifted(a: Series, by: number): Series {
  const out = new Float32Array(a.length).fill(NaN);
  out.set(by >= 0 ? a.subarray(by) : a.subarray(0, by), Math.max(0, -by));
  return out;
}

export const between = (from: Vectors, to: Vectors): Vectors => to.map((axis, i) => difference(axis, from[i]));

export function norm([x, y, z]: Vectors): Series {
  const out = new Float32Array(x.length);
  if (z) for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
  else for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i]);
  return out;
}

export function distance([ax, ay, az]: Vectors, [bx, by, bz]: Vectors): Series {
  const out = new Float32Array(ax.length);
  for (let i = 0; i < out.length; i++) {
    const x = ax[i] - bx[i];
    const y = ay[i] - by[i];
    const z = az && bz ? az[i] - bz[i] : 0;
    out[i] = Math.sqrt(x * x + y * y + z * z);
  }
  return out;
}

/** The direction on the ground, of length 1. */
export function direction([x, y]: Vectors): Vectors {
  const length = norm([x, y]);
  return [x, y].map((axis) => {
    const out = new Float32Array(axis.length);
    for (let i = 0; i < out.length; i++) out[i] = axis[i] / length[i];
    return out;
  });
}

/** The part of a vector that lies along a direction on the ground. */
export function along([x, y]: Vectors, [ux, uy]: Vectors): Series {
  const out = new Float32Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = x[i] * ux[i] + y[i] * uy[i];
  return out;
}

/** The part of a vector that lies to the right of a direction, seen from above with y running down. */
export function across([x, y]: Vectors, [ux, uy]: Vectors): Series {
  const out = new Float32Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = y[i] * ux[i] - x[i] * uy[i];
  return out;
}

/**
 * The turn to the right from one direction to another, in radians, to within 0.005. Math.atan2 is slower, and its
 * last digits differ between engines, which would give the app and the command line different models.
 */
export function angle([ax, ay]: Vectors, [bx, by]: Vectors): Series {
  const out = new Float32Array(ax.length);
  for (let i = 0; i < out.length; i++) {
    const cos = ax[i] * bx[i] + ay[i] * by[i];
    const sin = ax[i] * by[i] - ay[i] * bx[i];
    const size = Math.abs(sin);
    const ratio = (Math.abs(cos) - size) / (Math.abs(cos) + size);
    const acute = Math.PI / 4 + (0.1905 * ratio * ratio - 0.9724) * ratio;
    const turn = cos < 0 ? Math.PI - acute : acute;
    out[i] = sin < 0 ? -turn : turn;
  }
  return out;
}

/** In each frame the smaller, or else the one that is not missing. */
export function lesser(a: Series, b: Series): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] < b[i] || Number.isNaN(b[i]) ? a[i] : b[i];
  return out;
}

export function greater(a: Series, b: Series): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] > b[i] || Number.isNaN(b[i]) ? a[i] : b[i];
  return out;
}

/** The square root, which keeps a tracker's rare leaps from swamping the mean of a speed. */
export function root(a: Series): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i]);
  return out;
}

/** 1 at a distance of nothing, a half at `scale`, and soon nearly 0. */
export function closeness(a: Series, scale: number): Series {
  const out = new Float32Array(a.length);
  for (let i = 0; i < out.length; i++) {
    const square = (a[i] * a[i]) / (scale * scale);
    out[i] = 1 / (1 + square * square);
  }
  return out;
}

/** Draws a straight line across each gap of up to `maxGap` frames. */
export function bridged(a: Series, maxGap: number): Series {
  const out = a.slice();
  for (let i = 0, seen = -Infinity; i < out.length; i++) {
    if (Number.isNaN(a[i])) continue;
    if (i - seen > 1 && i - seen <= maxGap + 1)
      for (let gap = seen + 1; gap < i; gap++) out[gap] = a[seen] + ((a[i] - a[seen]) * (gap - seen)) / (i - seen);
    seen = i;
  }
  return out;
}
