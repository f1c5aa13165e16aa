import type { Job } from '../../core/job.ts';
import { findActivity, trainActivity } from '../../core/mapping/activity.ts';
import { dormancySignal, findDormancy, trainDormancy } from '../../core/mapping/dormancy.ts';
import { INACTIVE, MOVING } from '../../core/mapping/voting.ts';
import { runsOf } from '../../core/tracks/interval.ts';
import type { FrameStates } from '../../core/tracks/track.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import { type Annotations, NOISE } from './annotations.ts';
import { knownFrames, movement, movementSlot, power, powerSlot } from './signals.ts';
import { keyOf, keyOfArray } from './store.ts';
import { type Series, slotOf, type Study } from './study.ts';

export interface AnnotatedStudy extends Study {
  annotations: Annotations;
}

/** With `blind`, nothing that was annotated in the series' recording has a say: that is how it is evaluated. */
export interface Member {
  series: Series;
  blind: boolean;
}

/** Frames that one recording gives to a forest. */
const MAX_TRAINING_FRAMES = 200_000;

export const labelsOf = ({ annotations }: AnnotatedStudy, { series, blind }: Member) =>
  blind ? undefined : annotations.bySeries.get(series);

export const annotatedSeries = (study: AnnotatedStudy, except?: string): Series[] =>
  study.series.filter((series) => study.annotations.bySeries.has(series) && series.recording !== except);

function teachersFor(study: AnnotatedStudy, { series, blind }: Member, stage: 'dormancy' | 'activity') {
  const teachers = annotatedSeries(study, blind ? series.recording : undefined);
  if (teachers.length === 0)
    throw new PlanMistake([stage, 'method'], 'the supervised method needs an annotated recording. Or use “mixture”.');
  const name = blind ? `recordings/${series.recording}/${stage}-forest` : `${stage}-forest`;
  return { name, teachers: teachers.map((own) => ({ own, ...study.annotations.bySeries.get(own)! })) };
}

async function signalOf(study: Study, series: Series, job: Job) {
  const known = await knownFrames(study, series, job);
  return dormancySignal(await movement(study, series, job), known, series.fps, study.settings.dormancy);
}

function dormancyForest(study: AnnotatedStudy, member: Member, job: Job) {
  const settings = study.settings.dormancy;
  const { name, teachers } = teachersFor(study, member, 'dormancy');
  const key = keyOf(
    settings,
    teachers.map(({ own, key }) => [movementSlot(study, own).key, key]),
  );
  async function train() {
    const examples = [];
    for (const { own, labels } of teachers) {
      const classes = Int8Array.from(labels, (label) => (label < 0 ? -1 : label === NOISE ? 2 : +(label !== MOVING)));
      examples.push({ signal: await signalOf(study, own, job), labels: classes });
    }
    return trainDormancy(examples, settings, job);
  }
  return { key, get: () => study.store.get({ name, key }, train) };
}

/** 1 dormant, 0 aroused, -1 neither or unknown. With dormancy off, every frame with a pose counts as dormant. */
export async function dormancyOf(study: AnnotatedStudy, member: Member, job: Job): Promise<FrameStates> {
  const { series } = member;
  const settings = study.settings.dormancy;
  if (settings.method === 'off') return Int8Array.from(await knownFrames(study, series, job), (known) => known || -1);
  const forest = settings.method === 'supervised' ? dormancyForest(study, member, job) : undefined;
  const stage = forest && member.blind ? 'dormancy-blind' : 'dormancy';
  return study.store.get(slotOf(series, stage, movementSlot(study, series).key, settings, forest?.key), async () => {
    const known = await knownFrames(study, series, job);
    return findDormancy(await signalOf(study, series, job), known, series.fps, settings, await forest?.get());
  });
}

async function activityForest(study: AnnotatedStudy, member: Member, job: Job) {
  const settings = study.settings.activity;
  const { name, teachers } = teachersFor(study, member, 'activity');
  const dormancies: FrameStates[] = [];
  for (const { own } of teachers) dormancies.push(await dormancyOf(study, { series: own, blind: false }, job));
  const key = keyOf(
    settings,
    teachers.map(({ own, key }, i) => [powerSlot(study, own).key, key, keyOfArray(dormancies[i])]),
  );
  async function train() {
    const examples = [];
    for (const [i, { own, labels }] of teachers.entries()) {
      const usable = framesWhere(own, (at) => dormancies[i][at] === 1 && labels[at] >= 0 && labels[at] !== NOISE);
      const stride = Math.ceil(usable.length / MAX_TRAINING_FRAMES);
      const frames = usable.filter((_, at) => at % stride === 0);
      examples.push({
        signals: (await power(study, own, job)).map((signal) => Float32Array.from(frames, (at) => signal[at])),
        dormancy: new Int8Array(frames.length).fill(1),
        labels: Int8Array.from(frames, (at) => +(labels[at] !== INACTIVE)),
      });
    }
    return trainActivity(examples, settings, job);
  }
  return { key, get: () => study.store.get({ name, key }, train) };
}

/** 1 active, 0 quiet, -1 outside dormancy or in noise. With activity off, every dormant frame counts as active. */
export async function activityOf(study: AnnotatedStudy, member: Member, job: Job): Promise<FrameStates> {
  const { series, blind } = member;
  const settings = study.settings.activity;
  const dormancy = await dormancyOf(study, member, job);
  const noise = runsOf(labelsOf(study, member)?.labels ?? [], NOISE);
  if (settings.method === 'off') return findActivity([], dormancy, series.fps, settings, { noise });
  const forest = settings.method === 'supervised' ? await activityForest(study, member, job) : undefined;
  const inputs = [powerSlot(study, series).key, keyOfArray(dormancy), settings, noise, forest?.key];
  return study.store.get(slotOf(series, blind ? 'activity-blind' : 'activity', inputs), async () => {
    const model = await forest?.get();
    return findActivity(await power(study, series, job), dormancy, series.fps, settings, { model, noise });
  });
}

export function framesWhere({ frames }: Series, test: (frame: number) => boolean): Int32Array {
  const found = new Int32Array(frames);
  let count = 0;
  for (let frame = 0; frame < frames; frame++) if (test(frame)) found[count++] = frame;
  return count === frames ? found : found.slice(0, count);
}

/** The frames that go on the map. Where micro-activity is looked for, an annotation overrules the detector. */
export async function mappedFrames(study: AnnotatedStudy, member: Member, job: Job): Promise<Int32Array> {
  const activity = await activityOf(study, member, job);
  const labels = study.settings.activity.method === 'off' ? undefined : labelsOf(study, member)?.labels;
  return framesWhere(member.series, (at) =>
    labels && labels[at] >= 0 ? activity[at] >= 0 && labels[at] !== INACTIVE : activity[at] === 1,
  );
}
