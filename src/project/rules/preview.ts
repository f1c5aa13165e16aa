import { trackOfRuns } from '../../core/bouts/filter.ts';
import { isInputError } from '../../core/errors.ts';
import { evaluateQuantity, type Scope, type Values } from '../../core/expressions/evaluate.ts';
import { type Condition, nodesOf, type Quantity } from '../../core/expressions/expression.ts';
import type { Rule } from '../../core/expressions/rule.ts';
import type { SignalInfo } from '../../core/expressions/signal-info.ts';
import { expressionText } from '../../core/expressions/text.ts';
import { quantile } from '../../core/pose/anatomy-sample.ts';
import type { Track } from '../../core/tracks/track.ts';
import { ByteCache } from '../learning/byte-cache.ts';
import type { Project } from '../project.ts';
import { projectSignals } from './project-signals.ts';
import { runRule } from './run.ts';
import { parseStoredRule } from './stored.ts';

const MAX_CURVES = 8;
const CACHED_BYTES = 64 * 2 ** 20;

export interface Viewed {
  recording: string;
  /** Differs whenever the signals may: with the project, the pose file, its rate or its identity swaps. */
  stamp: string;
}

/** What a comparison looks at, with the numbers that it is compared to. */
export interface Curve {
  quantity: Quantity;
  values: Float32Array;
  thresholds: number[];
  range: [number, number];
}

// The recording on screen stays in memory with its signals, so that a new threshold costs only the comparison.
const viewed = new ByteCache<Awaited<ReturnType<typeof openViewed>>>(0, () => 1);

async function openViewed(project: Project, recording: string) {
  const { signals, animals } = await projectSignals(project, recording);
  const cache = new ByteCache<Values>(CACHED_BYTES, (values) => (typeof values === 'number' ? 8 : values.byteLength));
  const read = (name: string, animal: number) => cache.get(`${animal} ${name}`, () => signals.read(name, animal));
  return { signals, animals, reader: { origin: signals.origin, read } };
}

const open = (project: Project, { recording, stamp }: Viewed) =>
  viewed.get(JSON.stringify([recording, stamp]), () => openViewed(project, recording));

/** The thresholds and nearly all values, except those so high that they would flatten the rest. */
function rangeOf(values: Float32Array, thresholds: readonly number[]): [number, number] {
  const step = Math.ceil(values.length / 5000);
  const sample = [...values.filter((value, i) => i % step === 0 && Number.isFinite(value))];
  const ends = [0.005, 0.995].map((share) => quantile(sample, share)).filter(Number.isFinite);
  const [low, high] = [Math.min(...ends, ...thresholds), Math.max(...ends, ...thresholds)];
  if (!(low <= high)) return [0, 1];
  const top = Math.max(...thresholds);
  const scale = thresholds.length > 0 ? Math.max(Math.abs(top), top - low) : 0;
  return [low, scale > 0 ? Math.min(high, top + 5 * scale) : high];
}

function curvesOf(definition: Condition, scope: Scope): Curve[] {
  const curves = new Map<string, Omit<Curve, 'range'>>();
  for (const { operands } of nodesOf(definition).filter((node) => node.kind === 'compare')) {
    const sides = operands.map((quantity) => evaluateQuantity(quantity, scope));
    const thresholds = sides.filter((side): side is number => Number.isFinite(side));
    sides.forEach((side, i) => {
      const key = expressionText(operands[i]);
      if (typeof side === 'number' || (!curves.has(key) && curves.size === MAX_CURVES)) return;
      const curve = curves.get(key) ?? { quantity: operands[i], values: Float32Array.from(side), thresholds: [] };
      curve.thresholds = [...new Set([...curve.thresholds, ...thresholds])];
      curves.set(key, curve);
    });
  }
  return [...curves.values()].map((curve) => ({ ...curve, range: rangeOf(curve.values, curve.thresholds) }));
}

export async function listRuleSignals(project: Project, input: Viewed): Promise<SignalInfo[]> {
  return (await open(project, input)).signals.list();
}

export interface RulePreview extends Viewed {
  animal: number;
  track: Track;
  curves: Curve[];
  notices: string[];
}

export async function previewRule(
  project: Project,
  { rule, animal, ...view }: Viewed & { rule: Rule; animal: number },
): Promise<RulePreview> {
  const { signals, animals, reader } = await open(project, view);
  if (animal >= animals) return { ...view, animal, track: [], curves: [], notices: [] };
  const { runs, scope } = await runRule({ ...rule, origin: 'This rule' }, reader, animal);
  const curves = curvesOf(rule.definition, scope);
  return { ...view, animal, track: trackOfRuns(runs), curves, notices: [...signals.notices] };
}

/** What each saved rule says about one animal. A rule that cannot run here fails alone. */
export async function runSavedRules(
  project: Project,
  { rules, animal, ...view }: Viewed & { rules: { behavior: string; yaml: string }[]; animal: number },
) {
  const results: { behavior: string; track: Track; problem?: string }[] = [];
  for (const { behavior, yaml } of rules) {
    try {
      const { animals, reader } = await open(project, view);
      const rule = await parseStoredRule(behavior, yaml);
      const runs = animal < animals ? (await runRule(rule, reader, animal)).runs : [];
      results.push({ behavior, track: trackOfRuns(runs) });
    } catch (error) {
      if (!isInputError(error)) throw error;
      results.push({ behavior, track: [], problem: error.message });
    }
  }
  return { ...view, animal, results };
}
