import { InputError } from '../../errors.ts';
import { quantile, sampleFrames } from '../../pose/anatomy-sample.ts';
import type { Pose } from '../../pose/pose.ts';
import type { FeatureSet, FeatureSubject, FeatureTable } from '../feature-set.ts';
import { multiscaleFeatures } from '../multiscale/multiscale.ts';
import { Body, type Tracked } from './body.ts';
import { type Column, columnsOf } from './columns.ts';
import type { SocialDescription } from './description.ts';
import { lagOf, Rows, type Series } from './rows.ts';
import { type Encounter, lengthOf, SIGNALS } from './signals.ts';

const SAMPLED_FRAMES = 2000;
const BLOCK_ROWS = 16_384;
/** No column looks further to either side: the history of a spread of a rate. */
const REACH_IN_LAGS = 8;

export function socialFeatures(description: SocialDescription): FeatureSet {
  const columns = columnsOf(description);
  const more = description.multiscale && multiscaleFeatures(description.multiscale);
  const keypoints = [...new Set([...description.points, ...description.center, ...(more?.keypoints ?? [])])].sort();
  return {
    columns: [...columns.map(({ name }) => name), ...(more?.columns ?? [])],
    keypoints,
    dimensions: description.dimensions,
    units: description.units,
    table(pose, fps, subject, range) {
      const absent = keypoints.filter((name) => !pose.keypoints.includes(name));
      if (absent.length > 0)
        throw new InputError(`The poses lack keypoints that the features need: ${absent.join(', ')}.`);
      const own = tableOf(description, columns, pose, fps, subject);
      const other = more?.table(pose, fps, subject, range);
      return {
        frames: pose.frames,
        read: (index, frames, out) =>
          index < columns.length ? own.read(index, frames, out) : other?.read(index - columns.length, frames, out),
      };
    },
    // Even the agent's columns of this set skip the frames in which the target was not found.
    ignoresTarget: (index) => index >= columns.length && more?.ignoresTarget?.(index - columns.length) === true,
    describe(index) {
      if (more && index >= columns.length) return more.describe(index - columns.length);
      return { text: columns[index].text, keypoints: columns[index].keypoints };
    },
  };
}

function trackedAnimals(pose: Pose, description: SocialDescription): Tracked[] {
  const unscaled = pose.animals.map((animal) => {
    const tracked = { pose, animal, description, scale: 1, medianLength: 1 };
    const sample = new Rows(Int32Array.from(sampleFrames(animal, SAMPLED_FRAMES)), 1, 1);
    return { ...tracked, medianLength: quantile([...new Body(tracked, sample).length], 0.5) };
  });
  const lengths = unscaled.map(({ medianLength }) => medianLength);
  const scale = description.units === 'cm' ? (pose.cmPerPixel ?? NaN) : 1 / quantile(lengths, 0.5);
  return unscaled.map((own) => ({ ...own, scale, medianLength: own.medianLength * scale }));
}

/** A row for each frame in which the subject's animals were all found. Only the rows near those read are prepared. */
function tableOf(
  description: SocialDescription,
  columns: Column[],
  pose: Pose,
  fps: number,
  subject: FeatureSubject,
): FeatureTable {
  const animals = trackedAnimals(pose, description);
  const [agent, target] = [animals[subject.animal], animals[subject.target ?? subject.animal]];
  const lag = lagOf(description.lagSeconds, fps);
  const rowsBefore = new Int32Array(pose.frames + 1);
  const found = new Int32Array(pose.frames);
  for (let frame = 0; frame < pose.frames; frame++) {
    found[rowsBefore[frame]] = frame;
    rowsBefore[frame + 1] = rowsBefore[frame] + +(agent.animal.present[frame] > 0 && target.animal.present[frame] > 0);
  }
  const rowsBetween = (from: number, to: number) =>
    new Rows(found.subarray(from, Math.min(to, rowsBefore[pose.frames])), fps, lag);

  let contacts: Int32Array | undefined;
  function findContacts(): Int32Array {
    const last = new Int32Array(pose.frames);
    for (let from = 0, latest = -1; from < rowsBefore[pose.frames]; from += BLOCK_ROWS) {
      const rows = rowsBetween(from, from + BLOCK_ROWS);
      const distances = lengthOf(new Body(agent, rows).sees(new Body(target, rows).center));
      rows.frames.forEach((frame, row) => (last[frame] = latest = distances[row] < 1 ? frame : latest));
    }
    return last;
  }

  function encounterOf(rows: Rows): Encounter {
    const known = new Map<string, Series>();
    const encounter: Encounter = {
      rows,
      agent: new Body(agent, rows),
      target: new Body(target, rows),
      get(name) {
        const series = known.get(name) ?? SIGNALS.get(name)!.compute(encounter);
        known.set(name, series);
        return series;
      },
      lastContact: (frame) => ((contacts ??= findContacts())[frame] < 0 ? NaN : contacts[frame]),
    };
    return encounter;
  }

  function prepare(frames: Int32Array) {
    const rowOf = (frame: number) => rowsBefore[Math.max(0, Math.min(pose.frames, frame))];
    const from = Math.max(0, rowOf(frames[0]) - REACH_IN_LAGS * lag);
    const to = rowOf(frames[frames.length - 1]) + REACH_IN_LAGS * lag + 1;
    const rows = frames.map((frame) => (rowsBefore[frame + 1] > rowsBefore[frame] ? rowsBefore[frame] - from : -1));
    return { frames, rows, encounter: encounterOf(rowsBetween(from, to)) };
  }

  let held: ReturnType<typeof prepare> | undefined;
  return {
    frames: pose.frames,
    read(index, frames, out) {
      if (frames.length === 0 || (columns[index].needsTarget && subject.target === undefined))
        return void out.fill(NaN);
      if (held?.frames !== frames) held = prepare(frames);
      columns[index].write(held.encounter, held.rows, out);
    },
  };
}
