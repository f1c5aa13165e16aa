import { call } from '../../core/arena/formula.ts';
import { isPerState, kindsFor, statesOf } from '../../core/arena/summarize.ts';
import { InputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { isPaired } from '../../core/stats/names.ts';
import { at, PlanMistake, type PlanPath } from '../../formats/plan/mistake.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { Catalog, type Dependency, restingOn } from './catalog.ts';
import { clustersOf, type FullPlan } from './expand.ts';
import type { Survey } from './survey.ts';

export interface CheckedSummary extends Dependency {
  definition: FullPlan['summaries'][number];
  /** The series that is measured. */
  of: string;
  unit?: string;
  /** What each of its values within a bin is of; one empty name for a single value. */
  states: string[];
}

export function checkName(path: PlanPath, noun: string, name: string, names: readonly string[]): void {
  if (!names.includes(name)) throw new PlanMistake(path, `There is no ${noun} “${name}”.${suggestName(name, names)}`);
}

export function checkSummary(catalog: Catalog, definition: CheckedSummary['definition']): CheckedSummary {
  const { measure, when, by, bins, bin_seconds: seconds, start = 0, end = Infinity } = definition;
  const within = <T>(key: string, check: () => T) => at(catalog.pathOf('summaries', definition, key), check);
  const of = within('of', () => {
    if (bins && seconds) throw new InputError('a summary takes “bins” or “bin_seconds”, not both.');
    if (end < start) throw new InputError('“end” comes before “start”.');
    if (measure === 'total_distance') return call('distance_change', definition.of ?? catalog.plan.point);
    if (definition.of === undefined) throw new InputError(`“${measure}” needs “of”: what to measure.`);
    return definition.of;
  });
  const measured = within('of', () => catalog.series(of, kindsFor(measure)));
  const mask = when === undefined ? [] : [within('when', () => catalog.series(when, ['boolean']))];
  const split = by === undefined ? [] : [within('by', () => catalog.series(by, ['state', 'boolean']))];
  const inner = isPerState(measure) ? statesOf(measured) : [''];
  const states = split.flatMap(statesOf).flatMap((outer) => inner.map((own) => (own ? `${outer}, ${own}` : outer)));
  const unit = /^(time|latency)/.test(measure) ? 's' : measure.startsWith('count') ? undefined : measured.unit;
  const dependency = restingOn([measure, mask.length, bins, seconds, start, end], [measured, ...mask, ...split]);
  return { definition, of, unit, states: by === undefined ? inner : states, ...dependency };
}

/** The state whose transitions are compared. */
export const flowStateOf = (plan: FullPlan): string | undefined =>
  plan.flow && (plan.flow.of ?? clustersOf(plan) ?? plan.states.at(0)?.name ?? '');

function checkFigures(catalog: Catalog): void {
  const { figures, summaries } = catalog.plan;
  const { points, color } = figures?.trajectories ?? {};
  points?.forEach((name, i) => at(['figures', 'trajectories', 'points', i], () => catalog.point(name)));
  if (color) at(['figures', 'trajectories', 'color'], () => catalog.series(color));
  const names = summaries.map(({ name }) => name);
  figures?.together?.forEach((figure, i) => {
    const path = ['figures', 'together', i, 'summaries'];
    figure.summaries.forEach((name, j) => checkName([...path, j], 'summary', name, names));
    const members = figure.summaries.map((name) => checkSummary(catalog, summaries[names.indexOf(name)]));
    if (members.some(({ unit }) => unit !== members[0].unit))
      throw new PlanMistake(path, 'summaries that share a figure must have one unit.');
  });
}

/** Finds every mistake that needs no more than one recording's names, before any work is done. */
export function checkedCatalog(given: Plan, survey: Survey): Catalog {
  const catalog = new Catalog(given, survey);
  const { plan } = catalog;
  const { rescale, smooth } = plan.preprocess;
  for (const end of ['from', 'to'] as const)
    if (rescale) checkName(['preprocess', 'rescale', end], 'point', rescale[end], survey.points);
  smooth?.points?.forEach(({ name }, i) =>
    checkName(['preprocess', 'smooth', 'points', i], 'point', name, survey.points),
  );
  for (const list of ['points', 'boundaries', 'summaries'] as const) {
    const twice = plan[list].find(({ name }, i) => plan[list].findIndex((own) => own.name === name) < i);
    if (twice)
      throw new PlanMistake(catalog.pathOf(list, twice), `“${twice.name}” is defined twice. Give one another name.`);
  }
  at(['point'], () => catalog.point(plan.point));
  plan.points.forEach(({ name }) => catalog.point(name));
  plan.boundaries.forEach(({ name }) => catalog.boundary(name));
  catalog.names.forEach((name) => catalog.series(name));
  plan.clustering?.features?.forEach((text, i) =>
    at(['clustering', 'features', i], () => {
      if (catalog.series(text, ['number', 'boolean']).external)
        throw new InputError('clusters are made of the pose’s own features, not of tracks or clusters.');
    }),
  );
  plan.summaries.forEach((summary) => checkSummary(catalog, summary));
  const flow = flowStateOf(plan);
  if (flow === '') throw new PlanMistake(['flow'], 'behavior flow needs states: add “clustering” or “states”.');
  if (flow) at(['flow', 'of'], () => catalog.series(flow, ['state', 'boolean']));
  const { test, pair_by: pairBy } = plan.statistics ?? {};
  if ((test && isPaired(test) !== Boolean(pairBy)) || (!test && pairBy)) {
    const problem = pairBy
      ? '“pair_by” goes with a paired test: t-test_paired or Wilcoxon.'
      : 'a paired test needs “pair_by”: the tag that names the subject.';
    throw new PlanMistake(['statistics', pairBy ? 'pair_by' : 'test'], problem);
  }
  checkFigures(catalog);
  return catalog;
}
