/** Keeps the `size` nearest of the rows offered to it, nearest first. Of equals, the earlier offer stays. */
export class Nearest {
  readonly rows: Int32Array;
  readonly squares: Float64Array;
  /** The squared distance that an offer must beat. */
  bound = Infinity;

  constructor(size: number) {
    this.rows = new Int32Array(size);
    this.squares = new Float64Array(size);
  }

  clear(): void {
    this.squares.fill(Infinity);
    this.bound = Infinity;
  }

  /** Only for a `square` below `bound`. */
  offer(row: number, square: number): void {
    const { rows, squares } = this;
    let at = rows.length - 1;
    for (; at > 0 && squares[at - 1] > square; at--) {
      squares[at] = squares[at - 1];
      rows[at] = rows[at - 1];
    }
    squares[at] = square;
    rows[at] = row;
    this.bound = squares[rows.length - 1];
  }
}
