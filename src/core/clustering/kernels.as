// The inner loops of k-means, in AssemblyScript. After an edit, run `node scripts/kernels.mjs`.
// Pointers are offsets into a memory that the caller lays out (space.ts). A vector takes `size` bytes, a multiple of 16.

// @ts-ignore: decorator
@inline
function total(sums: v128): f32 {
  return (
    f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1) + f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3)
  );
}

/** Each row's dot product with each center, row after row. Rows come in fours and centers in twos, to share loads. */
export function products(rows: usize, rowCount: u32, centers: usize, centerCount: u32, size: usize, out: usize): void {
  const line: usize = centerCount << 2;
  for (let row: u32 = 0; row < rowCount; row += 4) {
    const a = rows + row * size;
    const b = a + size;
    const c = b + size;
    const d = c + size;
    for (let center: u32 = 0; center < centerCount; center += 2) {
      const first = centers + center * size;
      const second = first + size;
      let a0 = f32x4.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
      let at: usize = 0;
      do {
        const p = v128.load(first + at);
        const q = v128.load(second + at);
        let x = v128.load(a + at);
        a0 = f32x4.add(a0, f32x4.mul(x, p));
        a1 = f32x4.add(a1, f32x4.mul(x, q));
        x = v128.load(b + at);
        b0 = f32x4.add(b0, f32x4.mul(x, p));
        b1 = f32x4.add(b1, f32x4.mul(x, q));
        x = v128.load(c + at);
        c0 = f32x4.add(c0, f32x4.mul(x, p));
        c1 = f32x4.add(c1, f32x4.mul(x, q));
        x = v128.load(d + at);
        d0 = f32x4.add(d0, f32x4.mul(x, p));
        d1 = f32x4.add(d1, f32x4.mul(x, q));
        at += 16;
      } while (at < size);
      const to = out + row * line + (center << 2);
      store<f32>(to, total(a0));
      store<f32>(to, total(a1), 4);
      store<f32>(to + line, total(b0));
      store<f32>(to + line, total(b1), 4);
      store<f32>(to + 2 * line, total(c0));
      store<f32>(to + 2 * line, total(c1), 4);
      store<f32>(to + 3 * line, total(d0));
      store<f32>(to + 3 * line, total(d1), 4);
    }
  }
}

export function squaredDistance(a: usize, b: usize, size: usize): f32 {
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < size; at += 16) {
    const gap = f32x4.sub(v128.load(a + at), v128.load(b + at));
    sums = f32x4.add(sums, f32x4.mul(gap, gap));
  }
  return total(sums);
}

/** Sets `target` to `kept` times itself plus `added` times `source`. */
export function blend(target: usize, kept: f32, source: usize, added: f32, size: usize): void {
  const own = f32x4.splat(kept);
  const other = f32x4.splat(added);
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(target + at, f32x4.add(f32x4.mul(own, v128.load(target + at)), f32x4.mul(other, v128.load(source + at))));
  }
}
