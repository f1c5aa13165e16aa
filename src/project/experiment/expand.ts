import { automaticName } from '../../core/arena/compile.ts';
import { call, parseFormula } from '../../core/arena/formula.ts';
import { clusteringName, DEFAULT_CLUSTERING } from '../../core/clustering/model.ts';
import { at, PlanMistake, type PlanPath } from '../../formats/plan/mistake.ts';
import type { FeaturePlan, Plan, PresetPlan, SummaryPlan } from '../../formats/plan/schema.ts';
import { CORNERS, MAZE_OUTLINE, partsOf, verticesOf, zoneSummaries } from './presets.ts';
import { standardFeatures } from './standard-features.ts';
import { centerOf, lengthUnit, type Survey } from './survey.ts';

type Named<T> = T & { name: string };

/** A plan with its defaults and presets written out. What the user wrote keeps its place in each list. */
export type FullPlan = Omit<Plan, 'features' | 'summaries' | 'tracks'> &
  Required<Pick<Plan, 'preprocess' | 'point' | 'points' | 'boundaries' | 'states'>> & {
    features: Named<FeaturePlan>[];
    summaries: Named<SummaryPlan>[];
    tracks: Required<NonNullable<Plan['tracks']>[number]>[];
  };

/** Other trackers' scores are not probabilities, and their readers drop what was not found. */
function usualPreprocessing({ format }: Survey): FullPlan['preprocess'] {
  const isLikelihood = /^(deeplabcut|lightning|yolo)/.test(format);
  return { ...(isLikelihood && { likelihood: 0.9 }), interpolate: 5, smooth: { window: 3, method: 'mean' } };
}

function usualPresets({ points, outlines }: Survey): PresetPlan[] {
  const hasAll = (names: string[]) => names.every((name) => points.includes(name));
  if (hasAll(MAZE_OUTLINE)) return [{ kind: 'plus_maze' }];
  if (hasAll(CORNERS)) return [{ kind: 'open_field' }];
  const arena = outlines.find(([name, vertices]) => /^(corners|arena)$/i.test(name) && vertices === 4);
  return arena ? [{ kind: 'open_field', corners: verticesOf(arena[0], 4) }] : [];
}

export const clustersOf = ({ clustering }: Plan): string | undefined =>
  clustering && clusteringName(clustering.clusters ?? DEFAULT_CLUSTERING.clusters);

export const zonesOf = ({ boundaries = [] }: Plan): string[] =>
  boundaries.flatMap(({ name, zone, dynamic }) => ((zone ?? !dynamic) ? name : []));

/** Text that is not a formula may be a name with odd signs in it; the catalog tells which. */
export function featureName(text: string, { boundaries = [] }: Plan): string {
  const isDynamic = (boundary: string) => boundaries.some(({ name, dynamic }) => name === boundary && dynamic);
  try {
    return automaticName(parseFormula(text), isDynamic) ?? text;
  } catch {
    return text;
  }
}

function summaryName(own: SummaryPlan, plan: Plan): string {
  const { measure, of = plan.point ?? '', when, by, bins, bin_seconds: seconds, start, end } = own;
  const frames = (start ?? end) !== undefined && `${start ?? 0}_to_${end ?? 'end'}`;
  const parts = [measure, featureName(of, plan), when && `when_${featureName(when, plan)}`, frames, by && `by_${by}`];
  return [...parts, bins && `in_${bins}_bins`, seconds && `per_${seconds}_s`].filter(Boolean).join('_');
}

/** `origins` says, for each name that a preset or a default brought, where a mistake in it is to be shown. */
export function expandPlan(given: Plan, survey: Survey): { plan: FullPlan; origins: Map<object, PlanPath> } {
  const point = given.point ?? centerOf(survey);
  const presets = given.presets ?? (given.boundaries ? [] : usualPresets(survey));
  const boundaries = [...(given.boundaries ?? [])];
  const states = [...(given.states ?? [])];
  const features = (given.features ?? []).map((own): FeaturePlan => (typeof own === 'string' ? { value: own } : own));
  const tracks = (given.tracks ?? []).map((own) => ({ source: 'manual', name: own.behavior, ...own }));
  const origins = new Map<object, PlanPath>();
  const add = <T extends { name?: string }>(list: T[], items: T[], path: PlanPath) => {
    for (const item of items.filter(({ name }) => !list.some((own) => own.name === name))) {
      list.push(item);
      origins.set(item, path);
    }
  };

  const usual: SummaryPlan[] = [
    { name: 'total_distance', measure: 'total_distance' },
    { name: 'mean_speed', measure: 'mean', of: call('speed', point) },
  ];
  const setting = {
    point,
    keypoints: survey.body,
    unit: lengthUnit(given, survey),
    boundaries: boundaries.map(({ name }) => name),
  };
  presets.forEach((preset, i) => {
    const path = ['presets', i];
    if (
      presets.slice(0, i).some(({ kind }) => (kind === 'object_exploration') === (preset.kind === 'object_exploration'))
    )
      throw new PlanMistake(path, 'a plan takes one preset for its arena and one for its objects.');
    const parts = at(path, () => partsOf(preset, setting));
    add(boundaries, parts.boundaries, path);
    add(features, parts.features, path);
    add(states, parts.states, path);
    add(usual, parts.summaries, path);
  });

  let { clustering } = given;
  if (clustering && !clustering.features) {
    const drawn = presets.flatMap((preset) => ('arena' in preset && preset.arena) || []);
    const arena = boundaries.find(({ name }) => [...drawn, 'arena', 'maze'].includes(name));
    const standard = standardFeatures(survey.body, point, arena?.name);
    add(boundaries, standard.boundaries, ['clustering']);
    clustering = { ...clustering, features: standard.features };
  }

  const plan = {
    ...given,
    preprocess: given.preprocess ?? usualPreprocessing(survey),
    point,
    presets,
    boundaries,
    clustering,
  };
  add(usual, zonesOf(given).flatMap(zoneSummaries), ['boundaries']);
  for (const { name } of tracks) {
    const own = zoneSummaries(name).map((summary, i) => ({ ...summary, name: `${name}_${['time', 'bouts'][i]}` }));
    add(usual, own, ['tracks']);
  }
  const stateNames = [...(given.states ?? []).map(({ name }) => name), ...[clustersOf(given) ?? []].flat()];
  add(
    usual,
    stateNames.map((name): SummaryPlan => ({ name: `time_in_${name}`, measure: 'time_in_state', of: name })),
    ['states'],
  );

  const named = <T extends { name?: string }>(item: T, name: () => string) =>
    item.name === undefined ? { name: name(), ...item } : (item as Named<T>);
  return {
    plan: {
      ...plan,
      points: given.points ?? [],
      tracks,
      states,
      features: features.map((own) => named(own, () => featureName(own.value, plan))),
      summaries: (given.summaries ?? usual).map((own) => named(own, () => summaryName(own, plan))),
    },
    origins,
  };
}
