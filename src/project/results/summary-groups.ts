import { fileError } from '../../core/errors.ts';
import type { Samples } from '../../core/summaries/daily.ts';
import { UNTAGGED } from '../../core/summaries/groups.ts';
import type { Metadata } from '../../formats/tables/day-samples.ts';

/** People write "cage7" for the prefix "cage7_". */
const keyOf = (experiment: string, subject?: string) => JSON.stringify([experiment.replace(/_+$/, ''), subject]);

/** Puts each sample in the group that a column of the metadata gives it; by default, the first. */
export function withGroups(table: Samples, { file, columns, rows }: Metadata, name = columns[0]) {
  const column = columns.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  if (column < 0) throw fileError(file, `it has no column “${name}”. It has: ${columns.join(', ')}.`);
  const groups = new Map<string, string>();
  for (const { line, experiment, subject, values } of rows) {
    const [value, earlier] = [values[column], groups.get(keyOf(experiment, subject))];
    if (earlier && value && earlier !== value) {
      throw fileError(
        file,
        `line ${line} gives “${experiment}” the ${name} “${value}”, and an earlier line “${earlier}”. ` +
          'If its animals differ, tell them apart in a column longterm_idx.',
      );
    }
    if (value) groups.set(keyOf(experiment, subject), value);
  }
  const unmatched = new Set<string>();
  const samples = table.samples.map((sample) => {
    const group = groups.get(keyOf(sample.experiment, sample.subject)) ?? groups.get(keyOf(sample.experiment));
    if (group === undefined) unmatched.add(sample.experiment);
    return { ...sample, group: group ?? UNTAGGED };
  });
  const listed = [...unmatched].slice(0, 5).join(', ') + (unmatched.size > 5 ? ', …' : '');
  if (samples.every(({ group }) => group === UNTAGGED)) {
    throw fileError(file, `it gives no ${name} for any exp_prefix of the summary table (${listed}).`);
  }
  const notices = unmatched.size > 0 ? [`${file} gives no ${name} for ${listed}, whose group is “${UNTAGGED}”.`] : [];
  return { ...table, samples, notices };
}
