import { sameJson } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import type { JabsOffer } from '../../core/features/jabs/description.ts';
import {
  type BehaviorSettings,
  defaultSettings,
  encodeBehaviorSettings,
  parseBehaviorSettings,
} from '../../formats/jabs/features-settings.ts';
import { behaviorSettings, withBehavior, withWindowSizes } from '../../formats/jabs/project.ts';
import { entriesOf, isObject, type JsonObject, own, withKey } from '../../formats/json.ts';
import { paths } from '../paths.ts';
import type { ProjectIndex } from '../project.ts';
import { naming } from './naming.ts';

/**
 * A behavior's settings in `jabs/project.json`; failing those, the project's defaults, and then what the pose files
 * allow. `describeJabs(offers, settings)` makes a feature description of them.
 */
export function jabsSettingsOf(
  { jabs }: Pick<ProjectIndex, 'jabs'>,
  behavior: string | undefined,
  offers: readonly JabsOffer[],
): BehaviorSettings {
  const stored = behavior === undefined ? undefined : behaviorSettings(jabs, behavior);
  return naming(paths.jabsProject, () => {
    const defaults = parseBehaviorSettings(jabs.defaults, defaultSettings(offers));
    return stored ? parseBehaviorSettings(stored, defaults) : defaults;
  });
}

/** `stored`, with the values in which `after` differs from `before`, at any depth. */
function withChanges(stored: unknown, before: unknown, after: JsonObject): JsonObject {
  return entriesOf(after).reduce<JsonObject>(
    (result, [key, value]) => {
      if (sameJson(value, own(before, key))) return result;
      return withKey(result, key, isObject(value) ? withChanges(own(result, key), own(before, key), value) : value);
    },
    isObject(stored) ? stored : {},
  );
}

/** Writes only what was changed, so that the rest stays as JABS, or someone else meanwhile, left it. */
export function withJabsSettings(
  jabs: JsonObject,
  behavior: string,
  before: BehaviorSettings,
  after: BehaviorSettings,
) {
  const [from, to] = [before, after].map(encodeBehaviorSettings);
  const listed = withBehavior(jabs, behavior, from);
  const settings = withChanges(behaviorSettings(listed, behavior), from, to);
  const next = { ...listed, behavior: withKey(listed.behavior, behavior, settings) };
  return withWindowSizes(next, [after.windowSize]);
}

/** What cross-validation keeps together under the project's `cv_grouping`, if that is more than one animal. */
export function videoGroupOf({ jabs: { settings } }: Pick<ProjectIndex, 'jabs'>, video: string): string | undefined {
  const grouping = own(settings, 'cv_grouping');
  if (grouping !== 'Filename Pattern') return grouping === 'Video' ? video : undefined;
  const pattern = String(own(settings, 'cv_grouping_regex') ?? '');
  try {
    const match = new RegExp(pattern.replaceAll('(?P<', '(?<')).exec(video);
    return match?.[1] || match?.[0] || video;
  } catch (error) {
    throw fileError(paths.jabsProject, `the pattern “${pattern}” in cv_grouping_regex cannot be read.`, error);
  }
}
