import { isPresent } from '../learner.ts';
import { asBlend, type Predictor, usedColumns } from '../predictor.ts';
import { networkContributions, networkImportances } from '../tabm/explain.ts';
import { depthOf, type TreeEnsemble, VOTE_CLIP } from './ensemble.ts';
import { clippedLogit } from './portable-math.ts';

/** In log-odds. `bias` plus all `values`, one for each column, is the row's margin. */
export interface Contributions {
  bias: number;
  values: Float64Array;
}

/** Gauss-Legendre points on [0, 1], which integrate a polynomial of degree below 2 × `count` exactly. */
function quadrature(count: number) {
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [lower, value] = [1, x];
      for (let n = 2; n <= count; n++) [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
      slope = (count * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    points[i] = (1 + x) / 2;
    weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return { points, weights };
}

/** The mean output of the training rows that reached each node. */
function nodeMeans({ left, value, cover }: TreeEnsemble): Float64Array {
  const means = Float64Array.from(value);
  for (let node = left.length - 1; node >= 0; node--) {
    const [a, b] = [left[node], left[node] + 1];
    if (a !== node) means[node] = (cover[a] * means[a] + cover[b] * means[b]) / (cover[a] + cover[b]);
  }
  return means;
}

/**
 * Path-dependent TreeSHAP, written as an integral, which stays accurate in deep trees. If each column is known with
 * chance t, a leaf is reached with chance Π (share + t (follows - share)) over the columns on its way: `share` of the
 * training rows pass that column's splits, and `follows` is 1 if this row does. A column's Shapley value is the
 * derivative by its own t, integrated from 0 to 1.
 */
function treeShap(trees: TreeEnsemble, row: Float32Array): Float64Array {
  const depth = depthOf(trees);
  const { points, weights } = quadrature(Math.max(1, Math.ceil(depth / 2)));
  const chances = Array.from({ length: depth + 1 }, () => new Float64Array(points.length).fill(1));
  const outputs = chances.map(() => new Float64Array(points.length));
  const shares = new Float64Array(row.length).fill(1);
  const follows = new Uint8Array(row.length).fill(1);
  const values = new Float64Array(row.length);

  function visit(node: number, level: number): void {
    const column = trees.column[node];
    for (let q = 0; q < points.length; q++) outputs[level][q] = trees.value[node] * chances[level][q];
    if (column < 0) return;
    const left = trees.left[node];
    const taken = left + (isPresent(row[column]) ? +(row[column] > trees.threshold[node]) : trees.missingRight[node]);
    const [oldShare, oldFollows] = [shares[column], follows[column]];
    const oldRise = oldFollows - oldShare;
    for (let child = left; child <= left + 1; child++) {
      const share = (shares[column] = (oldShare * trees.cover[child]) / (trees.cover[left] + trees.cover[left + 1]));
      const rise = (follows[column] = child === taken ? oldFollows : 0) - share;
      for (let q = 0; q < points.length; q++) {
        chances[level + 1][q] = (chances[level][q] * (share + points[q] * rise)) / (oldShare + points[q] * oldRise);
      }
      visit(child, level + 1);
      for (let q = 0; q < points.length; q++) {
        // An earlier split on this column counts these leaves too, so its part is taken back.
        const slope = rise / (share + points[q] * rise) - oldRise / (oldShare + points[q] * oldRise);
        values[column] += weights[q] * slope * outputs[level + 1][q];
        outputs[level][q] += outputs[level + 1][q];
      }
    }
    shares[column] = oldShare;
    follows[column] = oldFollows;
  }

  for (const root of trees.roots) visit(root, 0);
  return values;
}

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);

/** A forest's values are shares of its vote; one factor stretches them all to the change in log-odds. */
function treeContributions(trees: TreeEnsemble, row: Float32Array): Contributions {
  const means = nodeMeans(trees);
  const expected = trees.roots.reduce((total, root) => total + means[root], trees.bias);
  const values = treeShap(trees, row);
  if (trees.output === 'margin') return { bias: expected, values };
  const bias = clippedLogit(expected, VOTE_CLIP);
  const change = Math.abs(sum(values)) > 1e-9 ? sum(values) : 1e-9;
  const stretch = (clippedLogit(expected + change, VOTE_CLIP) - bias) / change;
  return { bias, values: values.map((value) => value * stretch) };
}

/** Why a row got its margin. Columns that the predictor does not use may hold anything. */
export function contributions(predictor: Predictor, row: Float32Array): Contributions {
  const { members, weights } = asBlend(predictor);
  const total = { bias: 0, values: new Float64Array(row.length) };
  members.forEach((member, i) => {
    const { bias, values } =
      member.kind === 'trees' ? treeContributions(member, row) : networkContributions(member, row);
    total.bias += weights[i] * bias;
    values.forEach((value, column) => (total.values[column] += weights[i] * value));
  });
  return total;
}

/** The variance of the trees' outputs that each column's splits account for: in a forest, Gini importance. */
function treeImportances(trees: TreeEnsemble, columns: number): Float64Array {
  const { left, cover } = trees;
  const means = nodeMeans(trees);
  const importances = new Float64Array(columns);
  trees.roots.forEach((root, tree) => {
    for (let node = root; node < (trees.roots[tree + 1] ?? left.length); node++) {
      const [a, b] = [left[node], left[node] + 1];
      if (a === node) continue;
      importances[trees.column[node]] +=
        (((means[a] - means[b]) ** 2 * cover[a]) / cover[node]) * (cover[b] / cover[root]);
    }
  });
  return importances;
}

/** Each column's share, summing to 1. The result ends at the last column in use unless `columns` says otherwise. */
export function importances(predictor: Predictor, columns = (usedColumns(predictor).at(-1) ?? -1) + 1): Float64Array {
  const { members, weights } = asBlend(predictor);
  const total = new Float64Array(columns);
  members.forEach((member, i) => {
    const own = member.kind === 'trees' ? treeImportances(member, columns) : networkImportances(member, columns);
    const scale = weights[i] / (sum(own) || 1);
    own.forEach((value, column) => (total[column] += scale * value));
  });
  const all = sum(total) || 1;
  return total.map((value) => value / all);
}
