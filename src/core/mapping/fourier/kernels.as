// Convolution by Fourier transforms, in AssemblyScript. After an edit, run `node scripts/kernels.mjs`.
// Two transforms run side by side, one in each lane: a point is 32 bytes, two real parts and then two imaginary.
// Sizes are powers of 4. Spectra stay in digit-reversed order, which a product does not mind, so nothing is reordered.
// The twiddles of size n start at byte 4n of memory: for each j < n/4, cos and sin of -2πjk/n for k = 1, 2 and 3.

// @ts-ignore: decorator
@inline
function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load64_splat(twiddle), sin = v128.load64_splat(twiddle, 8);
  v128.store(at, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
  v128.store(at, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)), 16);
}

/** In place, by decimation in frequency. */
export function forward(data: usize, size: usize): void {
  const quarter = size << 3;
  for (let a = data, twiddle = size << 2; a < data + quarter; a += 32, twiddle += 48) {
    const b = a + quarter, c = b + quarter, d = c + quarter;
    const sumRe = f64x2.add(v128.load(a), v128.load(c)), sumIm = f64x2.add(v128.load(a, 16), v128.load(c, 16));
    const gapRe = f64x2.sub(v128.load(a), v128.load(c)), gapIm = f64x2.sub(v128.load(a, 16), v128.load(c, 16));
    const oddRe = f64x2.add(v128.load(b), v128.load(d)), oddIm = f64x2.add(v128.load(b, 16), v128.load(d, 16));
    const turnRe = f64x2.sub(v128.load(b, 16), v128.load(d, 16)), turnIm = f64x2.sub(v128.load(d), v128.load(b));
    v128.store(a, f64x2.add(sumRe, oddRe));
    v128.store(a, f64x2.add(sumIm, oddIm), 16);
    storeTurned(b, f64x2.add(gapRe, turnRe), f64x2.add(gapIm, turnIm), twiddle);
    storeTurned(c, f64x2.sub(sumRe, oddRe), f64x2.sub(sumIm, oddIm), twiddle + 16);
    storeTurned(d, f64x2.sub(gapRe, turnRe), f64x2.sub(gapIm, turnIm), twiddle + 32);
  }
  if (size > 4) for (let part: usize = 0; part < 4; part++) forward(data + part * quarter, size >> 2);
}

/** The inverse butterfly of four points, stored `step` bytes apart. */
// @ts-ignore: decorator
@inline
function join(
  at: usize, step: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128, cRe: v128, cIm: v128, dRe: v128, dIm: v128,
): void {
  const sumRe = f64x2.add(aRe, cRe), sumIm = f64x2.add(aIm, cIm);
  const gapRe = f64x2.sub(aRe, cRe), gapIm = f64x2.sub(aIm, cIm);
  const oddRe = f64x2.add(bRe, dRe), oddIm = f64x2.add(bIm, dIm);
  const turnRe = f64x2.sub(dIm, bIm), turnIm = f64x2.sub(bRe, dRe);
  v128.store(at, f64x2.add(sumRe, oddRe));
  v128.store(at, f64x2.add(sumIm, oddIm), 16);
  v128.store(at + step, f64x2.add(gapRe, turnRe));
  v128.store(at + step, f64x2.add(gapIm, turnIm), 16);
  v128.store(at + 2 * step, f64x2.sub(sumRe, oddRe));
  v128.store(at + 2 * step, f64x2.sub(sumIm, oddIm), 16);
  v128.store(at + 3 * step, f64x2.sub(gapRe, turnRe));
  v128.store(at + 3 * step, f64x2.sub(gapIm, turnIm), 16);
}

// @ts-ignore: decorator
@inline
function productRe(a: usize, b: usize): v128 {
  return f64x2.sub(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
}

// @ts-ignore: decorator
@inline
function productIm(a: usize, b: usize): v128 {
  return f64x2.add(f64x2.mul(v128.load(a), v128.load(b, 16)), f64x2.mul(v128.load(a, 16), v128.load(b)));
}

// @ts-ignore: decorator
@inline
function unturnedRe(at: usize, twiddle: usize): v128 {
  return f64x2.add(
    f64x2.mul(v128.load(at), v128.load64_splat(twiddle)), f64x2.mul(v128.load(at, 16), v128.load64_splat(twiddle, 8)),
  );
}

// @ts-ignore: decorator
@inline
function unturnedIm(at: usize, twiddle: usize): v128 {
  return f64x2.sub(
    f64x2.mul(v128.load(at, 16), v128.load64_splat(twiddle)), f64x2.mul(v128.load(at), v128.load64_splat(twiddle, 8)),
  );
}

/** `size` times the inverse transform of two spectra's product. `size` is 16 or more. */
export function inverseOfProduct(first: usize, second: usize, size: usize, out: usize): void {
  const quarter = size << 3;
  for (let part: usize = 0; part < 4 * quarter; part += quarter) {
    const p = first + part, q = second + part;
    if (size > 16) inverseOfProduct(p, q, size >> 2, out + part);
    else {
      join(
        out + part, 32, productRe(p, q), productIm(p, q), productRe(p + 32, q + 32), productIm(p + 32, q + 32),
        productRe(p + 64, q + 64), productIm(p + 64, q + 64), productRe(p + 96, q + 96), productIm(p + 96, q + 96),
      );
    }
  }
  for (let a = out, twiddle = size << 2; a < out + quarter; a += 32, twiddle += 48) {
    const b = a + quarter, c = b + quarter, d = c + quarter;
    join(
      a, quarter, v128.load(a), v128.load(a, 16), unturnedRe(b, twiddle), unturnedIm(b, twiddle),
      unturnedRe(c, twiddle + 16), unturnedIm(c, twiddle + 16), unturnedRe(d, twiddle + 32), unturnedIm(d, twiddle + 32),
    );
  }
}

/** Writes each lane as real and imaginary parts in turn. Mode 1 squares them, and 2 also adds the lanes into `first`. */
export function separate(points: usize, count: usize, mode: i32, first: usize, second: usize): void {
  for (let at: usize = 0; at < count << 4; at += 16) {
    let re = v128.load(points + 2 * at), im = v128.load(points + 2 * at, 16);
    if (mode > 0) {
      re = f64x2.mul(re, re);
      im = f64x2.mul(im, im);
    }
    const low = v128.shuffle<f64>(re, im, 0, 2), high = v128.shuffle<f64>(re, im, 1, 3);
    if (mode == 2) v128.store(first + at, f64x2.add(low, high));
    else {
      v128.store(first + at, low);
      v128.store(second + at, high);
    }
  }
}
