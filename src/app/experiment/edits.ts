import type { Vertex } from '../../core/arena/series.ts';
import type { BoundaryPlan, Plan, PresetPlan } from '../../formats/plan/schema.ts';
import { clustersOf } from '../../project/experiment/expand.ts';
import { ARENA } from '../../project/experiment/known-arena.ts';
import { partsOf } from '../../project/experiment/presets.ts';

const CIRCLE_VERTICES = 24;

export const orNone = <T>(list: T[] | undefined): T[] | undefined => (list?.length ? list : undefined);

/** The names that a preset brings do not depend on the recordings. */
const ANY_SETTING = { point: 'nose', keypoints: ['nose'], unit: 'm', boundaries: [] };

/** All that a plan or its presets give a name to. */
export function namesIn(plan: Plan): string[] {
  const { boundaries = [], features = [], states = [], tracks = [], presets = [] } = plan;
  return [
    ...presets.flatMap((preset) => namesIn(partsOf(preset, ANY_SETTING))),
    ...[clustersOf(plan) ?? []].flat(),
    ...[...boundaries, ...states].map(({ name }) => name),
    ...features.flatMap((feature) => (typeof feature === 'string' ? [] : (feature.name ?? []))),
    ...tracks.map(({ name, behavior }) => name ?? behavior),
  ];
}

export function freeName(stem: string, taken: readonly string[]): string {
  let count = 1;
  while (taken.includes(`${stem}_${count}`)) count++;
  return `${stem}_${count}`;
}

/** As it can stand in an expression. */
export const asName = (typed: string): string =>
  typed
    .trim()
    .replace(/[^\p{L}\p{N}_]+/gu, '_')
    .replace(/^(?=\d)/, '_');

export const rectangle = ([[x0, y0], [x1, y1]]: Vertex[]): Vertex[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

/** From its center and a point on it. */
export function circle([[x, y], [edgeX, edgeY]]: Vertex[]): Vertex[] {
  const radius = Math.hypot(edgeX - x, edgeY - y);
  const round = (value: number) => Number(value.toPrecision(5));
  return Array.from({ length: CIRCLE_VERTICES }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_VERTICES;
    return [round(x + radius * Math.cos(angle)), round(y + radius * Math.sin(angle))];
  });
}

export const ownVertices = ({ drawn }: BoundaryPlan, recording: string): Vertex[] | undefined =>
  drawn?.find((own) => own.recording === recording)?.vertices;

/** Some recordings, those that have no vertices of their own, or all. The last two include recordings to come. */
type Reach = readonly string[] | 'shared' | 'all';

export function placed(plan: Plan, name: string, vertices: Vertex[], recordings: Reach): Plan {
  const place = (boundary: BoundaryPlan): BoundaryPlan => {
    if (recordings === 'shared') return { ...boundary, vertices };
    if (recordings === 'all')
      return { ...boundary, points: undefined, landmark: undefined, ellipse: undefined, drawn: undefined, vertices };
    const others = boundary.drawn?.filter(({ recording }) => !recordings.includes(recording)) ?? [];
    const own =
      String(vertices) === String(boundary.vertices) ? [] : recordings.map((recording) => ({ recording, vertices }));
    return { ...boundary, drawn: orNone([...others, ...own]) };
  };
  return { ...plan, boundaries: plan.boundaries?.map((own) => (own.name === name ? place(own) : own)) };
}

export const isArena = ({ kind }: PresetPlan): boolean => kind !== 'object_exploration';

/** A plan has one arena, and `arena` takes its place. */
export function withArena(plan: Plan, arena: Pick<Plan, 'boundaries' | 'presets'>): Plan {
  const { boundaries = [], presets = [] } = plan;
  return {
    ...plan,
    boundaries: orNone([...(arena.boundaries ?? []), ...boundaries.filter(({ name }) => name !== ARENA)]),
    // Even an empty list is written, or the arena would be guessed.
    presets: [...(arena.presets ?? []), ...presets.filter((preset) => !isArena(preset))],
  };
}

export function withObject(plan: Plan, name: string, vertices: Vertex[]): Plan {
  const { boundaries = [], presets = [] } = plan;
  const old = presets.find((preset) => preset.kind === 'object_exploration');
  const preset: PresetPlan = { ...old, kind: 'object_exploration', objects: [...(old?.objects ?? []), name] };
  return {
    ...plan,
    boundaries: [...boundaries, { name, vertices, zone: false }],
    presets: [...presets.filter((other) => other !== old), preset],
  };
}

export function withoutBoundary(plan: Plan, name: string): Plan {
  const presets = (plan.presets ?? []).flatMap((preset): PresetPlan[] => {
    if (preset.kind !== 'object_exploration') return preset.arena === name ? [] : [preset];
    const objects = preset.objects.filter((object) => object !== name);
    return objects.length > 0 ? [{ ...preset, objects }] : [];
  });
  return { ...plan, boundaries: orNone(plan.boundaries?.filter((own) => own.name !== name)), presets };
}

/** Takes away the features, states, measures and flow that rest on `gone`, so that the plan still runs. */
function withoutUsesOf(plan: Plan, gone: readonly string[]): Plan {
  if (gone.length === 0) return plan;
  const isKept = (...texts: (string | undefined)[]) =>
    !texts.some((text = '') => [text, ...text.split(/[^\p{L}\p{N}_.]+/u)].some((word) => gone.includes(word)));
  const states = plan.states?.map((state) => ({
    ...state,
    from: state.from.filter((source) => isKept(typeof source === 'string' ? source : source.when)),
  }));
  const next: Plan = {
    ...plan,
    features: orNone(plan.features?.filter((own) => isKept(typeof own === 'string' ? own : own.value))),
    states: orNone(states?.filter(({ from }) => from.length > 0)),
    summaries: orNone(plan.summaries?.filter(({ of, by, when }) => isKept(of, by, when))),
    flow: isKept(plan.flow?.of) ? plan.flow : undefined,
  };
  return mended(plan, next);
}

/** `after`, without what needs something that only `before` has. */
export function mended(before: Plan, after: Plan): Plan {
  const left = namesIn(after);
  const gone = namesIn(before).filter((name) => !left.includes(name));
  return withoutUsesOf(after, gone);
}

/** The clusters' name holds their number, so what refers to them follows when that changes. */
export function withClusters(plan: Plan, clustering: Plan['clustering']): Plan {
  const [old, name] = [clustersOf(plan), clustersOf({ clustering })];
  if (!old || !name) return { ...plan, clustering };
  const renamed = (text?: string) => text?.replace(new RegExp(`${old}(?!\\d)`, 'g'), name);
  const summaries = plan.summaries?.map((own) => ({
    ...own,
    name: renamed(own.name),
    of: renamed(own.of),
    by: renamed(own.by),
  }));
  return { ...plan, clustering, summaries, flow: plan.flow && { ...plan.flow, of: renamed(plan.flow.of) } };
}
