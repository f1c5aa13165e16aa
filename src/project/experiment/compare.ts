import { groupBy } from '../../core/collections.ts';
import { statesOf } from '../../core/arena/summarize.ts';
import { digestOfJson } from '../../core/digest.ts';
import { embedRecordings } from '../../core/flow/embedding.ts';
import { analyzeFlow } from '../../core/flow/permutation.ts';
import { sumMatrices } from '../../core/flow/transitions.ts';
import { compareGroups, hasValue } from '../../core/stats/compare.ts';
import { listed } from '../../core/stats/groups.ts';
import { at, PlanMistake } from '../../formats/plan/mistake.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { kept } from './cache.ts';
import type { Catalog } from './catalog.ts';
import { type CheckedSummary, checkName, flowStateOf } from './check.ts';
import type { Measured } from './measure.ts';
import type { AnimalObservation, AnimalResult, FlowResult, SummaryResult } from './result.ts';

export type Row = Measured & { result: AnimalResult };

/** A recording's tag names all its animals, so where there are several their own names tell them apart. */
function subjectOf({ result, member }: Row, tag: string): string | undefined {
  const { animals } = member.survey;
  if (!Object.hasOwn(result.tags, tag)) return undefined;
  return result.tags[tag] + (animals.length > 1 ? `:${animals[member.animal]}` : '');
}

/** The rows that count as one animal each, with their handle. */
function unitsOf(rows: readonly Row[], { statistics }: Plan): { handle: string; rows: Row[] }[] {
  const tag = statistics?.average_by;
  if (!tag) return rows.map((row) => ({ handle: row.member.handle, rows: [row] }));
  const lacking = rows.filter((row) => subjectOf(row, tag) === undefined).map(({ member }) => member.handle);
  if (lacking.length > 0)
    throw new PlanMistake(['statistics', 'average_by'], `The tag “${tag}” is missing from ${listed(lacking)}.`);
  const units = groupBy(rows, (row) => JSON.stringify([row.result.group, subjectOf(row, tag)]));
  return [...units.values()].map((own) => ({ handle: subjectOf(own[0], tag) ?? '', rows: own }));
}

function binNames({ definition: { bins, bin_seconds: seconds } }: CheckedSummary, count: number): string[] {
  const time = (bin: number) => Number((bin * (seconds ?? 0)).toFixed(3));
  if (seconds) return Array.from({ length: count }, (_, i) => `${time(i)}–${time(i + 1)} s`);
  return bins ? Array.from({ length: bins }, (_, i) => `bin ${i + 1}`) : [''];
}

export function compareSummary(
  plan: Plan,
  summary: CheckedSummary,
  index: number,
  rows: readonly Row[],
  groups: string[],
): SummaryResult {
  const { definition, states, unit } = summary;
  const { test, correction, pairs, pair_by: pairBy } = plan.statistics ?? {};
  const bins = binNames(summary, Math.max(...rows.map(({ values }) => values[index].length)));
  const components = states.flatMap((state, s) =>
    bins.map((bin, b) => ({
      name: [state, bin].filter(Boolean).join(', '),
      read: ({ values }: Row) => values[index].at(b)?.[s] ?? NaN,
    })),
  );
  const observe = (handle: string, own: readonly Row[]) =>
    components.map(({ name, read }): AnimalObservation => {
      const { recording, animal, group } = own[0].result;
      const known = own.map(read).filter((value) => hasValue({ handle, group, value }));
      const value = known.reduce((sum, one) => sum + one, 0) / known.length;
      return {
        handle,
        recording,
        animal,
        group,
        value,
        ...(name && { component: name }),
        ...(pairBy && { pair: subjectOf(own[0], pairBy) }),
      };
    });
  const observations = unitsOf(rows, plan).flatMap((own) => observe(own.handle, own.rows));
  const options = { groups, pairs, test, correction: correction === 'none' ? undefined : correction };
  const label = [definition.by, states[0] && !definition.by && definition.of, bins[0] && 'time']
    .filter(Boolean)
    .join(', ');
  return {
    name: definition.name,
    definition,
    unit,
    components: components.flatMap(({ name }) => name || []),
    componentLabel: label || undefined,
    values: rows.flatMap((row) => observe(row.member.handle, [row])),
    observations,
    comparisons: at(['statistics', pairs ? 'pairs' : 'pair_by'], () => compareGroups(observations, options)),
  };
}

const FEWEST_EMBEDDED = 3;

export async function compareFlow(
  catalog: Catalog,
  rows: readonly Row[],
  groups: string[],
): Promise<FlowResult | undefined> {
  const { plan } = catalog;
  const of = flowStateOf(plan);
  if (!of) return undefined;
  const { pairs, shuffles, seed, scale_by_transitions: scaleByTransitions, sequences } = plan.flow ?? {};
  sequences?.forEach((own, i) => own.forEach((name) => checkName(['flow', 'sequences', i], 'group', name, groups)));
  const recordings = unitsOf(rows, plan).map(({ handle, rows: own }) => {
    const total = sumMatrices(own.map(({ transitions = [] }) => transitions));
    return { handle, group: own[0].result.group, matrix: total.map((row) => row.map((count) => count / own.length)) };
  });
  const options = { groups, pairs, shuffles, seed, scaleByTransitions };
  const data = digestOfJson(recordings);
  return {
    of,
    states: statesOf(catalog.series(of)),
    recordings,
    comparisons: await kept(['flow', data, options], () =>
      at(['flow', 'pairs'], () => analyzeFlow(recordings, options)),
    ),
    points: await kept(['embedding', data, seed], () =>
      recordings.length < FEWEST_EMBEDDED ? [] : embedRecordings(recordings, { seed }),
    ),
  };
}
