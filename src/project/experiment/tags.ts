import { memorySource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { tagsOf } from '../learning/tags.ts';
import { findRecording } from '../project.ts';
import { planMetadata } from '../setup/metadata.ts';
import { checkName } from './check.ts';
import type { Study } from './study.ts';

export type Tags = Record<string, string>;

const USUAL_FILE = 'tags.csv';
const MAX_GUESSED_GROUPS = 6;

/** The project's tags and those of the plan's table, by recording. `file` is the table that was read. */
export async function readTags(study: Study, notices: string[]): Promise<{ tags: Map<string, Tags>; file?: string }> {
  const { project, ids, input } = study;
  const tags = new Map(ids.map((id) => [id, tagsOf(project, findRecording(project, id))]));
  const isUntagged = [...tags.values()].every(({ size }) => size === 0);
  const file = input.plan.tags ?? (isUntagged && (await project.folder.stat(USUAL_FILE)) ? USUAL_FILE : undefined);
  if (file) {
    const table = await planMetadata(project, memorySource(file, await study.readFile(file, ['tags'])));
    notices.push(
      ...table.doubts,
      ...table.skipped.map(({ line, name, reason }) => `${file}: line ${line} (${name}): ${reason}`),
    );
    for (const { id, values } of table.matched) {
      table.tags.forEach((name, i) => {
        if (values[i] === '') return;
        const before = tags.get(id)?.get(name) ?? values[i];
        if (before !== values[i])
          throw fileError(
            file,
            `it gives ${id} the ${name} “${values[i]}”, and the project has “${before}”. Correct one.`,
          );
        tags.get(id)?.set(name, values[i]);
      });
    }
  }
  return { tags: new Map([...tags].map(([id, values]) => [id, Object.fromEntries(values)])), file };
}

const tagNames = (all: readonly Tags[]): string[] => [...new Set(all.flatMap((tags) => Object.keys(tags)))];

export function checkTags({ groups, statistics }: Plan, all: readonly Tags[]): void {
  const names = tagNames(all);
  groups?.by?.forEach((tag, i) => checkName(['groups', 'by', i], 'tag', tag, names));
  for (const [tag, values] of Object.entries(groups?.order ?? {})) {
    checkName(['groups', 'order', tag], 'tag', tag, names);
    const known = all.flatMap((tags) => (Object.hasOwn(tags, tag) ? tags[tag] : []));
    values.forEach((value, i) => checkName(['groups', 'order', tag, i], tag, value, known));
  }
  for (const key of ['pair_by', 'average_by'] as const)
    if (statistics?.[key]) checkName(['statistics', key], 'tag', statistics[key], names);
}

/** The tag to group by when the plan names none: only if there is just one that sorts all into a few groups. */
export function obviousGrouping(all: readonly Tags[]): string[] {
  const fitting = tagNames(all).filter((tag) => {
    const { size } = new Set(all.map((tags) => tags[tag]));
    return (
      all.every((tags) => Object.hasOwn(tags, tag)) && size > 1 && size <= Math.min(MAX_GUESSED_GROUPS, all.length / 2)
    );
  });
  return fitting.length === 1 ? fitting : [];
}
