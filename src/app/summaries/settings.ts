import { useMemo } from 'react';
import { type ResultsSettings, resultsSettings, withResultsSettings } from '../../formats/boutline/results-settings.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import { withTag } from '../../project/learning/tags.ts';
import { changeSettings } from '../session/project-lists.ts';
import { useProject } from '../state/project.ts';
import { pushStep, type Step } from '../state/undo.ts';

export function useResultsSettings(): ResultsSettings {
  const settings = useProject((state) => state.index.settings);
  return useMemo(() => resultsSettings(settings), [settings]);
}

/** One part of the project's settings. */
interface Part<T> {
  what: string;
  get(settings: Settings): T;
  set(settings: Settings, value: T): Settings;
}

/** With `expected`, a part that has since been changed elsewhere is left alone. */
async function write<T>(part: Part<T>, value: T, expected?: string): Promise<Step | undefined> {
  let back: Step | undefined;
  await changeSettings((settings) => {
    const [before, next] = [part.get(settings), part.set(settings, value)];
    const isAsLeft = expected === undefined || JSON.stringify(before) === expected;
    const after = JSON.stringify(part.get(next));
    const changes = isAsLeft && after !== JSON.stringify(before);
    back = changes ? { what: part.what, reverse: () => write(part, before, after) } : undefined;
    return changes ? next : settings;
  });
  return back;
}

async function edit<T>(part: Part<T>, value: T): Promise<void> {
  const step = await write(part, value);
  if (step) pushStep(step);
}

export function editResultsSetting<Key extends keyof ResultsSettings>(key: Key, value: ResultsSettings[Key]) {
  const part: Part<ResultsSettings[Key]> = {
    what: key === 'periods' ? 'Edit the periods' : 'Set the light cycle',
    get: (settings) => resultsSettings(settings)[key],
    set: (settings, next) => withResultsSettings(settings, { [key]: next }),
  };
  return edit(part, value);
}

/** `values` are by recording. An empty one takes the tag off. */
export function editTag(tag: string, values: ReadonlyMap<string, string>): Promise<void> {
  const ids = [...values.keys()];
  const part: Part<string[]> = {
    what: `Edit the tag “${tag}”`,
    get: (settings) => ids.map((id) => settingsOf(settings, id).tags?.find(({ name }) => name === tag)?.value ?? ''),
    set: (settings, next) => ids.reduce((now, id, i) => withTag(now, id, tag, next[i]), settings),
  };
  return edit(part, [...values.values()]);
}
