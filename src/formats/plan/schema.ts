import { z } from 'zod';
import { MEASURES, SMOOTHING_METHODS } from '../../core/arena/names.ts';
import { BRACKET_STYLES, CORRECTION_NAMES, PLOT_KINDS, TEST_NAMES } from '../../core/stats/names.ts';

// Nothing here fills in a default, so a plan is written back as short as it was.

export const PLAN_VERSION = 1;

const text = z.string().min(1).max(2000);
const name = z.string().min(1).max(200);
const list = <T extends z.ZodType>(item: T, fewest = 0) => z.array(item).min(fewest).max(1000);
const names = list(name);
const positive = z.number().positive();
const whole = (least: number, most: number) => z.int().min(least).max(most);
const xy = z.tuple([z.number(), z.number()]);
const seed = whole(0, 2 ** 32 - 1);
const pairs = list(z.tuple([name, name])).describe('Pairs of groups to compare; all by default.');
const expression = text.describe('The name of a feature, zone or state, or an expression such as speed(nose) >= 0.05.');
const optional = <T extends z.ZodRawShape>(shape: T) => z.strictObject(shape).partial();

const smoothing = optional({ window: whole(1, 1001), method: z.enum(SMOOTHING_METHODS) });

const preprocess = optional({
  aspect_ratio: positive.describe('Multiplies every x.'),
  trim: optional({ start: z.int().min(0), end: z.int() }).describe('Frames, both kept. A negative end counts back.'),
  likelihood: z.number().min(0).max(1).describe('Points that are less likely than this become missing.'),
  interpolate: whole(0, 100_000).describe('How many frames of each gap to fill.'),
  smooth: smoothing.extend({ points: list(smoothing.extend({ name })).optional() }),
  rescale: z.strictObject({ from: name, to: name, meters: positive }).describe('A known distance between two points.'),
}).describe('Only the steps that are listed run, always in this order.');

const point = optional({
  midpoint: list(name, 1),
  weights: list(z.number().min(0)),
  from: name,
  offset: z.array(z.number()).min(2).max(3).describe('From that point, in the plan’s unit.'),
}).extend({ name });

const boundary = optional({
  points: list(name, 3).describe('Tracked points or landmarks, in order around the outline.'),
  landmark: name.describe('A landmark of the project that outlines an area.'),
  vertices: list(xy, 3).describe('In the coordinates of the pose file.'),
  drawn: z
    .array(z.strictObject({ recording: text, vertices: list(xy, 3) }))
    .describe('Vertices for single recordings, in place of the others.'),
  ellipse: optional({
    center: z.union([name, xy]).describe('A point, or [x, y] in the coordinates of the pose file.'),
    axes: z.tuple([positive, positive]).describe('Full lengths, in the plan’s unit.'),
    angle: z.number().describe('In degrees.'),
    fit: list(name, 4).describe('Points on its outline.'),
  }),
  dynamic: z.boolean().describe('Follows its points from frame to frame.'),
  scale: z.union([positive, z.tuple([positive, positive])]),
  anchor: list(name, 1).describe('Scaling keeps the mean of these points in place.'),
  zone: z.boolean().describe('Whether being inside it is a track; true by default for a static boundary.'),
}).extend({ name });

const preset = z.discriminatedUnion('kind', [
  optional({
    corners: z.array(name).length(4).describe('In order around the arena; tl, tr, br, bl by default.'),
    arena: name.describe('A boundary of four vertices, in place of corners.'),
    center: positive.max(1),
    periphery: positive.max(1),
    corner: positive.max(1),
  }).extend({ kind: z.literal('open_field') }),
  optional({
    outline: z.array(name).length(12).describe('Clockwise from the top arm’s left corner.'),
    arena: name.describe('A boundary of those twelve vertices, in place of outline.'),
    open: z.enum(['horizontal', 'vertical']).describe('Which arms are open; horizontal by default.'),
    open_width: positive.describe('Widens the open arms by this factor; 1.5 by default.'),
  }).extend({ kind: z.literal('plus_maze') }),
  optional({
    nose: name,
    head: name.describe('The animal faces from this point to its nose.'),
    distance: positive.describe('In the plan’s unit; 2 cm by default.'),
    angle: positive.max(180).describe('The most degrees by which it may face away; 45 by default.'),
  }).extend({ kind: z.literal('object_exploration'), objects: list(name, 1).describe('Points or boundaries.') }),
]);

const featureSmoothing = z.strictObject({
  method: z.enum(['mean', 'median', 'mode', 'block']),
  window: whole(1, 1001),
});

const feature = optional({ name, unit: name, smooth: featureSmoothing }).extend({ value: expression });

const state = z.strictObject({
  name,
  from: list(z.union([expression, z.strictObject({ label: name, when: expression })]), 1).describe('By priority.'),
  smooth: featureSmoothing.optional(),
});

const track = z.strictObject({
  behavior: name,
  source: name.optional().describe('manual (the default), model, filtered, reviewed, rule or annotator:NAME.'),
  name: name.optional(),
});

const clustering = optional({
  features: list(expression, 1).describe('The standard set by default.'),
  clusters: whole(2, 1000),
  offsets: z.union([
    list(whole(-1000, 1000), 1),
    z.strictObject({ from: whole(-500, 500), to: whole(-500, 500), step: whole(1, 500).optional() }),
  ]),
  seed,
  normalize: z.enum(['none', 'global', 'recording']),
  weights: list(z.strictObject({ containing: name, factor: positive })),
  missing: z.enum(['drop', 'impute_weight']),
  batch_size: whole(1, 100_000),
  chunk_size: whole(1, 100_000),
  epochs: whole(1, 100),
  centroids: text.describe('A saved centroids.json, to label with in place of fitting.'),
});

const summary = optional({
  name,
  of: expression.describe('What to measure. For total_distance it is a point.'),
  when: expression.describe('Only the frames in which this is true.'),
  by: name.describe('A state or a track: one value for each of its states.'),
  bins: whole(1, 1000).describe('One value for each of this many equal stretches of time.'),
  bin_seconds: positive,
  start: z.int().min(0),
  end: z.int().min(0),
  plot: z.enum(PLOT_KINDS),
}).extend({ measure: z.enum(MEASURES) });

const perFrameFormats = z.array(z.enum(['csv', 'parquet']));

export const planSchema = optional({
  formatVersion: z.literal(PLAN_VERSION),
  title: name,
  project: text.describe('The folder of recordings, from the plan’s own folder.'),
  fps: positive.max(100_000).describe('The frame rate, where the files state none.'),
  recordings: z.array(text).describe('All by default.'),
  animals: names.describe('All by default.'),
  tags: text.describe('A table with a row per recording. It adds to the project’s own tags.'),
  groups: optional({ by: names, order: z.record(name, names), sort_by: name }),
  unit: z.enum(['m', 'cm', 'mm']).describe('Of lengths, where a scale is known; m by default.'),
  preprocess,
  points: list(point).describe('Derived points.'),
  point: name.describe('Where the animal is; its body’s center by default.'),
  boundaries: list(boundary),
  presets: list(preset),
  tracks: list(track).describe('Labels, predictions and rules of the project.'),
  features: list(z.union([expression, feature])),
  states: list(state),
  clustering,
  summaries: list(summary),
  statistics: optional({
    test: z.enum(TEST_NAMES),
    correction: z.enum([...CORRECTION_NAMES, 'none']),
    pairs,
    pair_by: name.describe('The tag that names the subject, for paired tests.'),
    average_by: name.describe('The tag that names the animal: its recordings in one group count once.'),
  }),
  flow: optional({
    of: name.describe('A state; the clusters by default.'),
    pairs,
    shuffles: whole(1, 1_000_000),
    seed,
    scale_by_transitions: z.boolean(),
    chords: z.enum(['group', 'recording']),
    sequences: list(names).describe('Groups that follow each other and share a hue.'),
  }),
  figures: optional({
    kind: z.enum(PLOT_KINDS),
    brackets: z.enum([...BRACKET_STYLES, 'none']),
    headroom: z.number().min(0).max(5),
    seed,
    together: list(z.strictObject({ name, summaries: list(name, 2) })).describe('Summaries that share a figure.'),
    trajectories: optional({ points: names, color: expression }),
    formats: z.array(z.enum(['svg', 'png'])),
  }),
  export: optional({ tracking: perFrameFormats, features: perFrameFormats }).describe('Files with a row per frame.'),
});

export type Plan = z.infer<typeof planSchema>;
export type BoundaryPlan = z.infer<typeof boundary>;
export type PresetPlan = z.infer<typeof preset>;
export type FeaturePlan = z.infer<typeof feature>;
export type StatePlan = z.infer<typeof state>;
export type SummaryPlan = z.infer<typeof summary>;

export const planJsonSchema = () => ({ title: 'Boutline analysis plan', ...z.toJSONSchema(planSchema) });
