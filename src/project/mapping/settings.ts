import { DEFAULT_UMAP } from '../../core/embedding/umap.ts';
import { DEFAULT_HDBSCAN } from '../../core/hdbscan/hdbscan.ts';
import { DEFAULT_SPECTRA, type SpectraSettings } from '../../core/mapping/settings.ts';
import { DEFAULT_VOTING } from '../../core/mapping/voting.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import { MAP_PLAN_VERSION, type MapPlan } from '../../formats/map-plan/schema.ts';
import { partsNamed } from './parts.ts';

type Camel<Key> = Key extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : Key;
type Camels<T> = { [Key in keyof T as Camel<Key>]: T[Key] };

const renamed = (section: object, rename: (key: string) => string) =>
  Object.fromEntries(
    Object.entries(section).flatMap(([key, value]) => (value === undefined ? [] : [[rename(key), value]])),
  );

const camels = <T extends object>(section: T | undefined) =>
  renamed(section ?? {}, (key) => key.replace(/_./g, (part) => part[1].toUpperCase())) as Camels<T>;

const snakes = (section: object) =>
  renamed(section, (key) => key.replace(/[A-Z]/g, (sign) => `_${sign.toLowerCase()}`));

/** A plan that names features of a kind means those alone. Gradients follow the snapshots unless they are named. */
function featuresOf(automatic: SpectraSettings['features'], plan: MapPlan['features']): SpectraSettings['features'] {
  const given = camels(plan);
  const { pose = [], distance = [], angle = [], height = [], travel = [] } = given;
  const { poseDelta = [], distanceDelta = [], angleDelta = [] } = given;
  const hasSnapshots = [pose, distance, angle, height, travel].some((list) => list.length > 0);
  const hasGradients = [poseDelta, distanceDelta, angleDelta].some((list) => list.length > 0);
  const twins = {
    poseDelta: [...new Set([...pose, ...height, ...travel])],
    distanceDelta: distance,
    angleDelta: angle,
  };
  return {
    ...automatic,
    ...(hasSnapshots && { pose, distance, angle, height, travel, ...twins }),
    ...(hasGradients && { poseDelta, distanceDelta, angleDelta }),
    ...given,
  };
}

/** Unless the plan lists the singles, any keypoint that it names becomes one. */
function cleaningOf(automatic: SpectraSettings['cleaning'], plan: MapPlan): SpectraSettings['cleaning'] {
  const given = camels(plan.cleaning);
  const counterparts = { ...automatic.counterparts, ...given.counterparts };
  const made = [...Object.keys(counterparts), ...Object.keys(given.definedPoints ?? {})];
  const named = partsNamed(plan).flatMap(({ name }) => (made.includes(name) ? [] : name));
  const singles = [...new Set([...automatic.singles, ...named])];
  const unit = given.outlierThreshold !== undefined && { outlierUnit: 'pose' as const };
  return { ...automatic, singles, ...unit, ...given, counterparts };
}

/** basty's defaults name no parts or features, so those still come from the recordings. */
function bastyDefaults({
  cleaning: { singles, counterparts, centerline },
  features,
}: SpectraSettings): SpectraSettings {
  const { deltaScales, lengthUnit } = DEFAULT_SPECTRA.features;
  return {
    ...DEFAULT_SPECTRA,
    cleaning: { ...DEFAULT_SPECTRA.cleaning, singles, counterparts, centerline },
    features: { ...features, deltaScales, lengthUnit },
  };
}

/** In spreads. A sleeper's movements form islands, whose dense knots would otherwise each pass for a cluster. */
const ISLAND_GAP = 0.3;

/** The plan's values over those that suit the recordings. */
export function settingsFor(plan: MapPlan, suited: SpectraSettings) {
  const isBasty = plan.defaults === 'basty';
  const automatic = isBasty ? bastyDefaults(suited) : suited;
  const { forest: dormancyForest, ...dormancy } = camels(plan.dormancy);
  const { forest: activityForest, ...activity } = camels(plan.activity);
  const sleeps = (dormancy.method ?? automatic.dormancy.method) !== 'off';
  // Annotation files cover whole recordings, which a project's labels seldom do.
  const detector = plan.annotations?.files ? ('supervised' as const) : ('mixture' as const);
  const mode = plan.embedding?.mode ?? (isBasty && plan.annotations?.files ? 'pairs' : 'joint');
  const useLabels = plan.embedding?.use_labels ?? mode === 'pairs';
  const settings = {
    cleaning: cleaningOf(automatic.cleaning, plan),
    features: featuresOf(automatic.features, plan.features),
    wavelets: { ...automatic.wavelets, ...camels(plan.wavelets) },
    representation: { ...automatic.representation, components: 32, ...camels(plan.representation) },
    dormancy: {
      ...automatic.dormancy,
      ...dormancy,
      forest: { ...automatic.dormancy.forest, ...camels(dormancyForest) },
    },
    activity: {
      ...automatic.activity,
      method: sleeps ? detector : ('off' as const),
      ...activity,
      forest: { ...automatic.activity.forest, ...camels(activityForest) },
    },
    embedding: { mode, useLabels, ...DEFAULT_UMAP, ...camels(plan.embedding) },
    clustering: {
      method: 'hdbscan' as const,
      ...DEFAULT_HDBSCAN,
      ...(sleeps && !isBasty && { epsilon: ISLAND_GAP * (plan.embedding?.spread ?? DEFAULT_UMAP.spread) }),
      ...(isBasty && { minClusterSize: 500, selection: 'eom' as const }),
      ...camels(plan.clustering),
    },
    voting: {
      method: 'neighbors' as const,
      ...DEFAULT_VOTING,
      labelSeconds: isBasty ? 0 : 0.5,
      scoreWindow: 90,
      // Elsewhere it takes a map for each two annotated recordings.
      evaluate: mode === 'joint' && !useLabels,
      ...camels(plan.voting),
    },
  };
  const mistake = (section: keyof MapPlan, key: string, message: string) => new PlanMistake([section, key], message);
  const { wavelets, embedding, clustering, voting } = settings;
  if (wavelets.lowFrequency >= wavelets.highFrequency) {
    const key = plan.wavelets?.low_frequency ? 'low_frequency' : 'high_frequency';
    const given = `${wavelets.lowFrequency} and ${wavelets.highFrequency} Hz`;
    throw mistake('wavelets', key, `“low_frequency” must be below “high_frequency”; they are ${given}.`);
  }
  if (embedding.minDist > embedding.spread)
    throw mistake('embedding', 'min_dist', '“min_dist” must be at most “spread”.');
  if (voting.method === 'clusters' && clustering.method === 'off')
    throw mistake('voting', 'method', 'clusters cannot vote while clustering is off.');
  for (const section of ['dormancy', 'activity'] as const) {
    const { method, components, thresholdIndex } = settings[section];
    if (method === 'mixture' && thresholdIndex >= components)
      throw mistake(section, 'threshold_index', `“threshold_index” must be below the ${components} components.`);
  }
  return settings;
}

export type MapSettings = ReturnType<typeof settingsFor>;

/** With every default filled in, so that it gives the same map in a later release. */
export function planAsRun(plan: MapPlan, settings: MapSettings): MapPlan {
  const sections = Object.entries(settings).map(([name, section]) => [
    name,
    snakes('forest' in section ? { ...section, forest: snakes(section.forest) } : section),
  ]);
  const { project, fps, recordings, animals, annotations } = plan;
  const head = { formatVersion: MAP_PLAN_VERSION, project, fps, recordings, animals, annotations };
  return { ...head, ...Object.fromEntries(sections), export: plan.export } as MapPlan;
}
