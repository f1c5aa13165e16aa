import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import type { SetupChange } from './change.ts';
import type { MetadataPlan } from './metadata.ts';

/** Sets the tags that a table gives. Other tags stay, and so does one whose cell is empty. */
export function importedTags(settings: Settings, plan: MetadataPlan, leftOut: readonly string[] = []): SetupChange {
  const recordings = plan.matched.map(({ id, values }) => {
    const tags = new Map(settingsOf(settings, id).tags?.map(({ name, value }) => [name, value]));
    plan.tags.forEach((name, i) => values[i] !== '' && !leftOut.includes(name) && tags.set(name, values[i]));
    return { id, tags: [...tags].map(([name, value]) => ({ name, value })) };
  });
  return { recordings };
}

/** An empty value takes the tag away. */
export function tagFor(settings: Settings, ids: readonly string[], name: string, value: string): SetupChange {
  const recordings = ids.map((id) => {
    const tags = new Map(settingsOf(settings, id).tags?.map((tag) => [tag.name, tag]));
    if (value) tags.set(name, { name, value });
    else tags.delete(name);
    return { id, tags: tags.size > 0 ? [...tags.values()] : undefined };
  });
  return { recordings };
}
