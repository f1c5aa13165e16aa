// WebGPU has no tree operator, so all rows take one step down all trees at a time, with Gather.
import { TensorProto_DataType as DataType } from 'onnx-buf';
import { VALUE_LIMIT } from '../../core/learn/learner.ts';
import { depthOf, type TreeEnsemble, VOTE_CLIP } from '../../core/learn/trees/ensemble.ts';
import { type GraphBuilder, INPUT, type TensorReader } from './graph.ts';

const MISSING_STAND_IN = 2 * VALUE_LIMIT;
/** Nothing is above it, so a row that has reached a leaf stays there. */
const LEAF_THRESHOLD = 4 * VALUE_LIMIT;

/** The features twice: with missing values below every threshold, then above. A split reads the copy it needs. */
export function addRoutedFeatures(g: GraphBuilder): string {
  const present = g.isPresent(INPUT);
  const copies = [-MISSING_STAND_IN, MISSING_STAND_IN].map((standIn) =>
    g.op('Where', [present, INPUT, g.scalar(standIn)]),
  );
  return g.op('Concat', copies, { axis: 1 });
}

export function addTrees(
  g: GraphBuilder,
  trees: TreeEnsemble,
  routed: string,
  columns: number,
  prefix: string,
): string {
  const { roots, column } = trees;
  const nodes = column.length;
  const slots = column.map((index, node) => Math.max(0, index) + columns * trees.missingRight[node]);
  const thresholds = trees.threshold.map((threshold, node) => (column[node] < 0 ? LEAF_THRESHOLD : threshold));
  // Covers ride behind the values, since runtimes warn of a tensor that no step reads.
  const valuesAndCovers = new Float32Array(2 * nodes);
  valuesAndCovers.set(trees.value);
  valuesAndCovers.set(trees.cover, nodes);
  const slot = g.tensor(slots, [nodes], `${prefix}slot`);
  const threshold = g.tensor(thresholds, [nodes], `${prefix}threshold`);
  const left = g.tensor(trees.left, [nodes], `${prefix}left`);

  let at = g.tensor(roots, [roots.length], `${prefix}roots`);
  for (let level = 0, depth = Math.max(1, depthOf(trees)); level < depth; level++) {
    const value = g.op(level === 0 ? 'Gather' : 'GatherElements', [routed, g.op('Gather', [slot, at])], { axis: 1 });
    const goesRight = g.op('Greater', [value, g.op('Gather', [threshold, at])]);
    at = g.op('Add', [g.op('Gather', [left, at]), g.op('Cast', [goesRight], { to: DataType.INT32 })]);
  }
  const leaves = g.op('Gather', [g.tensor(valuesAndCovers, [2 * nodes], `${prefix}valuesAndCovers`), at]);
  const sum = g.op('Add', [g.sumRows(leaves, roots.length), g.scalar(trees.bias, `${prefix}bias`)]);
  return trees.output === 'vote' ? g.clippedLogit(sum, VOTE_CLIP) : sum;
}

export function readTrees(tensors: TensorReader, output: TreeEnsemble['output'], columns: number): TreeEnsemble {
  const roots = tensors.integers('roots');
  const left = tensors.integers('left');
  const nodes = left.length;
  const slots = tensors.integers('slot', nodes);
  const valuesAndCovers = tensors.floats('valuesAndCovers', 2 * nodes);
  roots.forEach((root, tree) => {
    const end = roots[tree + 1] ?? nodes;
    let sound = root >= 0 && root < end;
    for (let node = root; sound && node < end; node++) {
      const childrenFollow = left[node] === node || (left[node] > node && left[node] + 1 < end);
      sound = childrenFollow && slots[node] >= 0 && slots[node] < 2 * columns;
    }
    if (!sound) throw new Error(`tree ${tree} is malformed`);
  });
  return {
    kind: 'trees',
    output,
    bias: tensors.floats('bias', 1)[0],
    roots,
    column: slots.map((slot, node) => (left[node] === node ? -1 : slot % columns)),
    threshold: tensors.floats('threshold', nodes).map((threshold, node) => (left[node] === node ? 0 : threshold)),
    left,
    missingRight: new Uint8Array(slots.map((slot) => (slot < columns ? 0 : 1))),
    value: valuesAndCovers.slice(0, nodes),
    cover: valuesAndCovers.slice(nodes),
  };
}
