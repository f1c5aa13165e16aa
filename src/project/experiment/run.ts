import { diagnosticsTable } from '../../core/clustering/diagnostics.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { type Job, partOf } from '../../core/job.ts';
import { groupsOf, listed } from '../../core/stats/groups.ts';
import { at, PlanMistake } from '../../formats/plan/mistake.ts';
import type { Project } from '../project.ts';
import { endRun } from './cache.ts';
import { checkSummary } from './check.ts';
import { clustersFor } from './clusters.ts';
import { compareFlow, compareSummary, type Row } from './compare.ts';
import { type Measured, measureMember } from './measure.ts';
import type { PlanResult } from './result.ts';
import { type PlanInput, Study } from './study.ts';
import { checkTags, obviousGrouping, readTags } from './tags.ts';

const MUCH_MISSING = 0.2;

/** What could make the numbers mislead. */
function cautions({ catalog, project }: Study, rows: readonly Row[]): string[] {
  const { plan, lengthUnit } = catalog;
  const about = (holds: (row: Row) => boolean, say: (names: string) => string) => {
    const names = rows.filter(holds).map(({ member }) => member.handle);
    return names.length > 0 ? [say(listed(names))] : [];
  };
  const seconds = rows.map(({ facts }) => (facts.end - facts.start) / facts.fps);
  const [shortest, longest] = [Math.min(...seconds), Math.max(...seconds)];
  const untracked = plan.recordings ? [] : project.recordings.flatMap(({ id, pose }) => (pose ? [] : id));
  return [
    ...about(
      ({ member }) => member.survey.fpsAssumed,
      (names) => `No frame rate is stated for ${names}, so 30 fps is assumed. Set “fps” in the plan.`,
    ),
    ...about(
      ({ facts }) => facts.fps !== (plan.fps ?? facts.fps) && Math.abs(facts.fps / (plan.fps ?? 1) - 1) > 0.01,
      (names) => `The files of ${names} state another frame rate than the plan, and theirs is used.`,
    ),
    ...about(
      ({ facts }) => facts.missing > MUCH_MISSING,
      (names) => `“${plan.point}” is missing in over ${100 * MUCH_MISSING} % of the frames of ${names}.`,
    ),
    ...plan.tracks.flatMap(({ name }, i) =>
      about(
        ({ hasTracks }) => !hasTracks[i],
        (names) => `Nothing is known of “${name}” in ${names}.`,
      ),
    ),
    ...(lengthUnit === 'px' ? ['No scale is known, so lengths are in pixels.'] : []),
    ...(longest > 1.05 * shortest
      ? [
          `The recordings last from ${shortest.toFixed(0)} to ${longest.toFixed(0)} s. Trim them to one length before comparing totals.`,
        ]
      : []),
    ...(untracked.length > 0 ? [`Left out for having no pose file: ${listed(untracked)}.`] : []),
  ];
}

function checkBehaviors({ catalog, project }: Study, measured: readonly Measured[]): void {
  const known = project.settings.behaviors.map(({ name }) => name);
  catalog.plan.tracks.forEach(({ behavior, source }, i) => {
    if (known.includes(behavior) || measured.some(({ hasTracks }) => hasTracks[i])) return;
    const problem = `The source “${source}” has no behavior “${behavior}”.${suggestName(behavior, known)}`;
    throw new PlanMistake(['tracks', i, 'behavior'], problem);
  });
}

/**
 * Runs a plan, holding one recording's frames at a time. Called again after a change, it computes only what depends on
 * that change.
 */
export async function runPlan(project: Project, input: PlanInput, job: Job = {}): Promise<PlanResult> {
  job.progress?.(0, 'Reading recordings');
  const study = await Study.open(project, input);
  const { catalog } = study;
  const notices: string[] = [];
  const { tags, file } = await readTags(study, notices);
  checkTags(catalog.plan, [...tags.values()]);
  const grouping = catalog.plan.groups ?? { by: obviousGrouping([...tags.values()]) };
  const plan = { ...catalog.plan, tags: file, groups: grouping };

  const fitted = plan.clustering ? 0.7 : 0;
  const clusters = await clustersFor(study, partOf(job, 0, fitted));
  const summaries = plan.summaries.map((summary) => checkSummary(catalog, summary));
  const measured: Measured[] = [];
  for await (const member of study.members(partOf(job, fitted, 0.98), 'Measuring')) {
    const own = await study.alone(member.handle, () => measureMember(study, member, summaries, clusters));
    if (own) measured.push(own);
  }
  if (measured.length === 0) throw study.nothingLeft();
  checkBehaviors(study, measured);

  const tagged = measured.map(({ member: { handle, recording, animal } }) => ({
    handle,
    recording,
    animal,
    tags: tags.get(recording) ?? {},
  }));
  const order = { order: grouping.order, sortBy: grouping.sort_by };
  const { groups, labels } = at(['groups'], () => groupsOf(tagged, grouping.by ?? [], order));
  const rows = measured.map((own, i) => ({ ...own, result: { ...tagged[i], group: labels[i], ...own.facts } }));
  const names = groups.map(({ label }) => label);
  const diagnoses = measured.flatMap(({ diagnosis }) => diagnosis ?? []);
  const result: PlanResult = {
    plan,
    unit: catalog.lengthUnit,
    animals: rows.map((row) => row.result),
    groups,
    series: catalog.names.map((name) => {
      const { kind, unit, labels: states } = catalog.series(name);
      return { name, kind, unit, labels: states };
    }),
    summaries: summaries.map((summary, i) => compareSummary(plan, summary, i, rows, names)),
    clusters: clusters && { name: clusters.name, centroids: clusters.bytes, diagnostics: diagnosticsTable(diagnoses) },
    flow: await compareFlow(catalog, rows, names),
    problems: [...study.problems],
    notices: [...notices, ...cautions(study, rows)],
  };
  endRun();
  return result;
}
