import type { Branch, Hierarchy } from './hierarchy.ts';

/**
 * The most lasting clusters (excess of mass), or the finest. "auto" is the first, unless nearly everything falls into one
 * cluster, as it does for an animal whose behaviors shade into each other. That cluster is then taken apart.
 */
export type Selection = 'auto' | 'eom' | 'leaf';

/** Shares of all points: of a cluster that "auto" takes apart, and of the largest part that it then accepts. */
const [NEARLY_ALL, LARGEST_PART] = [0.8, 0.2];

/** Equal points are infinitely dense; this keeps their sums finite. */
const density = (distance: number) => 1 / Math.max(distance, 1e-12);

/** For each branch, its points, and the range of density over which each belongs to it, summed. */
function measure({ branches, branchOf, levels }: Hierarchy) {
  const [sizes, masses] = [new Int32Array(branches.length), new Float64Array(branches.length)];
  const add = (branch: number, points: number, level: number) => {
    sizes[branch] += points;
    masses[branch] += points * (density(level) - density(branches[branch].ended));
  };
  branchOf.forEach((branch, row) => branch >= 0 && add(branch, 1, levels[row]));
  branches.forEach(({ parent, ended }, branch) => parent >= 0 && add(parent, sizes[branch], ended));
  return { sizes, masses };
}

/** A branch of more than `most` points is chosen only if it has no children. */
function choose(branches: Branch[], { sizes, masses }: ReturnType<typeof measure>, most: number, epsilon: number) {
  const root = branches.length - 1;
  const wanted = new Uint8Array(branches.length);
  /** The mass of the best choice among a branch's descendants. */
  const below = new Float64Array(branches.length);
  const parents = new Set(branches.map(({ parent }) => parent));
  for (let branch = 0; branch < root; branch++) {
    const { parent, ended } = branches[branch];
    if (!parents.has(branch) || (sizes[branch] <= most && masses[branch] >= below[branch])) wanted[branch] = 1;
    below[parent] += Math.max(masses[branch], below[branch]);
    if (wanted[branch] && ended < epsilon && parent !== root) wanted[parent] = 1;
  }

  const selected: number[] = [];
  const covered = new Uint8Array(branches.length);
  for (let branch = root - 1; branch >= 0; branch--) {
    const inside = covered[branches[branch].parent];
    if (wanted[branch] && !inside) selected.push(branch);
    covered[branch] = inside | wanted[branch];
  }
  return selected.sort((a, b) => sizes[b] - sizes[a] || a - b);
}

/** The branches that become clusters, largest first. The root is never one, since it tells no points apart. */
export function selectBranches(hierarchy: Hierarchy, selection: Selection, epsilon: number): number[] {
  const measures = measure(hierarchy);
  const upTo = (most: number) => choose(hierarchy.branches, measures, most, epsilon);
  const selected = upTo(selection === 'leaf' ? 0 : Infinity);
  const all = measures.sizes[hierarchy.branches.length - 1];
  return selection === 'auto' && measures.sizes[selected[0]] > NEARLY_ALL * all ? upTo(LARGEST_PART * all) : selected;
}
