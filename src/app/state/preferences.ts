import { create } from 'zustand';
import { persist } from 'zustand/middleware';

export type KeyPreset = 'jabs' | 'editor';

export const APPEARANCES = { system: 'Follow the system', dark: 'Dark', light: 'Light' };

export type Appearance = keyof typeof APPEARANCES;

const DEFAULTS = {
  /** Goes into the history beside each edit. */
  name: '',
  appearance: 'system' as Appearance,
  /** Leaves only the Label screen, and what labeling needs of it. */
  labelingOnly: false,
  hasSeenTour: false,
  keyPreset: 'jabs' as KeyPreset,
  /** Keys that the user chose, by command id. */
  keys: {} as Record<string, string[] | undefined>,
  /** Frames per press of the up and down keys. */
  jump: 10,
  showPose: true,
  showTrack: false,
  showLandmarks: false,
  showNames: true,
  showClosest: false,
  showPredictions: true,
  showOutlines: false,
  showBoxes: false,
  showObjects: false,
  showTrackIds: false,
  showScale: false,
  follow: false,
  brightness: 1,
  contrast: 1,
  loopReviews: true,
  timelineHeight: undefined as number | undefined,
  /** Ids of the built-in signals that have a lane. */
  signalLanes: [] as string[],
  /** What runs the Pose screen's networks. It depends on the computer, so it is not the project's. */
  poseDevice: 'auto' as 'auto' | 'webgpu' | 'cpu',
  /** Keys of the projects in which the note about JABS's classifiers was dismissed. */
  toldOfPickles: [] as string[],
};

export type Preferences = typeof DEFAULTS;

export type Switch = {
  [Key in keyof Preferences]-?: Preferences[Key] extends boolean ? Key : never;
}[keyof Preferences];

/** One person's choices, kept in the browser and not in the project. */
export const usePreferences = create<Preferences>()(
  persist(() => DEFAULTS, { name: 'boutline.preferences', version: 1 }),
);

export function showsPredictions(): boolean {
  const { showPredictions, labelingOnly } = usePreferences.getState();
  return showPredictions && !labelingOnly;
}

export function flip(key: Switch): void {
  usePreferences.setState((state) => ({ [key]: !state[key] }));
}
