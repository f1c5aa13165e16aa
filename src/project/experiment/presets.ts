import { call, quoted } from '../../core/arena/formula.ts';
import { UNITS_PER_METER } from '../../core/arena/tracking.ts';
import { InputError } from '../../core/errors.ts';
import { canonicalName, frontByName } from '../../core/pose/anatomy-names.ts';
import type { BoundaryPlan, FeaturePlan, PresetPlan, StatePlan, SummaryPlan } from '../../formats/plan/schema.ts';

/** What a preset stands for. */
export interface Parts {
  boundaries: BoundaryPlan[];
  features: FeaturePlan[];
  states: StatePlan[];
  /** Beside those that every zone gets. */
  summaries: SummaryPlan[];
}

export interface Setting {
  point: string;
  keypoints: string[];
  unit: string;
  boundaries: string[];
}

type Preset<Kind> = Extract<PresetPlan, { kind: Kind }>;

export const CORNERS = ['tl', 'tr', 'br', 'bl'];
export const MAZE_OUTLINE = ['tl', 'tr', 'ctr', 'rt', 'rb', 'cbr', 'br', 'bl', 'cbl', 'lb', 'lt', 'ctl'];
export const PRESET_DEFAULTS = { center: 0.5, periphery: 0.8, corner: 0.2, open_width: 1.5, meters: 0.02, angle: 45 };

export const verticesOf = (outline: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${outline}.${i + 1}`);

export const zoneSummaries = (zone: string): SummaryPlan[] => [
  { name: `time_in_${zone}`, measure: 'time_true', of: zone },
  { name: `${zone}_entries`, measure: 'count_onset', of: zone },
];

function openField(preset: Preset<'open_field'>, { point }: Setting): Parts {
  const { center, periphery, corner } = { ...PRESET_DEFAULTS, ...preset };
  const points = preset.arena ? verticesOf(preset.arena, 4) : (preset.corners ?? CORNERS);
  const arena = preset.arena ?? 'arena';
  const corners = points.map((name, i) => `corner_${name.includes('.') ? i + 1 : name}`);
  const within = (boundary: string) => call('within_boundary', point, boundary);
  return {
    boundaries: [
      { name: arena, points, zone: false },
      { name: 'center', points, scale: center },
      { name: 'not_periphery', points, scale: periphery, zone: false },
      ...corners.map((name, i) => ({ name, points, scale: corner, anchor: [points[i]] })),
    ],
    features: [
      { name: 'periphery', value: `${within(arena)} & ~${within('not_periphery')}` },
      { name: 'corner', value: corners.map(quoted).join(' | ') },
    ],
    states: [{ name: 'zone', from: ['center', 'corner', 'periphery'] }],
    summaries: [
      ...['center', 'periphery', 'corner'].flatMap(zoneSummaries),
      { name: 'distance_in_center', measure: 'total_distance', when: 'center' },
      { name: 'latency_to_center', measure: 'latency', of: 'center' },
    ],
  };
}

function plusMaze(preset: Preset<'plus_maze'>): Parts {
  const outline = preset.arena ? verticesOf(preset.arena, 12) : (preset.outline ?? MAZE_OUTLINE);
  const width = preset.open_width ?? PRESET_DEFAULTS.open_width;
  const at = (...places: number[]) => places.map((place) => outline[place]);
  const sides = { top: at(0, 1, 2, 11), bottom: at(8, 5, 6, 7), left: at(10, 11, 8, 9), right: at(2, 3, 4, 5) };
  const arms = Object.entries(sides).map(([side, points], i): BoundaryPlan => {
    const isUpright = i < 2;
    if (isUpright !== (preset.open === 'vertical')) return { name: `closed_${side}`, points };
    // An animal leans over the edge of an open arm.
    return { name: `open_${side}`, points, scale: isUpright ? [width, 1] : [1, width] };
  });
  const names = arms.map(({ name }) => name);
  const either = (kind: string) => names.filter((name) => name.startsWith(kind)).join(' | ');
  return {
    boundaries: [
      { name: preset.arena ?? 'maze', points: outline, zone: false },
      { name: 'center', points: at(11, 2, 5, 8) },
      ...arms,
    ],
    features: ['open', 'closed'].map((kind) => ({ name: `${kind}_arms`, value: either(kind) })),
    states: [{ name: 'zone', from: ['center', ...names] }],
    summaries: [
      ...['open_arms', 'closed_arms', 'center'].flatMap(zoneSummaries),
      { name: 'share_of_arm_time_in_open_arms', measure: 'mean', of: 'open_arms', when: 'open_arms | closed_arms' },
      { name: 'latency_to_open_arms', measure: 'latency', of: 'open_arms' },
    ],
  };
}

function objectExploration(preset: Preset<'object_exploration'>, setting: Setting): Parts {
  const { keypoints, unit, boundaries } = setting;
  const nose = preset.nose ?? frontByName(keypoints);
  if (!nose) throw new InputError('object exploration needs “nose”: the point that explores.');
  const behind = keypoints.find(
    (name) => name !== nose && /^(neck|center head|headcent(er|re))$/.test(canonicalName(name)),
  );
  const head = preset.head ?? behind ?? setting.point;
  const perMeter = new Map(Object.entries(UNITS_PER_METER)).get(unit);
  const distance = preset.distance ?? (perMeter && PRESET_DEFAULTS.meters * perMeter);
  if (!distance) throw new InputError(`with no scale, object exploration needs a “distance” in ${unit}.`);
  const limit = Number((((preset.angle ?? PRESET_DEFAULTS.angle) * Math.PI) / 180).toFixed(6));
  const features = preset.objects.map((object) => {
    const near = boundaries.includes(object)
      ? `(${call('within_boundary', nose, object)} | ${call('distance_to_boundary', nose, object)} <= ${distance})`
      : call('within_distance', nose, object, distance);
    return {
      name: `exploring_${object}`,
      value: `${near} & ${call('within_azimuth_deviation', head, nose, object, limit)}`,
    };
  });
  const either = features.map(({ name }) => quoted(name)).join(' | ');
  return {
    boundaries: [],
    features,
    states: [{ name: 'exploring', from: features.map(({ name }, i) => ({ label: preset.objects[i], when: name })) }],
    summaries: features.flatMap(({ name }, i): SummaryPlan[] => [
      { name: `time_${name}`, measure: 'time_true', of: name },
      { name: `visits_to_${preset.objects[i]}`, measure: 'count_onset', of: name },
      ...(features.length > 1
        ? [{ name: `preference_for_${preset.objects[i]}`, measure: 'mean', of: name, when: either } as const]
        : []),
    ]),
  };
}

export function partsOf(preset: PresetPlan, setting: Setting): Parts {
  if (preset.kind === 'open_field') return openField(preset, setting);
  return preset.kind === 'plus_maze' ? plusMaze(preset) : objectExploration(preset, setting);
}
