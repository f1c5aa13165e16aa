import { z } from 'zod';

export { type Stage, STAGES } from '../../core/mapping/stages.ts';

// Nothing here fills in a default: most depend on the recordings. `plan_as_run.yaml` lists them all.

export const MAP_PLAN_VERSION = 1;

/** The plan that the app saves and runs. */
export const MAP_PLAN_PATH = 'boutline/maps/map.yaml';

const text = z.string().min(1).max(2000);
const name = z.string().min(1).max(200);
const list = <T extends z.ZodType>(item: T, fewest = 0, most = 1000) => z.array(item).min(fewest).max(most);
const names = list(name);
const whole = (least: number, most: number) => z.int().min(least).max(most);
const between = (least: number, most: number) => z.number().min(least).max(most);
const positive = (most: number) => z.number().positive().max(most);
const optional = <T extends z.ZodRawShape>(shape: T) => z.strictObject(shape).partial();
const seed = whole(0, 2 ** 32 - 1);
const window = whole(0, 10_000).describe('In frames; 0 turns the step off.');
const seconds = between(0, 86_400);
const milliseconds = list(positive(600_000), 1, 20).describe('In milliseconds.');

const annotations = optional({
  source: text.describe('Whose labels: manual by default, any other source of the project, or none.'),
  behaviors: names.describe('Of the source; all by default.'),
  files: z.record(text, text).describe('For each recording, a Behavior,Beginning,End table, in place of the source.'),
  inactive: name.describe('The label of frames in which nothing happens.'),
  moving: name.describe('The label of frames in which the animal is awake and about.'),
  noise: name.describe('The label of frames with bad tracking.'),
  priority: names.describe('Where labels overlap, the one listed first counts.'),
});

const cleaning = optional({
  singles: names.describe('Keypoints that are used as they are.'),
  counterparts: z.record(name, z.tuple([name, name])).describe('A part’s [left, right] keypoints.'),
  connected_parts: list(list(name, 2)).describe('Parts that share the mean of their likelihoods.'),
  defined_points: z.record(name, list(name, 1)).describe('New parts, each the mean of others.'),
  centerline: list(name, 0, 2).describe('Two parts along the body.'),
  orientation_window: window,
  egocentric: z.boolean(),
  outlier_window: window,
  outlier_threshold: z.number().min(0),
  outlier_unit: z.enum(['pose', 'body']).describe('The pose’s own units, or hundredths of the centerline.'),
  fill_with_body: z.boolean().describe('A missing part moves along with the body.'),
  fall_window: window,
  fall_threshold: z.number().min(0).describe('In standard deviations.'),
  min_likelihood: between(0, 1),
  median_window: window,
  jump_quantile: between(0, 1),
  mean_window: window,
  kalman: z.boolean(),
  process_noise: z.number().positive(),
  measurement_noise: z.number().positive(),
  max_absent_seconds: seconds,
});

function measures(parts: number) {
  const one = list(name, parts, parts);
  return list(z.union([one, z.strictObject({ combine: z.enum(['avg', 'min', 'max']), of: list(one, 1) })]), 0, 200);
}

const features = optional({
  pose: list(name, 0, 200),
  distance: measures(2),
  angle: measures(3),
  height: list(name, 0, 200),
  travel: list(name, 0, 200),
  pose_delta: list(name, 0, 200),
  distance_delta: measures(2),
  angle_delta: measures(3),
  delta_scales: milliseconds,
  delta_span: whole(0, 100_000).describe('Frames that a gradient is smoothed over; 0 takes them from its scale.'),
  window_sizes: milliseconds,
  length_unit: z.enum(['pose', 'body']),
});

const wavelets = optional({
  channels: whole(2, 100),
  low_frequency: between(0.01, 10_000).describe('In Hz.'),
  high_frequency: between(0.01, 10_000).describe('In Hz; never more than half the frame rate.'),
  spacing: z.enum(['dyadic', 'linear']),
  output: z.enum(['power', 'amplitude', 'coefficient']),
  envelope: z.boolean(),
});

const representation = optional({
  norm: z.enum(['l1', 'l2', 'max']),
  average_axes: z.boolean(),
  posture_share: between(0, 1),
  components: whole(2, 256).describe('How many principal components of a frame’s spectrum are kept.'),
});

const detector = {
  method: z.enum(['off', 'mixture', 'supervised']),
  components: whole(2, 10),
  threshold: z.enum(['local_max', 'local_min']),
  threshold_index: whole(0, 9),
  median_seconds: between(0, 600),
  majority_seconds: between(0, 600),
  forest: optional({ trees: whole(1, 500), max_depth: whole(1, 30), min_leaf: whole(1, 1_000_000), seed }),
};

const dormancy = optional({
  ...detector,
  log: z.boolean(),
  scale: z.boolean(),
  tolerated_seconds: seconds,
  tolerated_share: between(0, 1),
  epoch_seconds: seconds,
  min_dormant_seconds: seconds,
});

const activity = optional({ ...detector, over_channels: z.enum(['sum', 'max']), min_power_ratio: z.number().min(0) });

const embedding = optional({
  mode: z.enum(['joint', 'recording', 'pairs']),
  use_labels: z.boolean().describe('By default only in pairs.'),
  neighbors: whole(2, 500),
  min_dist: between(0, 10),
  spread: positive(10),
  sample_size: whole(100, 200_000).describe('The map is fitted on so many frames, and the others are placed on it.'),
  epochs: whole(10, 5000),
  seed,
});

const clustering = optional({
  method: z.enum(['hdbscan', 'off']),
  min_cluster_size: whole(2, 10_000_000).describe('In frames.'),
  min_samples: whole(1, 1000),
  epsilon: z.number().min(0),
  selection: z.enum(['auto', 'eom', 'leaf']),
});

const voting = optional({
  method: z.enum(['neighbors', 'clusters', 'off']),
  neighbors: whole(1, 1000),
  weights: z.enum(['uniform', 'distance', 'sq_distance']),
  norm: z.enum(['none', 'count', 'log_count', 'sqrt_count', 'proportion']),
  activation: z.enum(['none', 'standard', 'softmax']),
  voting: z.enum(['soft', 'hard']),
  confidence: z.enum(['none', 'entropy', 'uncertainty', 'uncertainity']),
  label_seconds: between(0, 600).describe('Scores are averaged over this long before the highest is taken.'),
  score_window: window.describe('Exported scores are averaged over so many frames.'),
  evaluate: z.boolean().describe('Predict each annotated recording from the others.'),
});

export const mapPlanSchema = optional({
  formatVersion: z.literal(MAP_PLAN_VERSION),
  project: text.describe('The folder of recordings, from where the plan lies.'),
  fps: positive(100_000).describe('For recordings whose files state no rate.'),
  recordings: list(text, 1, 100_000).describe('All by default.'),
  animals: list(whole(0, 4999), 1).describe('Their numbers, from 0; all by default.'),
  defaults: z.enum(['automatic', 'basty']).describe('What the settings that are left out come from.'),
  annotations,
  cleaning,
  features,
  wavelets,
  representation,
  dormancy,
  activity,
  embedding,
  clustering,
  voting,
  export: list(z.enum(['pose', 'features', 'moving', 'wavelets'])).describe('More tables with a row per frame.'),
});

export type MapPlan = z.infer<typeof mapPlanSchema>;

export const mapPlanJsonSchema = () => ({ title: 'Boutline map plan', ...z.toJSONSchema(mapPlanSchema) });
