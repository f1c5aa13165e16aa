import { roundUp } from '../../kernels.ts';
import { type ColumnSource, VALUE_LIMIT } from '../learner.ts';
import { type TreeEnsemble, VOTE_CLIP } from './ensemble.ts';
import { clippedLogit } from './portable-math.ts';
import { openWorkspace } from './workspace.ts';

/** Up to 255 of one column's thresholds: a byte then tells on which side of each a value lies. */
interface Lane {
  column: number;
  edges: number[];
}

const TILE = 64;
const NODE_BYTES = 16;

/** Deals the thresholds of all splits into lanes, and notes each node's lane and its place there. */
function planLanes(column: Int32Array, threshold: Float32Array) {
  const nodesByColumn = new Map<number, number[]>();
  column.forEach((index, node) => {
    if (index >= 0 && !nodesByColumn.get(index)?.push(node)) nodesByColumn.set(index, [node]);
  });
  const lanes: Lane[] = [];
  const laneOf = new Int32Array(column.length);
  const codeOf = new Uint8Array(column.length);
  for (const [index, nodes] of [...nodesByColumn].sort(([a], [b]) => a - b)) {
    let edges: number[] = [];
    for (const node of nodes.sort((a, b) => threshold[a] - threshold[b])) {
      if (edges.length === 0 || (edges.length === 255 && threshold[node] > edges[254])) {
        edges = [-VALUE_LIMIT];
        lanes.push({ column: index, edges });
      }
      if (threshold[node] > edges[edges.length - 1]) edges.push(threshold[node]);
      laneOf[node] = lanes.length - 1;
      codeOf[node] = edges.length - 1;
    }
  }
  return { lanes, laneOf, codeOf };
}

interface Plan {
  all: readonly TreeEnsemble[];
  lanes: Lane[];
  nodes: Uint8Array;
  /** Of every tree, and then the number of nodes. */
  roots: Int32Array;
}

/** By the first of the ensembles. */
const plans = new WeakMap<TreeEnsemble, Plan>();

/** The nodes as kernels.as reads them. Kept, since a long recording is scored in many parts. */
function planOf(all: readonly TreeEnsemble[]): Plan {
  const known = plans.get(all[0]);
  if (known?.all.length === all.length && known.all.every((trees, i) => trees === all[i])) return known;
  const firsts = all.reduce((sums, { left }, i) => [...sums, sums[i] + left.length], [0]);
  const count = firsts[all.length];
  const [columns, thresholds] = [new Int32Array(count), new Float32Array(count)];
  all.forEach(({ column, threshold }, i) => (columns.set(column, firsts[i]), thresholds.set(threshold, firsts[i])));
  const { lanes, laneOf, codeOf } = planLanes(columns, thresholds);
  const nodes = new Uint8Array(NODE_BYTES * count);
  const view = new DataView(nodes.buffer);
  all.forEach((trees, i) =>
    trees.roots.forEach((root, tree) => {
      for (let node = root; node < (trees.roots[tree + 1] ?? trees.left.length); node++) {
        const at = NODE_BYTES * (firsts[i] + node);
        view.setInt32(at, laneOf[firsts[i] + node] * TILE, true);
        view.setInt32(at + 4, trees.column[node] < 0 ? 0 : trees.left[node] - root, true);
        view.setFloat32(at + 8, trees.value[node], true);
        nodes[at + 12] = codeOf[firsts[i] + node];
        nodes[at + 13] = trees.missingRight[node];
      }
    }),
  );
  const roots = Int32Array.from([...all.flatMap((own, i) => Array.from(own.roots, (root) => firsts[i] + root)), count]);
  const plan = { all, lanes, nodes, roots };
  plans.set(all[0], plan);
  return plan;
}

export const treeMargins = (trees: TreeEnsemble, source: ColumnSource): Float32Array =>
  marginsOfEach([trees], source)[0];

/** Reads each column that any of the ensembles uses once, and holds one byte for each of its values. */
export function marginsOfEach(all: readonly TreeEnsemble[], source: ColumnSource): Float32Array[] {
  const { rows } = source;
  const { lanes, nodes, roots } = planOf(all);
  const tileBytes = TILE * lanes.length;
  const { kernels, buffer, at, release } = openWorkspace({
    nodes: nodes.length,
    roots: roots.byteLength,
    edges: 4 * 256,
    values: 4 * rows,
    sums: 8 * TILE,
    spare: TILE,
    tiles: lanes.length * roundUp(rows, TILE),
  });
  new Uint8Array(buffer, at.nodes).set(nodes);
  new Int32Array(buffer, at.roots).set(roots);
  const values = new Float32Array(buffer, at.values, rows);
  const paddedEdges = new Float32Array(buffer, at.edges, 256);
  lanes.forEach(({ column, edges }, lane) => {
    if (column !== lanes[lane - 1]?.column) values.set(source.column(column).subarray(0, rows));
    paddedEdges.fill(Infinity).set(edges);
    kernels.encode(at.values, rows, at.edges, edges.length, at.tiles + lane * TILE, tileBytes);
  });

  const margins = all.map(() => new Float32Array(rows));
  const sums = new Float64Array(buffer, at.sums, TILE);
  for (let first = 0; first < rows; first += TILE) {
    let ownRoots = at.roots;
    for (const [index, trees] of all.entries()) {
      sums.fill(trees.bias);
      kernels.addLeaves(
        at.tiles + (first / TILE) * tileBytes,
        at.nodes,
        ownRoots,
        trees.roots.length,
        at.sums,
        at.spare,
      );
      ownRoots += 4 * trees.roots.length;
      for (let i = 0; i < TILE && first + i < rows; i++) {
        margins[index][first + i] = trees.output === 'vote' ? clippedLogit(sums[i], VOTE_CLIP) : sums[i];
      }
    }
  }
  release();
  return margins;
}
