// One vector against many, in AssemblyScript. After an edit, run `node scripts/kernels.mjs`.
// Pointers are offsets into a memory that panel.ts lays out. A block holds 16 rows, column after column.

export function products(vector: usize, width: u32, blocks: usize, blockCount: u32, out: usize): void {
  for (let block: u32 = 0; block < blockCount; block++, out += 64) {
    let a = f32x4.splat(0), b = a, c = a, d = a;
    for (let column: u32 = 0; column < width; column++, blocks += 64) {
      const x = v128.load32_splat(vector + (column << 2));
      a = f32x4.add(a, f32x4.mul(x, v128.load(blocks)));
      b = f32x4.add(b, f32x4.mul(x, v128.load(blocks, 16)));
      c = f32x4.add(c, f32x4.mul(x, v128.load(blocks, 32)));
      d = f32x4.add(d, f32x4.mul(x, v128.load(blocks, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

export function squaredDistances(vector: usize, width: u32, blocks: usize, blockCount: u32, out: usize): void {
  for (let block: u32 = 0; block < blockCount; block++, out += 64) {
    let a = f32x4.splat(0), b = a, c = a, d = a;
    for (let column: u32 = 0; column < width; column++, blocks += 64) {
      const x = v128.load32_splat(vector + (column << 2));
      const p = f32x4.sub(x, v128.load(blocks));
      const q = f32x4.sub(x, v128.load(blocks, 16));
      const r = f32x4.sub(x, v128.load(blocks, 32));
      const s = f32x4.sub(x, v128.load(blocks, 48));
      a = f32x4.add(a, f32x4.mul(p, p));
      b = f32x4.add(b, f32x4.mul(q, q));
      c = f32x4.add(c, f32x4.mul(r, r));
      d = f32x4.add(d, f32x4.mul(s, s));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}
