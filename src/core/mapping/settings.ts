// Plain data, so that a plan can hold it and a cache can be keyed by it. docs/mapping-method.md explains each setting.

/** `body` is hundredths of the animal's usual centerline, which makes sizes and cameras comparable. */
export type LengthUnit = 'pose' | 'body';

/** Windows are in frames. A window or threshold of 0 turns its step off. */
export interface CleaningSettings {
  /** Keypoints used as they are. When empty, all that are not in a counterpart. */
  singles: string[];
  /** A part's name to its [left, right] keypoints; the better seen side stands for both. */
  counterparts: Record<string, [string, string]>;
  /** Groups of parts that share the mean of their likelihoods. */
  connectedParts: string[][];
  /** A new part's name to the parts whose mean it is. */
  definedPoints: Record<string, string[]>;
  /** Two parts along the body, or none. */
  centerline: string[];
  orientationWindow: number;
  egocentric: boolean;
  outlierWindow: number;
  outlierThreshold: number;
  outlierUnit: LengthUnit;
  fallWindow: number;
  /** In standard deviations. */
  fallThreshold: number;
  minLikelihood: number;
  /** A missing part moves along with the rest of the body, instead of in a straight line. */
  fillWithBody: boolean;
  medianWindow: number;
  jumpQuantile: number;
  meanWindow: number;
  kalman: boolean;
  /** The variance of the change in velocity over a frame. */
  processNoise: number;
  /** The variance of a measured coordinate. */
  measurementNoise: number;
  /** Frames in a longer absence of the animal are unknown. 0 bridges any absence. */
  maxAbsentSeconds: number;
}

/** Parts (two for a distance, three for an angle), or one value made of several such. */
export type Measure = string[] | { combine: 'avg' | 'min' | 'max'; of: string[][] };

export interface FeatureSettings {
  pose: string[];
  distance: Measure[];
  angle: Measure[];
  /** Parts whose z alone is a feature. */
  height: string[];
  /** Parts whose displacement over a fifth of a second is a feature. */
  travel: string[];
  poseDelta: string[];
  distanceDelta: Measure[];
  angleDelta: Measure[];
  /** In milliseconds. */
  deltaScales: number[];
  /** Frames that a gradient is smoothed over. 0 takes them from its scale. */
  deltaSpan: number;
  /** In milliseconds. */
  windowSizes: number[];
  lengthUnit: LengthUnit;
}

export interface WaveletSettings {
  channels: number;
  /** In Hz. */
  lowFrequency: number;
  /** In Hz, and never more than half the frame rate. */
  highFrequency: number;
  spacing: 'dyadic' | 'linear';
  output: 'power' | 'amplitude' | 'coefficient';
  /** Adds the wavelet's sine twin, so that a steady rhythm has steady power. */
  envelope: boolean;
}

export interface RepresentationSettings {
  norm: 'l1' | 'l2' | 'max';
  /** Averages the spectra of each part's coordinates. */
  averageAxes: boolean;
  /** The share of a row, from 0 to 1, that tells posture and vigor, which a normalized spectrum has lost. */
  postureShare: number;
}

export interface MixtureSettings {
  components: number;
  /** A component's mean, or a boundary between components. */
  threshold: 'local_max' | 'local_min';
  thresholdIndex: number;
}

export interface SmallForestSettings {
  trees: number;
  maxDepth: number;
  minLeaf: number;
  seed: number;
}

export interface DormancySettings extends MixtureSettings {
  method: 'off' | 'mixture' | 'supervised';
  medianSeconds: number;
  log: boolean;
  /** Subtracts the median and divides by the interquartile range. */
  scale: boolean;
  toleratedSeconds: number;
  toleratedShare: number;
  epochSeconds: number;
  minDormantSeconds: number;
  /** Of the supervised method. */
  majoritySeconds: number;
  forest: SmallForestSettings;
}

export interface ActivitySettings extends MixtureSettings {
  method: 'off' | 'mixture' | 'supervised';
  overChannels: 'sum' | 'max';
  /** No threshold is below this many times the feature's median power, since a mixture also splits pure noise. */
  minPowerRatio: number;
  medianSeconds: number;
  majoritySeconds: number;
  forest: SmallForestSettings;
}

/** Everything from a pose to the rows that are embedded. */
export interface SpectraSettings {
  cleaning: CleaningSettings;
  features: FeatureSettings;
  wavelets: WaveletSettings;
  representation: RepresentationSettings;
  dormancy: DormancySettings;
  activity: ActivitySettings;
}

const forest: SmallForestSettings = { trees: 5, maxDepth: 5, minLeaf: 100, seed: 0 };

/** For a fly at 30 frames a second. They name no features; `automaticSettings` does, for any animal. */
export const DEFAULT_SPECTRA: SpectraSettings = {
  cleaning: {
    singles: [],
    counterparts: {},
    connectedParts: [],
    definedPoints: {},
    centerline: [],
    orientationWindow: 10,
    egocentric: false,
    outlierWindow: 15,
    outlierThreshold: 9,
    outlierUnit: 'pose',
    fallWindow: 30,
    fallThreshold: 4.5,
    minLikelihood: 0.075,
    fillWithBody: false,
    medianWindow: 6,
    jumpQuantile: 0,
    meanWindow: 6,
    kalman: false,
    processNoise: 0.1,
    measurementNoise: 1,
    maxAbsentSeconds: 1,
  },
  features: {
    pose: [],
    distance: [],
    angle: [],
    height: [],
    travel: [],
    poseDelta: [],
    distanceDelta: [],
    angleDelta: [],
    deltaScales: [100, 300, 500],
    deltaSpan: 0,
    windowSizes: [300, 500],
    lengthUnit: 'pose',
  },
  wavelets: { channels: 20, lowFrequency: 0.1, highFrequency: 10, spacing: 'dyadic', output: 'power', envelope: false },
  representation: { norm: 'l1', averageAxes: false, postureShare: 0 },
  dormancy: {
    method: 'mixture',
    components: 2,
    threshold: 'local_max',
    thresholdIndex: 1,
    medianSeconds: 1 / 3,
    log: false,
    scale: false,
    toleratedSeconds: 30,
    toleratedShare: 0.4,
    epochSeconds: 90,
    minDormantSeconds: 30,
    majoritySeconds: 2,
    forest,
  },
  activity: {
    method: 'supervised',
    components: 3,
    threshold: 'local_min',
    thresholdIndex: 1,
    overChannels: 'sum',
    minPowerRatio: 0,
    medianSeconds: 0.1,
    majoritySeconds: 1,
    forest,
  },
};
