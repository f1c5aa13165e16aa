import { InputError } from '../../core/errors.ts';
import { describeJabs, type Extra, type JabsChoices, type JabsOffer } from '../../core/features/jabs/description.ts';
import { MAX_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import { type JsonObject, own } from '../json.ts';

/** A behavior's settings in JABS, as `project.json` and a training export hold them. */
export interface BehaviorSettings extends JabsChoices {
  balanceLabels: boolean;
  symmetric: boolean;
}

function checkWindowSize(size: unknown): number {
  if (typeof size === 'number' && Number.isInteger(size) && size >= 1 && size <= MAX_WINDOW_SIZE) return size;
  throw new InputError(`The window size ${String(size)} cannot be used. Choose 1 to ${MAX_WINDOW_SIZE} frames.`);
}

/** What JABS gives a new behavior in a project with these pose files. */
export function defaultSettings(offers: readonly JabsOffer[]): BehaviorSettings {
  const { windowSize, units, extras, window, fft } = describeJabs(offers);
  return { windowSize, units, extras, window, fft, balanceLabels: false, symmetric: false };
}

/** A switch that `stored` lacks is taken from `defaults`. Switches are true and false, or 1 and 0. */
export function parseBehaviorSettings(stored: unknown, defaults: BehaviorSettings): BehaviorSettings {
  const flag = (key: string, fallback: boolean, from = stored) => Boolean(own(from, key) ?? fallback);
  const objects = own(stored, 'static_objects');
  const extra = (names: Extra[], key: string, from: unknown) =>
    flag(key, defaults.extras.includes(names[0]), from ?? {}) ? names : [];
  return {
    windowSize: checkWindowSize(own(stored, 'window_size') ?? defaults.windowSize),
    units: flag('cm_units', defaults.units === 'cm') ? 'cm' : 'pixels',
    extras: [
      ...extra(['social'], 'social', stored),
      ...extra(['corners'], 'corners', objects),
      ...extra(['lixit', 'lixitAngles'], 'lixit', objects),
      ...extra(['foodHopper'], 'food_hopper', objects),
      ...extra(['segmentation'], 'segmentation', stored),
    ],
    window: flag('window', defaults.window),
    fft: flag('fft', defaults.fft),
    balanceLabels: flag('balance_labels', defaults.balanceLabels),
    symmetric: flag('symmetric_behavior', defaults.symmetric),
  };
}

export function encodeBehaviorSettings(settings: BehaviorSettings): JsonObject {
  const has = (extra: Extra) => settings.extras.includes(extra);
  return {
    balance_labels: settings.balanceLabels,
    cm_units: Number(settings.units === 'cm'),
    fft: settings.fft,
    segmentation: has('segmentation'),
    social: has('social'),
    static_objects: { corners: has('corners'), food_hopper: has('foodHopper'), lixit: has('lixit') },
    symmetric_behavior: settings.symmetric,
    window: settings.window,
    window_size: settings.windowSize,
  };
}
