import { entriesOf, type JsonObject, own, withKey } from '../json.ts';
import { behaviorNames, defaultsOf, withBehavior, withWindowSizes } from './project.ts';

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** The list is absent until the user edits it, so the behaviors that have labels count too. */
function oldBehaviorNames(old: JsonObject, labeled: readonly string[]): string[] {
  return [...new Set([...listOf(old.behaviors), ...labeled])].filter((name) => typeof name === 'string');
}

/** Adds what a `rotta/project.json` says to a `jabs/project.json`. Where both say something, the newer one counts. */
export function withOldProject(project: JsonObject, old: JsonObject, labeled: readonly string[]): JsonObject {
  const defaults = defaultsOf(project);
  let next = withWindowSizes(project, listOf(old.window_sizes));
  for (const name of oldBehaviorNames(old, labeled)) {
    const size = own(old.window_size_pref, name);
    next = withBehavior(next, name, {
      ...(Number.isInteger(size) && { window_size: size }),
      social: Boolean(defaults.social && (own(own(old.optional_features, 'social'), name) ?? true)),
    });
  }
  const selected = [project.selected_behavior, old.selected_behavior, next.selected_behavior];
  const names: unknown[] = behaviorNames(next);
  const videos = Object.fromEntries([...entriesOf(old.video_files), ...entriesOf(project.video_files)]);
  const choice = selected.find((name) => names.includes(name));
  return withKey({ ...next, video_files: videos }, 'selected_behavior', choice);
}
