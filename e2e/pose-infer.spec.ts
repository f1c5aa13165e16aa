import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { pointAt } from '../src/core/pose/pose.ts';
import { animalDots, dotPicture, twoAnimalNetwork } from '../src/formats/onnx/heatmap.fixtures.ts';
import { readPoseFile } from '../src/formats/registry.ts';
import { losslessVideo } from '../src/media/frames.fixtures.ts';
import { withFile } from '../src/storage/file-source.node.ts';
import { makeTempProject } from './support/project.ts';
import { runCli } from './support/server.ts';

const poseIn = async (path) => (await withFile(path, readPoseFile)).pose;

let project;
test.beforeEach(() => (project = makeTempProject(null)));
test.afterEach(() => project.remove());

test('videos are tracked alone, or in shards of a batch, to the same poses', async () => {
  const cwd = project.path;
  const videos = ['day1/cage.avi', 'day2/cage.avi'];
  videos.forEach((video, day) => {
    const dots = (frame) => [...animalDots(6 + 9 * day + frame, 5), ...animalDots(20 - frame, 37, 1)];
    mkdirSync(dirname(join(cwd, 'videos', video)), { recursive: true });
    writeFileSync(
      join(cwd, 'videos', video),
      losslessVideo([0, 1, 2, 3].map((frame) => dotPicture(60, 64, dots(frame)))),
    );
  });
  writeFileSync(join(cwd, 'videos/bad.mp4'), 'no video');
  writeFileSync(join(cwd, 'list.txt'), [...videos, 'bad.mp4'].join('\n'));
  writeFileSync(join(cwd, 'net.onnx'), twoAnimalNetwork());
  const flags = ['--model', 'net.onnx', '--pose-smoothing', '--max-instance-count', '2', '--json'];
  const batch = async (...more) => {
    const { stdout } = await runCli(
      ['batch', '--list', 'list.txt', '--root', 'videos', '--out-dir', 'all', ...flags, ...more],
      { cwd },
    );
    return JSON.parse(stdout);
  };

  const [alone, shard, slurm] = await Promise.all([
    runCli(['pose', 'infer', 'videos/day2/cage.avi', '--out-dir', 'one', ...flags], { cwd }),
    batch('--shard', '1/3'),
    batch('--slurm', '--dry-run'),
  ]);
  expect(JSON.parse(alone.stdout)).toMatchObject({
    files: [join('one', 'cage_pose_est_v3.h5')],
    frames: 4,
    animals: 2,
  });
  expect(readdirSync(join(cwd, 'one'))).toEqual(['cage_pose_est_v3.h5']);
  const pose = await poseIn(join(cwd, 'one/cage_pose_est_v3.h5'));
  expect(pose.animals.map((animal) => pointAt(pose, animal, 0, 3)).sort()).toEqual([
    [17, 37],
    [18, 5],
  ]);
  expect(slurm.commands[0].join(' ')).toContain('net.onnx --max-instance-count=2 --pose-smoothing --list');

  const rest = await batch();
  expect(rest).toMatchObject({
    skipped: shard.done,
    done: [expect.stringContaining('day2')],
    failed: [expect.stringContaining('bad.mp4')],
  });
  expect(await poseIn(join(cwd, rest.files[1]))).toEqual(pose);
  expect(await poseIn(join(cwd, rest.files[0]))).not.toEqual(pose);
  expect(readFileSync(join(cwd, 'all/batch_summary.csv'), 'utf8').match(/_v3\.h5,4,2,30,/g)).toHaveLength(2);

  const [merged, other] = await Promise.all([batch('--merge'), batch('--shard', '1/3', '--min-joint-count', '3')]);
  expect(merged).toMatchObject({ files: rest.files, failed: rest.failed, missing: [] });
  expect(other.problems).toEqual([expect.stringContaining('already exists')]);
});
