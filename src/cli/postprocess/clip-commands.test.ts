import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { pointAt } from '../../core/pose/pose.ts';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { hasFfmpeg, hueOf, play, upTo } from '../../media/clips/played.fixtures.ts';
import { placeOf, twoDots, writeRecording } from '../../project/clips/study.fixtures.ts';
import { writeJson } from '../../project/labels/store.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { addPostprocess } from './postprocess.ts';

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

/** A folder `in` with the recording `a`. In a command, `@x` is the path of x beside that folder. */
async function study(predictionPath?: string) {
  const root = tempDirectory();
  await nodeFolder(root).write('in/notes.txt', new Uint8Array());
  const folder = nodeFolder(join(root, 'in'));
  await writeRecording(folder, 'a', predictionPath);
  const at = (path) => join(root, path);
  async function run(line) {
    const program = new Command().exitOverride();
    addPostprocess(program);
    const spies = [process.stdout, process.stderr].map((stream) =>
      vi.spyOn(stream, 'write').mockClear().mockReturnValue(true),
    );
    const args = line.split(' ').map((word) => (word.startsWith('@') ? at(word.slice(1)) : word.replace('+', ' ')));
    await program.parseAsync(['postprocess', ...args, '--json'], { from: 'user' });
    const [output, messages] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode, messages, ...(output && JSON.parse(output)) };
  }
  const poseIn = async (path) => (await readPoseFile(memorySource(path, readFileSync(at(path))))).pose;
  return { folder, at, run, poseIn };
}

const SNIPPET = 'create-snippet --input-video @in/a.avi --output-video @out/c.mp4';
const POSE = '--pose-file @in/a_pose_est_v5.h5';
const GROOM = '--behavior-file @in/a_behavior.h5 --behavior Self+groom';
const SAMPLE = 'sample-uncertain --input-video-folder @in --behavior Self+groom --pad-length 2';

describe.skipIf(!hasFfmpeg)('create-snippet', { timeout: 60_000 }, () => {
  test('draws each frame’s own pose, in the behavior’s color up to the last frame, and cuts the poses', async () => {
    const { at, run, poseIn } = await study();
    const outPose = '--out-pose @out/c_pose_est_v5.h5';
    const { files } = await run(`${SNIPPET} --start 0.6 --duration 0.14 ${POSE} --render-pose ${GROOM} ${outPose}`);
    expect(files).toEqual([at('out/c.mp4'), at('out/c_pose_est_v5.h5')]);
    const { numbers, colorAt } = play(files[0]);
    expect(numbers).toEqual([18, 19, 20, 21]);
    const hues = (animal) => numbers.map((frame, i) => hueOf(colorAt(i, ...placeOf(animal, frame))));
    expect([hues(0), hues(1)]).toEqual([['green', 'green', 'purple', 'purple'], Array(4).fill('green')]);
    const pose = await poseIn('out/c_pose_est_v5.h5');
    expect(upTo(0, 5).map((i) => pointAt(pose, pose.animals[1], 0, i))).toEqual([
      ...numbers.map((frame) => placeOf(1, frame)),
      null,
    ]);
    expect(existsSync(at('in/boutline'))).toBe(false);
  });

  test('takes the old spellings, stops at the end of the video, and shows a disc without poses', async () => {
    const { at, run } = await study();
    const old = 'create-snippets --input_video @in/a.avi --output_video @c.mp4 --time_units frames';
    await run(`${old} --start 54 --end 900 ${GROOM}`);
    const { numbers, colorAt } = play(at('c.mp4'));
    expect(numbers).toEqual(upTo(54, 72));
    expect([1, 2].map((i) => hueOf(colorAt(i, 96, 140)))).toEqual(['purple', 'green']);
  });

  test('follows the offset, scale and swaps of a project, for any pose format', async () => {
    const { folder, at, run, poseIn } = await study();
    await folder.write('dots.csv', writeDeepLabCutCsv(twoDots()));
    const recordings = [{ id: 'a', pose: 'dots.csv', offset: 22, scale: [0.5, 1], shift: [30, -2] }];
    await writeJson(folder, 'boutline/settings.json', { formatVersion: 1, recordings });
    const corrections = [{ start: 0, end: 72, order: [1, 0] }];
    await writeJson(folder, 'boutline/identities/a.swaps.json', { formatVersion: 1, corrections });
    const poses = '--pose-file @in/dots.csv --render-pose --out-pose @out/c.csv';
    await run(`${SNIPPET} --time-units frame --start 20 --end 43 ${poses} ${GROOM}`);
    const placed = (animal, frame) => [placeOf(animal, frame)[0] / 2 + 30, placeOf(animal, frame)[1] - 2];
    const { numbers, colorAt } = play(at('out/c.mp4'));
    expect(numbers).toEqual(upTo(20, 43));
    expect([19, 20].map((frame) => hueOf(colorAt(frame + 2, ...placed(0, frame))))).toEqual(['green', 'purple']);
    const pose = await poseIn('out/c.csv');
    expect([1, 2, 22].map((i) => pointAt(pose, pose.animals[1], 0, i))).toEqual([null, placed(0, 0), placed(0, 20)]);
  });

  test('says what is wrong, and writes nothing', async () => {
    const { folder, at, run } = await study();
    await folder.write('old.mp4', await folder.read('a.avi'));
    for (const [flags, status, message] of [
      ['--start 3', 1, 'It has 72 frames (2.40 s)'],
      ['--start 1 --end 1', 1, 'no frame lies'],
      ['--render-pose', 2, 'need --pose-file'],
      ['--output-video @out/c.avi', 2, 'in .mp4'],
      ['--behavior-file @in/a_behavior.h5', 1, 'one of: Rear, Self_groom'],
      ['--pose-file @in/none.h5 --render-pose', 1, 'none.h5'],
      [`${POSE} --out-pose @out/c_pose_est_v3.h5`, 1, '_pose_est_v5.h5'],
      ['--output-video @in/old.mp4', 1, 'Add --overwrite'],
      [`${POSE} --out-pose @in/a_pose_est_v5.h5 --overwrite`, 1, 'would replace this input'],
    ]) {
      expect(await run(`${SNIPPET} ${flags}`)).toMatchObject({ status, messages: expect.stringContaining(message) });
    }
    expect(existsSync(at('out'))).toBe(false);
  });
});

describe.skipIf(!hasFfmpeg)('sample-uncertain', { timeout: 60_000 }, () => {
  test('writes each bout with its poses, while a bad recording fails alone', async () => {
    const { folder, at, run, poseIn } = await study();
    await writeRecording(folder, 'bad');
    await folder.write('bad.avi', new Uint8Array());
    const command = `${SAMPLE} --output-video-folder @out --overlay-behavior --preserve-individual`;
    expect(await run(command)).toMatchObject({ status: 1, problems: [expect.stringContaining('bad.avi')] });
    expect(readdirSync(at('out'))).toEqual(['a_18.mp4', 'a_18_pose_est_v5.h5', 'a_48.mp4', 'a_48_pose_est_v5.h5']);
    const { numbers, colorAt } = play(at('out/a_48.mp4'));
    expect(numbers).toEqual(upTo(48, 58));
    expect([0, 1].map((animal) => hueOf(colorAt(2, ...placeOf(animal, 50))))).toEqual(['none', 'purple']);
    expect((await poseIn('out/a_18_pose_est_v5.h5')).frames).toBe(14);
    expect(existsSync(at('in/boutline'))).toBe(false);
    expect((await run(command)).messages).toContain('Add --overwrite');
  });

  test('chooses by each flag, from a project’s predictions too', async () => {
    const { run } = await study('jabs/predictions/a.h5');
    const starts = async (flags) =>
      (await run(`${SAMPLE} --output-video-folder @in/boutline/clips --dry-run ${flags}`)).clips.map(
        ({ start }) => start,
      );
    expect(await starts('--bouts')).toEqual([18, 48]);
    expect(await starts('--threshold 0.7')).toEqual([18]);
    expect(await starts('--uncertain')).toEqual([48]);
    expect(await starts('--uncertain --tolerance 0.01')).toEqual([]);
    expect(await starts('--longest-bouts 1')).toEqual([18]);
    expect(await starts('--shortest-bouts 1')).toEqual([48]);
  });

  test('refuses an unknown behavior, and a place where clips would become recordings', async () => {
    const { at, run } = await study();
    expect((await run(`${SAMPLE} --output-video-folder @out --behavior Dig`)).messages).toContain('Rear, Self_groom');
    symlinkSync(at('in'), at('link'), 'junction');
    for (const place of ['@in', '@in/clips', '@link/clips']) {
      expect((await run(`${SAMPLE} --output-video-folder ${place}`)).messages).toContain('taken for recordings');
    }
  });
});
