import { type Settings, settingsOf, withRecordingSettings } from '../../formats/boutline/settings.ts';
import { entriesOf, own } from '../../formats/json.ts';
import type { RecordingFiles } from '../pairing.ts';
import { jabsVideoKey, type ProjectIndex } from '../project.ts';

/** A recording's own tags, over the text and numbers among the metadata that JABS keeps about its video. */
export function tagsOf({ settings, jabs }: Pick<ProjectIndex, 'settings' | 'jabs'>, files: RecordingFiles) {
  const metadata = entriesOf(own(own(jabs.video_files, jabsVideoKey(files)), 'metadata'));
  const tags = new Map<string, string>();
  for (const [name, value] of metadata) if (['string', 'number'].includes(typeof value)) tags.set(name, String(value));
  for (const { name, value } of settingsOf(settings, files.id).tags ?? []) tags.set(name, value);
  return tags;
}

export function withTag(settings: Settings, id: string, name: string, value: string): Settings {
  const others = settingsOf(settings, id).tags?.filter((tag) => tag.name !== name) ?? [];
  return withRecordingSettings(settings, id, { tags: value ? [...others, { name, value }] : others });
}
