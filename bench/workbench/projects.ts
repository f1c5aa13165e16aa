// The generated projects of the workbench and memory benchmarks. Their videos are hard links, so they cost no space.
import { copyFileSync, linkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempProject, sampleProject, type TempProject } from '../../e2e/support/project.ts';
import type { Pose } from '../../src/core/pose/pose.ts';
import { seededRandom } from '../../src/core/random.ts';
import { animalSubject } from '../../src/core/tracks/subject.ts';
import { simulate } from '../../src/demo/simulate.ts';
import { writeJabsPose } from '../../src/formats/jabs/pose-writer.ts';
import { hour, hourDirectory } from '../../src/media/hour.fixtures.ts';
import { writePredictions } from '../../src/project/predictions/write.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';

const [animals, bouts, simulatedFrames] = [4, 10_000, 1800];
const behavior = 'Locomotion';

export type HourVideo = 'keys.avi' | 'keys.mp4' | 'groups.mp4';

/** Repeats each row of `simulatedFrames` values until it is an hour long. */
function tiled<Values extends Float32Array | Uint8Array>(values: Values): Values {
  const rows = values.length / simulatedFrames;
  const whole = new (values.constructor as new (length: number) => Values)(rows * hour.frames);
  for (let at = 0; at < whole.length; at += simulatedFrames) {
    const start = Math.floor(at / hour.frames) * simulatedFrames;
    whole.set(values.subarray(start, start + simulatedFrames), at);
  }
  return whole;
}

/** All the bouts belong to the chosen behavior, so that all are drawn. Every fifth is followed by a "not behavior". */
function annotations(video: string) {
  const random = seededRandom(1);
  const spacing = Math.floor((hour.frames * animals) / bouts);
  const blocks = () =>
    Array.from({ length: bouts / animals }, (_, i) => {
      const [start, end] = [i * spacing, i * spacing + 5 + Math.floor(random() * 15)];
      const absent = { start: end + 5, end: end + 20, present: false };
      return [{ start, end, present: true }, ...(i % 5 === 0 ? [absent] : [])];
    }).flat();
  const labels = Object.fromEntries(Array.from({ length: animals }, (_, animal) => [animal, { [behavior]: blocks() }]));
  return { version: 1, file: video, num_frames: hour.frames, labels, labeler: 'simulated' };
}

async function addPredictions(folder: string, name: string, pose: Pose): Promise<void> {
  const bySubject = pose.animals.map((_, animal) => {
    const probability = Float32Array.from({ length: hour.frames }, (_, frame) => Math.sin(frame / 14 + animal) ** 2);
    const states = Int8Array.from(probability, (value) => Number(value > 0.5));
    return [animalSubject(animal), { probability, states }] as const;
  });
  await writePredictions(
    nodeFolder(folder),
    { animals: `jabs/predictions/${name}.h5`, pairs: '' },
    new Map([[behavior, new Map(bySubject)]]),
    { pose, poseFile: `${name}_pose_est_v5.h5`, poseHash: '', classifierFile: 'simulated', classifierHash: '' },
  );
}

let poses: Promise<{ pose: Pose; bytes: Uint8Array }> | undefined;

async function makePoses() {
  const minute = simulate({ seed: 1, frames: simulatedFrames, animals, size: hour.width }).pose;
  const pose: Pose = {
    ...minute,
    frames: hour.frames,
    animals: minute.animals.map(({ name, coordinates, confidence, present }) => ({
      name,
      coordinates: tiled(coordinates),
      confidence: confidence && tiled(confidence),
      present: tiled(present),
    })),
  };
  return { pose, bytes: await writeJabsPose(pose) };
}

function emptyProject(): TempProject {
  const project = makeTempProject(null);
  mkdirSync(join(project.path, 'jabs', 'annotations'), { recursive: true });
  return project;
}

/** Recordings "hour-1", "hour-2" and so on, each with 4 animals, 10,000 bouts and predictions for every frame. */
export async function hoursProject(videos: readonly HourVideo[]): Promise<TempProject> {
  const { pose, bytes } = await (poses ??= makePoses());
  const project = emptyProject();
  const at = (path: string) => join(project.path, path);
  writeFileSync(at('jabs/project.json'), JSON.stringify({ behavior: { [behavior]: {} }, selected_behavior: behavior }));
  for (const [i, source] of videos.entries()) {
    const name = `hour-${i + 1}`;
    const video = name + source.slice(source.indexOf('.'));
    linkSync(join(hourDirectory(), source), at(video));
    writeFileSync(at(`${name}_pose_est_v5.h5`), bytes);
    writeFileSync(at(`jabs/annotations/${name}.json`), JSON.stringify(annotations(video), null, 2));
    await addPredictions(project.path, name, pose);
  }
  return project;
}

/** The sample's first recording, with its poses and labels, under many names. */
export function crowdedProject(recordings: number): TempProject {
  const project = emptyProject();
  copyFileSync(join(sampleProject, 'jabs/project.json'), join(project.path, 'jabs/project.json'));
  for (const source of ['simulated-1.mp4', 'simulated-1_pose_est_v5.h5', 'jabs/annotations/simulated-1.json']) {
    const copy = (n: number) => join(project.path, source.replace('simulated-1', `cage-${n}`));
    copyFileSync(join(sampleProject, source), copy(1));
    for (let n = 2; n <= recordings; n++) linkSync(copy(1), copy(n));
  }
  return project;
}
