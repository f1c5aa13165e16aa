/** Disjoint sets of the numbers below `count`. A group goes by one of its members. */
export class Groups {
  readonly sizes: Int32Array;
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.sizes = new Int32Array(count).fill(1);
    this.parents = this.sizes.map((_, member) => member);
  }

  find(member: number): number {
    const { parents } = this;
    for (; parents[member] !== member; member = parents[member]) parents[member] = parents[parents[member]];
    return member;
  }

  /** Joins two different groups, and returns the one that they become. */
  join(a: number, b: number): number {
    if (this.sizes[a] < this.sizes[b]) return this.join(b, a);
    this.parents[b] = a;
    this.sizes[a] += this.sizes[b];
    return a;
  }
}
