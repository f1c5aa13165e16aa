import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ffmpeg } from '../../media/clips.fixtures.ts';
import { writeMice } from '../../project/jabs-features/files.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { addExportTraining } from './export-training.ts';
import { addFeatures } from './features.ts';
import { addInit } from './init.ts';

async function run(...args: string[]) {
  const program = new Command().exitOverride();
  for (const add of [addInit, addFeatures, addExportTraining]) add(program);
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockClear().mockReturnValue(true),
  );
  await program.parseAsync([...args, '--json'], { from: 'user' });
  const [output, messages] = [stdout, stderr].map(({ mock }) => mock.calls.map(([text]) => text).join(''));
  return { status: process.exitCode, json: output && JSON.parse(output), messages };
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

const video = (root: string, name: string, frames: number) =>
  ffmpeg(root, `-f lavfi -i color=s=480x480:r=30 -frames:v ${frames} -c:v mpeg4 ${name}`);
const settingsIn = (root: string) => JSON.parse(readFileSync(join(root, 'jabs/project.json'), 'utf8'));

describe('boutline init', { timeout: 120_000 }, () => {
  it('reports every recording, updates the project, and prepares features for those that are sound', async () => {
    const root = tempDirectory();
    await writeMice(root, 'good', { animals: 1 });
    await writeMice(root, 'short', { frames: 30 });
    for (const name of ['good', 'short', 'bare']) video(root, `${name}.mp4`, 40);
    writeFileSync(join(root, 'fly.csv'), 'scorer,s,s,s\nbodyparts,head,head,head\ncoords,x,y,likelihood\n0,1,2,1\n');
    const metadata = join(tempDirectory(), 'metadata.json');
    writeFileSync(metadata, JSON.stringify({ project: { lab: 'B' }, videos: { 'good.mp4': { sex: 'f' } } }));

    const { status, json } = await run('init', root, '-w', '3', '--metadata', metadata, '--cache-format', 'hdf5');
    expect(status).toBe(1);
    expect(json.recordings).toMatchObject([
      { name: 'bare', frames: 40, animals: 0, problems: ['The video has no pose file.'] },
      { name: 'fly', frames: 1, animals: 1, problems: [] },
      { name: 'good', frames: 40, animals: 1, problems: [] },
      { name: 'short', frames: 30, animals: 2, problems: ['The video has 40 frames, and the pose file has 30.'] },
    ]);
    expect(json.features).toEqual({ units: 'cm', written: 1, current: 0 });
    expect(existsSync(join(root, 'jabs/features/good/0/features.h5'))).toBe(true);
    expect(settingsIn(root)).toMatchObject({
      window_sizes: [3, 5],
      defaults: { cm_units: 1, social: true, segmentation: false, static_objects: { corners: true, lixit: false } },
      metadata: { lab: 'B' },
      settings: { cache_format: 'hdf5' },
      video_files: { 'good.mp4': { identities: 1, metadata: { sex: 'f' } }, 'short.mp4': { identities: 2 } },
    });
    expect((await run('init', root, '-w', '3')).json.features).toMatchObject({ written: 0, current: 1 });
  });

  it('changes nothing when the metadata names a video that is not there', async () => {
    const root = tempDirectory();
    await writeMice(root, 'a');
    writeFileSync(join(root, 'metadata.json'), '{"videos": {"b.mp4": {}}}');
    const { status, messages } = await run('init', root, '--metadata', join(root, 'metadata.json'));
    expect([status, existsSync(join(root, 'jabs'))]).toEqual([1, false]);
    expect(messages).toContain('no video called b.mp4');
  });
});

describe('boutline features', { timeout: 60_000 }, () => {
  it("takes the flags of both of JABS's commands", async () => {
    const root = tempDirectory();
    const files = ['features', '--pose-file', await writeMice(root, 'a', { animals: 1 }), '--feature-dir', root];
    const old = await run(...files, '--use-cm-distances', '--pose-version', '5', '--fps', '25');
    expect(old.json).toMatchObject({ files: [join(root, 'a/0/features.h5')], units: 'cm' });
    const current = await run(...files, '--use-pixel-distances', '--force', '--cache-format', 'parquet');
    expect(current).toMatchObject({ status: 0, json: { units: 'pixels' }, messages: expect.stringContaining('HDF5') });
    await expect(run(...files, '-w', '0')).rejects.toThrow('Expected 1 to 1800');
  });
});

describe('boutline project export-training', { timeout: 60_000 }, () => {
  it('names the file as JABS does, and needs a behavior', async () => {
    const root = tempDirectory();
    await writeMice(root, 'a');
    const project = { defaults: { window: false, fft: false } };
    const labels = { 0: { 'Rear (wall)': [{ start: 0, end: 9, present: true }] } };
    mkdirSync(join(root, 'jabs/annotations'), { recursive: true });
    writeFileSync(join(root, 'jabs/project.json'), JSON.stringify(project));
    writeFileSync(join(root, 'jabs/annotations/a.json'), JSON.stringify({ file: 'a.mp4', num_frames: 40, labels }));
    const { json } = await run('export-training', root, '--behavior', 'Rear (wall)', '--classifier', 'random_forest');
    expect(json.files).toEqual([expect.stringMatching(/Rear_wall_training_\d{8}_\d{6}\.h5$/)]);
    expect(existsSync(json.files[0])).toBe(true);
    expect((await run('export-training', root)).status).toBe(2);
  });
});
