/** Trees in flat arrays, one entry for each node. A tree's nodes are together, and children follow their parents. */
export interface TreeEnsemble {
  kind: 'trees';
  /** What the bias and the leaves add up to: log-odds (boosting) or the share of votes (a forest). */
  output: 'margin' | 'vote';
  bias: number;
  roots: Int32Array;
  /** -1 in a leaf. */
  column: Int32Array;
  /** Values above it go right. */
  threshold: Float32Array;
  /** The right child is the next node. A leaf points to itself. */
  left: Int32Array;
  missingRight: Uint8Array;
  /** 0 except in leaves. */
  value: Float32Array;
  /** How much of the training data reached the node. */
  cover: Float32Array;
}

/** A forest's vote is held this far from 0 and 1 before it becomes log-odds. */
export const VOTE_CLIP = 1e-3;

export class EnsembleBuilder {
  private readonly roots: number[] = [];
  private readonly column: number[] = [];
  private readonly threshold: number[] = [];
  private readonly left: number[] = [];
  private readonly missingRight: number[] = [];
  private readonly value: number[] = [];
  private readonly cover: number[] = [];

  addRoot(): number {
    this.roots.push(this.addNode());
    return this.left.length - 1;
  }

  /** Returns the left child. */
  split(node: number, column: number, threshold: number, missingRight: number): number {
    this.column[node] = column;
    this.threshold[node] = threshold;
    this.missingRight[node] = missingRight;
    this.left[node] = this.addNode();
    this.addNode();
    return this.left[node];
  }

  setLeaf(node: number, value: number, cover: number): void {
    this.value[node] = value;
    this.cover[node] = cover;
  }

  build(output: TreeEnsemble['output'], bias: number, trees = this.roots.length): TreeEnsemble {
    const end = this.roots[trees] ?? this.left.length;
    const { left, cover } = this;
    for (let node = end - 1; node >= 0; node--) {
      if (left[node] !== node) cover[node] = cover[left[node]] + cover[left[node] + 1];
    }
    return {
      kind: 'trees',
      output,
      bias: Math.fround(bias),
      roots: new Int32Array(this.roots.slice(0, trees)),
      column: new Int32Array(this.column.slice(0, end)),
      threshold: new Float32Array(this.threshold.slice(0, end)),
      left: new Int32Array(left.slice(0, end)),
      missingRight: new Uint8Array(this.missingRight.slice(0, end)),
      value: new Float32Array(this.value.slice(0, end)),
      cover: new Float32Array(cover.slice(0, end)),
    };
  }

  private addNode(): number {
    this.column.push(-1);
    this.threshold.push(0);
    this.missingRight.push(0);
    this.value.push(0);
    this.cover.push(0);
    return this.left.push(this.left.length) - 1;
  }
}

/** One ensemble whose output is the weighted sum of the outputs of several of one kind. */
export function mergeEnsembles(list: readonly TreeEnsemble[], weights: readonly number[]): TreeEnsemble {
  const nodes = list.reduce((sum, { left }) => sum + left.length, 0);
  const merged: TreeEnsemble = {
    kind: 'trees',
    output: list[0].output,
    bias: Math.fround(list.reduce((sum, { bias }, i) => sum + bias * weights[i], 0)),
    roots: new Int32Array(list.reduce((sum, { roots }) => sum + roots.length, 0)),
    column: new Int32Array(nodes),
    threshold: new Float32Array(nodes),
    left: new Int32Array(nodes),
    missingRight: new Uint8Array(nodes),
    value: new Float32Array(nodes),
    cover: new Float32Array(nodes),
  };
  let first = 0;
  let tree = 0;
  list.forEach((trees, i) => {
    for (const root of trees.roots) merged.roots[tree++] = first + root;
    for (const field of ['column', 'threshold', 'missingRight', 'cover'] as const)
      merged[field].set(trees[field], first);
    for (let node = 0; node < trees.left.length; node++) {
      merged.left[first + node] = first + trees.left[node];
      merged.value[first + node] = weights[i] * trees.value[node];
    }
    first += trees.left.length;
  });
  return merged;
}

/** The most splits on any way from a root to a leaf. */
export function depthOf({ left }: TreeEnsemble): number {
  const depths = new Int32Array(left.length);
  let deepest = 0;
  left.forEach((child, node) => {
    if (child !== node) deepest = Math.max(deepest, (depths[child] = depths[child + 1] = depths[node] + 1));
  });
  return deepest;
}
