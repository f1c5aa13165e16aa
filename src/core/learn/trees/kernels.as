// The inner loops of the tree learners, in AssemblyScript. After an edit, run `node scripts/kernels.mjs`.
// Pointers are offsets into a memory that the caller lays out (workspace.ts).
//
// A code is a value's bin as a byte; 0 is missing. A block holds the codes of 8 columns, 8 bytes to a row.
// A pair is a row's hessian and gradient as two 32-bit integers, so one 64-bit addition sums both, exactly.
// A block's histogram holds 8 pairs (64 bytes) for each bin.

const VALUE_LIMIT: f32 = 1267650600228229401496703205376.0;

/** Sorts the present values among every `step`th of `rows` into `sorted`, and returns how many there are. */
export function sortSample(values: usize, rows: u32, step: u32, sorted: usize, spare: usize, counts: usize): u32 {
  memory.fill(counts, 0, 4096);
  let end: usize = 0;
  for (let row: u32 = 0; row < rows; row += step) {
    const value = load<f32>(values + (row << 2));
    if (!(abs(value) < VALUE_LIMIT)) continue;
    const bits = reinterpret<i32>(value);
    const key = <u32>(bits ^ ((bits >> 31) | i32.MIN_VALUE));
    store<u32>(sorted + end, key);
    end += 4;
    for (let digit: u32 = 0; digit < 4; digit++) {
      const count = counts + (digit << 10) + (((key >> (digit << 3)) & 255) << 2);
      store<u32>(count, load<u32>(count) + 4);
    }
  }
  for (let digit: u32 = 0; digit < 4; digit++) {
    const from = digit & 1 ? spare : sorted;
    const places = counts + (digit << 10);
    let place = digit & 1 ? sorted : spare;
    for (let at = places; at < places + 1024; at += 4) {
      const size = load<u32>(at);
      store<u32>(at, place);
      place += size;
    }
    for (let at = from; at < from + end; at += 4) {
      const key = load<u32>(at);
      const slot = places + (((key >> (digit << 3)) & 255) << 2);
      const to = load<u32>(slot);
      store<u32>(to, key);
      store<u32>(slot, to + 4);
    }
  }
  for (let at = sorted; at < sorted + end; at += 4) {
    const key = load<i32>(at);
    store<i32>(at, key ^ ((~key >> 31) | i32.MIN_VALUE));
  }
  return <u32>(end >> 2);
}

/** Missing values become the lowest of all. */
@inline function loadPresent(at: usize): v128 {
  const values = v128.load(at);
  return v128.bitselect(values, f32x4.splat(-Infinity), f32x4.lt(f32x4.abs(values), f32x4.splat(VALUE_LIMIT)));
}

/** Writes how many of the ascending `edges` lie below each value, in tiles of 64 rows that are `tileStride` apart. */
export function encode(values: usize, rows: u32, edges: usize, edgeCount: u32, codes: usize, tileStride: u32): void {
  // Long lists are searched in two steps: every 16th edge for all values at once, then the rest by halves.
  const coarse = edgeCount > 64;
  for (let row: u32 = 0; row < rows; row += 16) {
    const from = values + (row << 2);
    const to = codes + (row >> 6) * tileStride + (row & 63);
    const a = loadPresent(from), b = loadPresent(from + 16), c = loadPresent(from + 32), d = loadPresent(from + 48);
    let belowA = i32x4.splat(0), belowB = belowA, belowC = belowA, belowD = belowA;
    const step: u32 = coarse ? 64 : 4;
    for (let at = edges + step - 4; at < edges + (edgeCount << 2); at += step) {
      const edge = v128.load32_splat(at);
      belowA = i32x4.sub(belowA, f32x4.lt(edge, a));
      belowB = i32x4.sub(belowB, f32x4.lt(edge, b));
      belowC = i32x4.sub(belowC, f32x4.lt(edge, c));
      belowD = i32x4.sub(belowD, f32x4.lt(edge, d));
    }
    v128.store(to, i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(belowA, belowB), i16x8.narrow_i32x4_s(belowC, belowD)));
    if (!coarse) continue;
    for (let i: u32 = 0; i < 16; i++) {
      const value = load<f32>(from + (i << 2));
      let at = edges + (<u32>load<u8>(to + i) << 6);
      at += <u32>(load<f32>(at, 28) < value) << 5;
      at += <u32>(load<f32>(at, 12) < value) << 4;
      at += <u32>(load<f32>(at, 4) < value) << 3;
      at += <u32>(load<f32>(at) < value) << 2;
      store<u8>(to + i, select<u32>(<u32>(at - edges) >> 2, 0, value < VALUE_LIMIT));
    }
  }
}

@inline function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

@inline function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Turns 8 columns of `rows` codes (a multiple of 16) into a block. */
export function packBlock(columns: usize, rows: u32, block: usize): void {
  for (let at = columns; at < columns + rows; at += 16, block += 64 * 2) {
    const c0 = v128.load(at), c1 = v128.load(at + rows), c2 = v128.load(at + 2 * rows), c3 = v128.load(at + 3 * rows);
    const c4 = v128.load(at + 4 * rows), c5 = v128.load(at + 5 * rows);
    const c6 = v128.load(at + 6 * rows), c7 = v128.load(at + 7 * rows);
    zipRows(zipLow(c0, c4), zipLow(c1, c5), zipLow(c2, c6), zipLow(c3, c7), block);
    zipRows(zipHigh(c0, c4), zipHigh(c1, c5), zipHigh(c2, c6), zipHigh(c3, c7), block + 64);
  }
}

@inline function zipRows(a: v128, b: v128, c: v128, d: v128, to: usize): void {
  const evenLow = zipLow(a, c), oddLow = zipLow(b, d), evenHigh = zipHigh(a, c), oddHigh = zipHigh(b, d);
  v128.store(to, zipLow(evenLow, oddLow));
  v128.store(to, zipHigh(evenLow, oddLow), 16);
  v128.store(to, zipLow(evenHigh, oddHigh), 32);
  v128.store(to, zipHigh(evenHigh, oddHigh), 48);
}

/** Moves the rows that go left to the front, keeping their order, and returns their number. */
export function partition(rows: usize, count: u32, codes: usize, bin: u32, missingRight: u32, spare: usize): u32 {
  let left = rows, right = spare;
  for (let at = rows; at < rows + (count << 2); at += 4) {
    const row = load<u32>(at);
    // Subtracting 1 wraps the missing code round to 255.
    const step = <u32>(((<u32>load<u8>(codes + (row << 3)) - missingRight) & 255) > bin - missingRight) << 2;
    store<u32>(left, row);
    store<u32>(right, row);
    left += 4 - step;
    right += step;
  }
  memory.copy(left, spare, right - spare);
  return <u32>(left - rows) >> 2;
}

/** Sums the pairs of `rows` into the histogram of one block. */
export function accumulate(block: usize, rows: usize, count: u32, pairs: usize, histogram: usize, bins: u32): void {
  memory.fill(histogram, 0, bins << 6);
  for (let at = rows; at < rows + (count << 2); at += 4) {
    const offset = load<u32>(at) << 3;
    const pair = load<i64>(pairs + offset);
    const codes = block + offset;
    let bin = histogram + (<u32>load<u8>(codes, 0) << 6);
    store<i64>(bin, load<i64>(bin, 0) + pair, 0);
    bin = histogram + (<u32>load<u8>(codes, 1) << 6);
    store<i64>(bin, load<i64>(bin, 8) + pair, 8);
    bin = histogram + (<u32>load<u8>(codes, 2) << 6);
    store<i64>(bin, load<i64>(bin, 16) + pair, 16);
    bin = histogram + (<u32>load<u8>(codes, 3) << 6);
    store<i64>(bin, load<i64>(bin, 24) + pair, 24);
    bin = histogram + (<u32>load<u8>(codes, 4) << 6);
    store<i64>(bin, load<i64>(bin, 32) + pair, 32);
    bin = histogram + (<u32>load<u8>(codes, 5) << 6);
    store<i64>(bin, load<i64>(bin, 40) + pair, 40);
    bin = histogram + (<u32>load<u8>(codes, 6) << 6);
    store<i64>(bin, load<i64>(bin, 48) + pair, 48);
    bin = histogram + (<u32>load<u8>(codes, 7) << 6);
    store<i64>(bin, load<i64>(bin, 56) + pair, 56);
  }
}

/** Takes a child's histogram from its parent's, which leaves the sibling's. */
export function subtract(parent: usize, child: usize, bins: u32): void {
  for (const end = parent + (bins << 6); parent < end; parent += 32, child += 32) {
    v128.store(parent, i32x4.sub(v128.load(parent), v128.load(child)));
    v128.store(parent, i32x4.sub(v128.load(parent, 16), v128.load(child, 16)), 16);
  }
}

/**
 * Finds the best split of each of a block's columns, four at a time. Writes 8 scores (0 where there is no split)
 * and 8 choices: the last bin that goes left, plus 256 if missing values go right.
 */
export function scan(
  histogram: usize, bins: u32, gradient: i32, hessian: i32, l2: f32, least: i32, scores: usize, choices: usize,
): void {
  const allG = f32x4.splat(<f32>gradient), allH = i32x4.splat(hessian);
  const ridge = f32x4.splat(l2), tooLight = i32x4.splat(least - 1);
  for (let half: u32 = 0; half < 2; half++) {
    const first = histogram + (half << 5);
    const directions: u32 = v128.any_true(v128.or(v128.load(first), v128.load(first, 16))) ? 2 : 1;
    let best = f32x4.splat(0), choice = i32x4.splat(0);
    for (let missingRight: u32 = 0; missingRight < directions; missingRight++) {
      let low = i32x4.splat(0), high = low;
      for (let bin = missingRight; bin < bins - 1; bin++) {
        low = i32x4.add(low, v128.load(first + (bin << 6)));
        high = i32x4.add(high, v128.load(first + (bin << 6), 16));
        const leftH = v128.shuffle<i32>(low, high, 0, 2, 4, 6), rightH = i32x4.sub(allH, leftH);
        const leftG = f32x4.convert_i32x4_s(v128.shuffle<i32>(low, high, 1, 3, 5, 7)), rightG = f32x4.sub(allG, leftG);
        const score = f32x4.add(
          f32x4.div(f32x4.mul(leftG, leftG), f32x4.add(f32x4.convert_i32x4_s(leftH), ridge)),
          f32x4.div(f32x4.mul(rightG, rightG), f32x4.add(f32x4.convert_i32x4_s(rightH), ridge)),
        );
        // Floats that are not negative order as their bits do, and integer comparisons are quicker.
        const allowed = v128.and(score, i32x4.gt_s(i32x4.min_s(leftH, rightH), tooLight));
        choice = i32x4.max_s(choice, v128.and(i32x4.splat(bin + (missingRight << 8)), i32x4.gt_s(allowed, best)));
        best = i32x4.max_s(best, allowed);
      }
    }
    v128.store(scores + (half << 4), best);
    v128.store(choices + (half << 4), choice);
  }
}

// For prediction a node is 16 bytes: where its codes start in a tile, its left child's number within the tree
// (0 in a leaf), its value, the last code that goes left, and 1 if missing values go right.

@inline function descend(at: v128, node: v128, left: v128, codes: v128, shift: v128, last: v128): v128 {
  const child = i8x16.sub(left, i8x16.gt_s(i8x16.sub(codes, shift), last));
  return i8x16.max_u(at, v128.and(child, i8x16.eq(at, node)));
}

/** Adds every tree's leaf to the 64 sums of one tile. `roots` has one more entry than there are trees. */
export function addLeaves(tile: usize, nodes: usize, roots: usize, trees: u32, sums: usize, spare: usize): void {
  for (let tree: u32 = 0; tree < trees; tree++) {
    const first = load<u32>(roots + (tree << 2)), size = load<u32>(roots + (tree << 2), 4) - first;
    const root = nodes + (first << 4);
    if (size > 256) {
      walkTree(tile, root, sums);
      continue;
    }
    // In a small tree it is quicker to put every question to all rows. Children come after their parents.
    let a = i8x16.splat(0), b = a, c = a, d = a;
    for (let index: u32 = 0; index < size; index++) {
      const node = root + (index << 4);
      if (load<u32>(node, 4) == 0) continue;
      const codes = tile + load<u32>(node), self = i8x16.splat(<i8>index), left = v128.load8_splat(node, 4);
      const shift = v128.xor(v128.load8_splat(node, 13), i8x16.splat(-128));
      const last = i8x16.sub(v128.load8_splat(node, 12), shift);
      a = descend(a, self, left, v128.load(codes), shift, last);
      b = descend(b, self, left, v128.load(codes, 16), shift, last);
      c = descend(c, self, left, v128.load(codes, 32), shift, last);
      d = descend(d, self, left, v128.load(codes, 48), shift, last);
    }
    v128.store(spare, a);
    v128.store(spare, b, 16);
    v128.store(spare, c, 32);
    v128.store(spare, d, 48);
    for (let row: u32 = 0; row < 64; row++) {
      const sum = sums + (row << 3);
      store<f64>(sum, load<f64>(sum) + load<f32>(root + (<u32>load<u8>(spare + row) << 4), 8));
    }
  }
}

function walkTree(tile: usize, root: usize, sums: usize): void {
  for (let row: u32 = 0; row < 64; row++) {
    let node = root;
    for (let left = load<u32>(node, 4); left != 0; left = load<u32>(node, 4)) {
      const shift = <u32>load<u8>(node, 13);
      const code = (<u32>load<u8>(tile + load<u32>(node) + row) - shift) & 255;
      node = root + ((left + <u32>(code > <u32>load<u8>(node, 12) - shift)) << 4);
    }
    store<f64>(sums + (row << 3), load<f64>(sums + (row << 3)) + load<f32>(node, 8));
  }
}

@inline function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** A network's layer, relu(x @ weights + bias), two rows at a time. The bias is the first row of `weights`. */
export function dense(x: usize, rows: u32, inputs: u32, stride: u32, weights: usize, width: u32, out: usize): void {
  const zero = f32x4.splat(0), rowBytes = width << 2;
  for (let column: u32 = 0; column < rowBytes; column += 64) {
    for (let row: u32 = 0; row < rows; row += 2) {
      let w = weights + column;
      let a0 = v128.load(w), a1 = v128.load(w, 16), a2 = v128.load(w, 32), a3 = v128.load(w, 48);
      let b0 = a0, b1 = a1, b2 = a2, b3 = a3;
      for (let at = x + ((row * stride) << 2), end = at + (inputs << 2); at < end; at += 4) {
        w += rowBytes;
        const a = v128.load32_splat(at), b = v128.load32_splat(at + (stride << 2));
        const w0 = v128.load(w), w1 = v128.load(w, 16), w2 = v128.load(w, 32), w3 = v128.load(w, 48);
        a0 = addProduct(a0, a, w0); b0 = addProduct(b0, b, w0);
        a1 = addProduct(a1, a, w1); b1 = addProduct(b1, b, w1);
        a2 = addProduct(a2, a, w2); b2 = addProduct(b2, b, w2);
        a3 = addProduct(a3, a, w3); b3 = addProduct(b3, b, w3);
      }
      const first = out + row * rowBytes + column, second = first + rowBytes;
      v128.store(first, f32x4.pmax(a0, zero));
      v128.store(first, f32x4.pmax(a1, zero), 16);
      v128.store(first, f32x4.pmax(a2, zero), 32);
      v128.store(first, f32x4.pmax(a3, zero), 48);
      v128.store(second, f32x4.pmax(b0, zero));
      v128.store(second, f32x4.pmax(b1, zero), 16);
      v128.store(second, f32x4.pmax(b2, zero), 32);
      v128.store(second, f32x4.pmax(b3, zero), 48);
    }
  }
}
