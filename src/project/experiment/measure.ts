import { equalBins, statesOf, summarize, timedBins } from '../../core/arena/summarize.ts';
import { type Diagnosis, diagnoseClusters } from '../../core/clustering/diagnostics.ts';
import { digestOfJson } from '../../core/digest.ts';
import { type Matrix, transitionMatrix } from '../../core/flow/transitions.ts';
import { kept } from './cache.ts';
import { type Dependency, restingOn } from './catalog.ts';
import { type CheckedSummary, flowStateOf } from './check.ts';
import { type Clusters, labelsOf } from './clusters.ts';
import type { AnimalResult } from './result.ts';
import type { Member, Study } from './study.ts';
import type { Trial } from './trial.ts';
import { whereaboutsOf } from './whereabouts.ts';

/** All that is kept of one animal. */
export interface Measured {
  member: Member;
  facts: Pick<AnimalResult, 'fps' | 'start' | 'end' | 'scale' | 'missing' | 'whereabouts'>;
  /** By summary, bin and state. */
  values: number[][][];
  /** For each of the plan's tracks, whether anything is known of it. */
  hasTracks: boolean[];
  transitions?: Matrix;
  diagnosis?: Diagnosis;
}

function summaryOf(trial: Trial, { definition, of, states }: CheckedSummary): number[][] {
  const { measure, when, by, bins, bin_seconds: seconds, start = 0, end = Infinity } = definition;
  const { fps } = trial.recording;
  const first = trial.tracking.start;
  const whole = { start: Math.max(0, start - first), end: Math.min(trial.frames, end + 1 - first) };
  if (whole.end <= whole.start) return seconds ? [] : Array.from({ length: bins ?? 1 }, () => states.map(() => NaN));
  const request = {
    measure,
    fps,
    of: trial.series(of),
    when: when === undefined ? undefined : trial.series(when),
    by: by === undefined ? undefined : trial.series(by),
    gapsEndRuns: trial.catalog.plan.tracks.some(({ name }) => name === of),
  };
  const ranges = seconds ? timedBins(whole, seconds * fps) : equalBins(whole, bins ?? 1);
  return ranges.map((range) => summarize({ ...request, range }));
}

function factsOf(trial: Trial): Measured['facts'] {
  const { start, end, scale } = trial.tracking;
  const missing = trial.path(trial.catalog.plan.point)[0].filter(Number.isNaN).length / trial.frames;
  return { fps: trial.recording.fps, start, end, scale, missing, whereabouts: whereaboutsOf(trial) };
}

/** Each result is kept by what it depends on, and the pose is read only if one of them is new. */
export async function measureMember(
  study: Study,
  member: Member,
  summaries: readonly CheckedSummary[],
  clusters?: Clusters,
): Promise<Measured> {
  const { catalog } = study;
  const { plan } = catalog;
  const tracks = await study.tracksOf(member);
  let opened: Trial | undefined;
  const open = async () => (opened ??= await study.trialOf(member, tracks));
  const labels = clusters && (await kept([member.key, clusters.key], async () => labelsOf(clusters, await open())));
  const outside = digestOfJson([tracks, clusters?.key]);
  const result = <T>(stage: string, { key, external }: Dependency, make: (trial: Trial) => T) =>
    kept([member.key, stage, key, external && outside], async () => {
      const trial = await open();
      if (clusters && labels) trial.outside.set(clusters.name, labels);
      return make(trial);
    });

  const { points = [], color } = plan.figures?.trajectories ?? {};
  const drawn = restingOn(
    [plan.presets, plan.figures?.trajectories],
    [
      ...[plan.point, ...points].map((name) => catalog.point(name)),
      ...plan.boundaries.map(({ name }) => catalog.boundary(name)),
      ...(color === undefined ? [] : [catalog.series(color)]),
    ],
  );
  const facts = await result('facts', drawn, factsOf);
  const values = [];
  for (const summary of summaries) values.push(await result('summary', summary, (trial) => summaryOf(trial, summary)));
  const flow = flowStateOf(plan);
  const matrixOf = (state: string) => (trial: Trial) =>
    transitionMatrix(trial.series(state).values, statesOf(catalog.series(state)).length);
  return {
    member,
    facts,
    values,
    hasTracks: tracks.map((track) => track.length > 0),
    transitions: flow ? await result('flow', catalog.series(flow), matrixOf(flow)) : undefined,
    diagnosis: clusters && labels && diagnoseClusters(member.handle, labels, clusters.model.centroids.length),
  };
}
