import type { JabsOffer } from '../../core/features/jabs/description.ts';
import { type BehaviorSettings, defaultSettings, parseBehaviorSettings } from '../../formats/jabs/features-settings.ts';
import { behaviorSettings } from '../../formats/jabs/project.ts';
import type { ProjectIndex } from '../project.ts';

/**
 * A behavior's settings in `jabs/project.json`; failing those, the project's defaults, and then what the pose files
 * allow. `describeJabs(offers, settings)` makes a feature description of them.
 */
export function jabsSettingsOf(
  { jabs }: Pick<ProjectIndex, 'jabs'>,
  behavior: string | undefined,
  offers: readonly JabsOffer[],
): BehaviorSettings {
  const defaults = parseBehaviorSettings(jabs.defaults, defaultSettings(offers));
  const stored = behavior === undefined ? undefined : behaviorSettings(jabs, behavior);
  return stored ? parseBehaviorSettings(stored, defaults) : defaults;
}
