import { describe, expect, it } from 'vitest';
import { memoryFolder } from '../storage/memory-folder.ts';
import { installSample } from './install-sample.ts';

const bytes = (text) => new TextEncoder().encode(text);
const files = ['a.mp4', 'b.mp4', 'jabs/project.json'];
const assets =
  (manifest = JSON.stringify({ formatVersion: 1, files })) =>
  async (path) =>
    bytes(path === 'manifest.json' ? manifest : path);
const present = async (folder) => (await Promise.all(files.map((path) => folder.stat(path)))).filter(Boolean).length;

describe('installSample', () => {
  it('copies the listed files, and not the list', async () => {
    const folder = memoryFolder();
    const fractions = [];
    expect(await installSample(folder, assets(), { progress: (fraction) => fractions.push(fraction) })).toEqual(files);
    for (const path of files) expect(await folder.read(path)).toEqual(bytes(path));
    expect(await folder.stat('manifest.json')).toBeNull();
    expect(fractions.at(-1)).toBe(1);
  });

  it('writes nothing when one of the files exists', async () => {
    const folder = memoryFolder('lab');
    await folder.write('jabs/project.json', bytes('mine'));
    await expect(installSample(folder, assets())).rejects.toThrow('lab/jabs/project.json: this file exists already');
    expect(await folder.read('jabs/project.json')).toEqual(bytes('mine'));
    expect(await present(folder)).toBe(1);
  });

  it('spares a file that appears meanwhile', async () => {
    const folder = memoryFolder();
    const readAsset = async (path) => {
      if (path === 'b.mp4') await folder.write(path, bytes('mine'));
      return assets()(path);
    };
    await expect(installSample(folder, readAsset)).rejects.toThrow('b.mp4');
    expect(await folder.read('b.mp4')).toEqual(bytes('mine'));
  });

  it('can be tried again after a cancel', async () => {
    const folder = memoryFolder();
    const controller = new AbortController();
    const job = { signal: controller.signal, progress: () => controller.abort() };
    await expect(installSample(folder, assets(), job)).rejects.toMatchObject({ name: 'AbortError' });
    expect(await present(folder)).toBe(0);
    await installSample(folder, assets());
    expect(await present(folder)).toBe(3);
  });

  it.each([
    ['<!doctype html>', 'damaged'],
    ['{"formatVersion":1}', 'damaged'],
    ['{"formatVersion":2,"files":[]}', 'newer version'],
  ])('refuses the manifest %s', async (manifest, message) => {
    await expect(installSample(memoryFolder(), assets(manifest))).rejects.toThrow(message);
  });
});
