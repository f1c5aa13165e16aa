import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { randomPose } from '../../formats/pose-file.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { addPoseExport } from '../commands/pose-export.ts';
import { addProjectSetup } from '../commands/project-setup.ts';

async function run(...args: string[]) {
  const program = new Command().exitOverride();
  for (const add of [addProjectSetup, addPoseExport]) add(program);
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockClear().mockReturnValue(true),
  );
  await program.parseAsync([...args, '--json'], { from: 'user' });
  const [output, messages] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
  return { status: process.exitCode, json: output && JSON.parse(output), messages };
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = 0;
});

function makeFolder() {
  const folder = tempDirectory();
  const csv = writeDeepLabCutCsv(randomPose({ keypoints: ['nose', 'neck', 'tail_base'] }));
  const files = { 'a.csv': csv, 'b.csv': csv, 'v.mp4': '', 'meta.tsv': 'file\tsex\na\tf\nv.mp4\tm\n' };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

it('sets a project up in one go, and takes settings away again', async () => {
  const folder = makeFolder();
  const flags = '--pair v=b.csv --fps 25 --length 0,0,30,40,10 --outline box=0,0,9,0,9,9 --edge nose=tail_base'.split(
    ' ',
  );
  const dry = await run('setup', folder, ...flags, '--tags', join(folder, 'meta.tsv'), '--dry-run');
  expect(existsSync(join(folder, 'boutline/settings.json'))).toBe(false);
  await run('setup', folder, ...flags, '--tags', join(folder, 'meta.tsv'));
  const { json } = await run('setup', folder);
  const shared = { fps: 25, cmPerPixel: 0.2, landmarks: [{ name: 'box', polygon: true }] };
  expect(json.recordings).toMatchObject([
    { name: 'a', video: null, pose: 'a.csv', tags: { sex: 'f' }, ...shared },
    { name: 'v', video: 'v.mp4', pose: 'b.csv', tags: { sex: 'm' }, ...shared },
  ]);
  expect([dry.json.recordings, json.skeletons[0].edges]).toEqual([json.recordings, [['nose', 'tail_base']]]);
  const one = await run('setup', folder, '--recording', 'a', '--clear', 'scale', '--fps', '60');
  expect(one.json.recordings.map(({ fps, cmPerPixel }) => [fps, cmPerPixel])).toEqual([
    [60, undefined],
    [25, 0.2],
  ]);
});

it.each([
  ['--pair', 'v=c.csv', /c.csv: the project has no such pose file/],
  ['--edge', 'nose=beak', /do not join keypoints/],
  ['--recording', 'c', /no recording called “c”/],
])('saves nothing when %s %s is wrong', async (flag, value, message) => {
  const folder = makeFolder();
  expect(await run('setup', folder, '--fps', '25', flag, value)).toMatchObject({
    status: 1,
    messages: expect.stringMatching(message),
  });
  expect(existsSync(join(folder, 'boutline/settings.json'))).toBe(false);
});

it('exports poses, but neither into the project nor over a file', async () => {
  const [folder, out] = [makeFolder(), tempDirectory()];
  const { json } = await run('export', folder, '--format', 'jabs', '--out-dir', out);
  expect(json.files).toEqual(['a', 'b'].map((id) => join(out, `${id}_pose_est_v5.h5`)));
  expect((await run('export', json.files[0], '--out-dir', out)).json.files).toEqual([join(out, 'aDLC_Boutline.csv')]);
  expect((await run('export', json.files[0], '--out-dir', out)).messages).toMatch(/Add --overwrite/);
  expect((await run('export', folder, '--out-dir', join(folder, 'new'))).messages).toMatch(/inside the project/);
});
