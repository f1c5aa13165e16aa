import type { Job } from '../../core/job.ts';
import { activitySignals } from '../../core/mapping/activity.ts';
import { type CleanPose, cleanPose } from '../../core/mapping/clean.ts';
import { type Features, movementSignal, snapshotFeatures } from '../../core/mapping/features.ts';
import type { Slot } from './store.ts';
import { type Series, slotOf, type Study } from './study.ts';

// The stages that need nothing but one animal's pose.

export const poseSlot = ({ settings }: Study, series: Series): Slot =>
  slotOf(series, 'pose', series.stamp, settings.cleaning);

export function cleanedPose(study: Study, series: Series, job: Job): Promise<CleanPose> {
  async function clean() {
    const { pose } = await study.readPose(series);
    return cleanPose(pose, pose.animals[series.animal], series.fps, study.settings.cleaning, job);
  }
  return study.store.get(poseSlot(study, series), clean, true);
}

export function featuresSlot(study: Study, series: Series): Slot {
  const { pose, distance, angle, height, travel, lengthUnit } = study.settings.features;
  return slotOf(series, 'features', poseSlot(study, series).key, pose, distance, angle, height, travel, lengthUnit);
}

export function snapshots(study: Study, series: Series, job: Job): Promise<Features & { known: Uint8Array }> {
  async function measure() {
    const clean = await cleanedPose(study, series, job);
    return { ...snapshotFeatures(clean, series.fps, study.settings.features), known: clean.known };
  }
  return study.store.get(featuresSlot(study, series), measure, true);
}

/** 1 in the frames that have a pose. */
export function knownFrames(study: Study, series: Series, job: Job): Promise<Uint8Array> {
  const slot = slotOf(series, 'known', poseSlot(study, series).key);
  return study.store.get(slot, async () => (await cleanedPose(study, series, job)).known.slice());
}

export function movementSlot(study: Study, series: Series): Slot {
  const { poseDelta, distanceDelta, angleDelta, deltaScales, deltaSpan, lengthUnit } = study.settings.features;
  const inputs = [poseDelta, distanceDelta, angleDelta, deltaScales, deltaSpan, lengthUnit];
  return slotOf(series, 'movement', poseSlot(study, series).key, inputs);
}

export function movement(study: Study, series: Series, job: Job): Promise<Float32Array> {
  return study.store.get(movementSlot(study, series), async () =>
    movementSignal(await cleanedPose(study, series, job), series.fps, study.settings.features),
  );
}

export function powerSlot(study: Study, series: Series): Slot {
  const { wavelets, activity } = study.settings;
  const inputs = [wavelets, activity.overChannels, activity.medianSeconds];
  return slotOf(series, 'power', featuresSlot(study, series).key, inputs);
}

/** For each feature, the power in which micro-activity is looked for. */
export function power(study: Study, series: Series, job: Job): Promise<Float32Array[]> {
  const measure = async () => activitySignals(await snapshots(study, series, job), series.fps, study.settings, job);
  return study.store.get(powerSlot(study, series), measure, true);
}
