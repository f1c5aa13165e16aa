import type { Job } from '../../core/job.ts';
import type { ConsensusRule } from '../../core/team/consensus.ts';
import { describeSide } from '../../core/team/disputes.ts';
import type { Gaps } from '../../core/team/votes.ts';
import { formatCount, formatFrames, plural, subjectName } from '../../core/words.ts';
import { untouched } from '../../project/merge/plan.ts';
import { openWorkspace } from '../../project/merge/workspace.ts';
import { applyConsensus, changesLabels, type RecordingEdit } from '../../project/team/adopt.ts';
import { planAssignments, saveAssignments } from '../../project/team/assign.ts';
import { type Comparison, listDisputes } from '../../project/team/compare.ts';
import { planConsensus } from '../../project/team/consensus.ts';
import { readProgress } from '../../project/team/progress.ts';
import { updateTeam } from '../../project/team/team-files.ts';
import { type Outcome, UsageError } from '../command.ts';
import { openFolder } from '../open-folder.ts';

const DRY_RUN = 'This was a dry run: nothing was changed.';

export interface AssignFlags {
  annotator: string[];
  recording?: string[];
  overlap: number;
  raters?: number;
  stretches?: number;
  seconds?: number;
  seed: number;
  replace?: boolean;
  blind?: boolean;
  dryRun?: boolean;
  fps?: number;
}

export interface CompareFlags {
  annotator?: string[];
  recording?: string[];
  behavior?: string[];
  gaps: Gaps;
  tolerance: number;
  fps?: number;
}

export interface ConsensusFlags extends CompareFlags {
  rule: ConsensusRule;
  keep?: boolean;
  replace?: boolean;
  dryRun?: boolean;
}

async function open(path: string, onlyReading = true) {
  return onlyReading ? untouched(await openFolder(path, 'read')) : openFolder(path, 'copy');
}

function outcome(json: object, lines: string[], problems: string[]): Outcome {
  return {
    json: { ...json, problems },
    text: [...problems, ...lines].join('\n'),
    exitCode: problems.length > 0 ? 1 : 0,
  };
}

export async function assign(path: string, flags: AssignFlags, job: Job): Promise<Outcome> {
  const { stretches: count, seconds = 30, blind, dryRun = false } = flags;
  if (flags.seconds !== undefined && !count) throw new UsageError('--seconds goes with --stretches.');
  const project = await open(path, dryRun);
  const annotators = [...new Set(flags.annotator.map((name) => name.trim().normalize()))];
  const query = {
    ...flags,
    annotators,
    recordings: flags.recording,
    stretches: count ? { count, seconds } : undefined,
  };
  const plan = await planAssignments(project, query, job);
  if (!dryRun) await saveAssignments(project, plan);
  if (!dryRun && blind !== undefined) await updateTeam(project.folder, (team) => ({ ...team, blind }));
  const lines = annotators.flatMap((name) => {
    const own = plan.added.filter(({ annotator }) => annotator === name);
    const items = own.map(({ recording, stretch }) => `  ${recording}${stretch ? `, ${formatFrames(stretch)}` : ''}`);
    return [`${name}: ${plural(own.length, 'new item')}`, ...items];
  });
  if (plan.added.length === 0) lines.push('Nothing is left to assign. --replace takes back what nobody has begun.');
  const json = { assignments: plan.added, withdrawn: plan.withdrawn, saved: !dryRun };
  return outcome(json, dryRun ? [...lines, DRY_RUN] : lines, plan.problems);
}

export async function progress(path: string): Promise<Outcome> {
  const annotators = await readProgress((await open(path)).folder);
  const lines = annotators
    .filter(({ problem }) => !problem)
    .map(({ name, assigned, done, begun }) => {
      const items = assigned > 0 ? `${formatCount(done)} of ${plural(assigned, 'item')} done` : 'nothing assigned';
      return `${name}: ${items}, labels in ${plural(begun, 'recording')}`;
    });
  if (annotators.length === 0) lines.push('This project has no annotators. “boutline team assign” names them.');
  return outcome(
    { annotators },
    lines,
    annotators.flatMap(({ problem }) => problem ?? []),
  );
}

function comparison({ annotator, recording, behavior, gaps, tolerance, fps }: CompareFlags): Comparison {
  return { raters: annotator, recordings: recording, behaviors: behavior, gaps, tolerance, fps };
}

export async function disagreements(path: string, flags: CompareFlags, job: Job): Promise<Outcome> {
  const { raters, disputes, notes, problems } = await listDisputes(await open(path), comparison(flags), job);
  const lines = disputes.map((one) => {
    const sides = one.sides.map((side, i) => `${raters[i]} ${describeSide(side, one)}`).join(', ');
    const where = [one.recording, one.behavior, subjectName([], one.subject), formatFrames(one)].join(', ');
    return `${where}: ${sides}${one.settled ? ' (settled)' : ''}`;
  });
  const settled = disputes.filter((one) => one.settled).length;
  const listed = disputes.map(({ sides, ...one }) => ({
    ...one,
    sides: sides.map((spans, i) => ({ annotator: raters[i], spans })),
  }));
  const total = `${plural(disputes.length, 'disagreement')}, ${formatCount(settled)} settled.`;
  return outcome({ annotators: raters, disagreements: listed, notes }, [...lines, ...notes, total], problems);
}

export async function consensus(path: string, flags: ConsensusFlags, job: Job): Promise<Outcome> {
  const project = await open(path, Boolean(flags.dryRun));
  const plan = await planConsensus(project, { ...comparison(flags), rule: flags.rule, keep: Boolean(flags.keep) }, job);
  const recordings = plan.recordings.map(({ id, effects }) => ({ name: id, effects }));
  const lines = [
    ...recordings.flatMap(({ name, effects }) =>
      effects.flatMap(({ behavior, replaced }) =>
        replaced > 0 ? `${name}, ${behavior}: replaces the labels of ${plural(replaced, 'frame')}` : [],
      ),
    ),
    ...plan.totals.map(
      ({ behavior, added, replaced, undecided, alone }) =>
        `${behavior}: ${plural(added, 'frame')} newly labeled, ${formatCount(replaced)} replaced, ` +
        `${formatCount(undecided)} left undecided, ${formatCount(alone)} seen by one annotator only`,
    ),
    ...plan.notes,
  ];
  const ending = (changed: string[], last: string) =>
    outcome({ changed, totals: plan.totals, recordings, notes: plan.notes }, [...lines, last], plan.problems);
  if (flags.dryRun) return ending([], DRY_RUN);
  if (!changesLabels(plan.totals)) return ending([], 'There was nothing to change.');
  if (!flags.keep && !flags.replace && plan.totals.some(({ replaced }) => replaced > 0)) {
    return {
      ...ending([], 'Nothing was changed. Add --replace to replace those labels, or --keep to keep them.'),
      exitCode: 1,
    };
  }
  const { store } = await openWorkspace(project.folder, '', () => Promise.resolve());
  const edits: RecordingEdit[] = [];
  await applyConsensus(store, plan, edits, job);
  return ending(
    edits.map(({ id }) => id),
    `${plan.what}, in ${plural(edits.length, 'recording')}. Each one’s history can take it back.`,
  );
}
