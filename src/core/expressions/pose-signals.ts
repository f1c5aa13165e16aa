import { framesIn, signalReach } from '../features/multiscale/body.ts';
import { describeMultiscale, type MultiscaleDescription } from '../features/multiscale/description.ts';
import { measure, type Measurements } from '../features/multiscale/measurements.ts';
import { heightSignals, motionSignals, postureSignals } from '../features/multiscale/own-signals.ts';
import { EDGE_SIGNALS, landmarkSignals } from '../features/multiscale/place-signals.ts';
import { Scene } from '../features/multiscale/scene.ts';
import type { Series, Vectors } from '../features/multiscale/series.ts';
import type { Signal } from '../features/multiscale/signal.ts';
import { socialSignals } from '../features/multiscale/social-signals.ts';
import { Timeline } from '../features/multiscale/timeline.ts';
import { Windows } from '../features/multiscale/windows.ts';
import type { PoseSurvey } from '../pose/anatomy-survey.ts';
import type { Pose } from '../pose/pose.ts';
import { POSE_PREFIX, type SignalInfo, splitSmoothing } from './signal-info.ts';

const TURN_SECONDS = 0.04;

type Measure = 'length' | 'speed' | 'angle' | 'turning' | 'share';

interface Offer {
  measure: Measure;
  /** The learners take its square root, which a threshold must not. */
  rooted?: boolean;
  /** In place of the learners' own computation. */
  compute?: Signal['compute'];
  /** Which of the keypoints and landmarks that it is about go into its name. */
  naming?: 'all' | 'last';
}

/** In radians per second. The learners' quick angle is a little off at 0, which would turn an animal that is still. */
function turningOf([x, y]: Vectors, fps: number): Series {
  const lag = framesIn(TURN_SECONDS, fps);
  return x.map((_, i) => {
    const [a, b] = [i - lag, i + lag];
    return (Math.atan2(x[a] * y[b] - y[a] * x[b], x[a] * x[b] + y[a] * y[b]) * fps) / (2 * lag);
  });
}

const turning = ({ self, setting }: Scene) => turningOf(self.heading, setting.fps);

const offer = (kinds: string, how: Offer) => kinds.split(' ').map((kind) => [kind, how] as const);

/** The multiscale signals that have a unit, by kind. Stored rules depend on these names. */
const OFFERS = new Map([
  ...offer('speed travel long_travel slowest_speed wriggle pair_speed other_speed', { measure: 'speed', rooted: true }),
  ...offer('point_speed', { measure: 'speed', rooted: true, naming: 'all' }),
  ...offer('forward_speed sideways_speed landmark_retreat pair_retreat', { measure: 'speed' }),
  ...offer('turning', { measure: 'turning', compute: turning }),
  ...offer('turning_size', { measure: 'turning', compute: (scene) => turning(scene).map(Math.abs) }),
  ...offer('head_turning', { measure: 'turning', compute: ({ self, setting }) => turningOf(self.gaze, setting.fps) }),
  ...offer('bend bend_size pitch edge_angle landmark_angle own_bearing other_bearing', { measure: 'angle' }),
  ...offer('edge_distance pair_distance pair_contact own_gap other_gap', { measure: 'length' }),
  ...offer('distance ahead aside height landmark_distance other_distance', { measure: 'length', naming: 'all' }),
  ...offer('named_landmark_distance', { measure: 'length', naming: 'last' }),
  ...offer('missing', { measure: 'share' }),
]);

/** The learners' wording for these would mislead beside a unit of speed. */
const TEXTS = new Map([
  ['travel', 'speed over half a second'],
  ['long_travel', 'speed over two seconds'],
]);

function signalsFor(description: MultiscaleDescription): Signal[] {
  return [
    ...motionSignals(description),
    ...EDGE_SIGNALS,
    ...(description.social ? socialSignals(description) : []),
    ...(description.landmarks.length > 0 ? landmarkSignals(description) : []),
    ...(description.dimensions === 3 ? heightSignals(description) : []),
    ...postureSignals(description),
  ].filter(({ kind }) => OFFERS.has(kind));
}

interface Entry extends SignalInfo {
  signal: Signal;
  /** From body lengths or radians to the unit. */
  factor: number;
}

/** The multiscale features' signals, in physical units, for one recording of any skeleton. */
export class PoseSignals {
  /** Of a large skeleton's many distances, only those between well-spread keypoints; `read` knows them all. */
  readonly listed: SignalInfo[];
  readonly #entries = new Map<string, Entry>();
  readonly #pose: Pose;
  readonly #fps: number;
  readonly #description: MultiscaleDescription;
  readonly #measurements: Measurements;

  constructor(pose: Pose, fps: number, survey: PoseSurvey) {
    this.#pose = pose;
    this.#fps = fps;
    // With no usual length, distances to landmarks are on the same scale as all others.
    const description = (this.#description = { ...describeMultiscale(survey), usualLength: 0 });
    this.#measurements = measure(pose, description);
    const points = pose.keypoints.filter((name) => !survey.anatomy.fixed.includes(name));
    const landmarks = [...new Set(this.#measurements.landmarks.map(({ name }) => name))];
    const everyPoint = signalsFor({ ...description, points, landmarks });
    for (const signal of [...signalsFor(description), ...everyPoint.filter(({ kind }) => kind !== 'distance')])
      this.#add(signal);
    this.listed = [...this.#entries.values()].map(({ name, text, unit }) => ({ name, text, unit }));
    for (const signal of everyPoint.filter(({ kind }) => kind === 'distance')) {
      this.#add(signal);
      this.#add({ ...signal, of: signal.of.toReversed() });
    }
  }

  #unitsOf(measure: Measure): [string | undefined, number][] {
    if (measure === 'share') return [[undefined, 1]];
    const per = measure === 'speed' || measure === 'turning' ? '/s' : '';
    if (measure === 'angle' || measure === 'turning') return [[`deg${per}`, 180 / Math.PI]];
    const { bodyLength } = this.#measurements;
    const { cmPerPixel, dimensions } = this.#pose;
    const units: [string, number][] = cmPerPixel ? [[`cm${per}`, bodyLength * cmPerPixel]] : [];
    return [...units, [`body lengths${per}`, 1], [`${dimensions === 3 ? 'units' : 'px'}${per}`, bodyLength]];
  }

  #add(signal: Signal): void {
    const { measure, naming } = OFFERS.get(signal.kind)!;
    const of = naming ? `(${signal.of.slice(naming === 'last' ? -1 : 0).join(', ')})` : '';
    for (const [unit, factor] of this.#unitsOf(measure)) {
      const name = `${POSE_PREFIX}${signal.kind}${of}${unit ? ` in ${unit}` : ''}`;
      const text = TEXTS.get(signal.kind) ?? signal.text;
      if (!this.#entries.has(name)) this.#entries.set(name, { name, text, unit, signal, factor });
    }
  }

  /** Missing wherever the animal is. Undefined if there is no such signal. */
  read(name: string, animal: number): Float32Array | undefined {
    const { base, smoothing } = splitSmoothing(name);
    const entry = this.#entries.get(base);
    if (!entry) return undefined;
    const [pose, fps] = [this.#pose, this.#fps];
    const reach = framesIn(smoothing?.seconds ?? 0, fps);
    const everyFrame = new Int32Array(pose.frames).map((_, frame) => frame);
    const timeline = new Timeline(everyFrame, reach + signalReach(fps));
    const setting = { pose, fps, description: this.#description, measurements: this.#measurements, timeline };
    const { rooted, compute = entry.signal.compute } = OFFERS.get(entry.signal.kind)!;
    const series = compute(new Scene(setting, { animal }));
    const windows = new Windows(timeline.length);
    windows.load(rooted ? series.map((root) => root * root) : series);
    const values = new Float32Array(pose.frames);
    windows.read(smoothing?.statistic ?? 'value', reach, timeline.positions, values);
    const { present } = pose.animals[animal];
    return values.map((value, frame) => (present[frame] ? value * entry.factor : NaN));
  }
}
