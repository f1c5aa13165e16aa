import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CORNERS, wanderingMice } from '../core/features/jabs/poses.fixtures.ts';
import { labelRange } from '../core/labels/edits.ts';
import { writeJabsPose } from '../formats/jabs/pose-writer.ts';
import { sharedPath } from '../shared-data.fixtures.ts';
import { memoryFolder } from '../storage/memory-folder.ts';
import { listFiles } from './files.ts';
import { readJson, writeJson } from './labels/store.fixtures.ts';
import { openWorkspace } from './merge/workspace.ts';
import { readPose } from './poses.ts';
import { jabsVideoKey, openProject } from './project.ts';

export const FRAMES = 60;

/** Two mice; the first is missing in frames 20 to 24. */
export function micePose({ seed = 1, staticObjects = [CORNERS], names = [], cmPerPixel = 0.08 } = {}) {
  const pose = wanderingMice({ frames: FRAMES, animals: 2, seed, staticObjects });
  pose.animals.forEach((animal, index) => {
    animal.name = names[index] ?? animal.name;
    animal.coordinates = animal.coordinates.map((value, at) => {
      if (index === 0 && at % FRAMES >= 20 && at % FRAMES < 25) return NaN;
      return Number.isNaN(value) ? 250 : value;
    });
    animal.coordinates[0] = 100 + seed;
  });
  const landmarks = staticObjects.map(({ name, points }) => ({ name, points, polygon: false }));
  return writeJabsPose({ ...pose, landmarks, cmPerPixel });
}

/** A folder of these files: bytes as they are, anything else as JSON. */
export async function folderOf(files, name = 'project') {
  const folder = memoryFolder(name);
  for (const [path, content] of Object.entries(files)) {
    const value = await content;
    await (value instanceof Uint8Array ? folder.write(path, value) : writeJson(folder, path, value));
  }
  return folder;
}

export function sharedProject(name: string) {
  const root = sharedPath('jabs', name);
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) => /\.\w+$/.test(path));
  return folderOf(
    Object.fromEntries(paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(root, path))])),
  );
}

/** Every file's date, which a folder in memory changes with each write. */
export async function snapshot(folder, directory = '') {
  const paths = await listFiles(folder, directory);
  return new Map(await Promise.all(paths.map(async (path) => [path, (await folder.stat(path)).modified])));
}

export const touchedSince = async (before, folder, directory = '') =>
  [...(await snapshot(folder, directory))].flatMap(([path, date]) => (before.get(path) === date ? [] : path)).sort();

export async function editing(folder, source = memoryFolder()) {
  const space = await openWorkspace(folder, 'tester', async (path) => folder.write(path, await source.read(path)));
  const edit = async (id, change) => {
    await space.store.load(id);
    space.store.edit(id, 'Edit', change);
    await space.store.saved();
  };
  const label = (id, behavior, subject, start, end, present = true, excludes = []) =>
    edit(id, (labels) => labelRange(labels, { behavior, subject, excludes }, { start, end }, { present }));
  return { ...space, edit, label };
}

export const block = (start, end, present = true) => ({ start, end, present });

const SETTINGS = 'balance_labels cm_units fft segmentation social static_objects symmetric_behavior window window_size';

const framesOf = (blocks = []) =>
  blocks.flatMap(({ start, end, present }) => Array.from({ length: end - start + 1 }, (_, i) => [start + i, present]));

/** Checks a project's files against what JABS needs of them, by the JSON alone. */
export async function expectJabsCanRead(folder) {
  const { jabs, recordings } = await openProject(folder);
  expect(jabs.version).toMatch(/^\d+\.\d+\.\d+/);
  expect(Object.keys(jabs.behavior)).toContain(jabs.selected_behavior);
  for (const settings of Object.values(jabs.behavior)) {
    expect(Object.keys(settings)).toEqual(SETTINGS.split(' '));
    expect(Object.keys(settings.static_objects)).toEqual(['corners', 'food_hopper', 'lixit']);
    expect(jabs.window_sizes).toContain(settings.window_size);
  }
  for (const files of recordings) {
    const { pose } = await readPose(folder, files);
    expect(jabs.video_files[jabsVideoKey(files)].identities).toBe(pose.animals.length);
    if (!(await folder.stat(`jabs/annotations/${files.id}.json`))) continue;
    const saved = await readJson(folder, `jabs/annotations/${files.id}.json`);
    expect(saved).toMatchObject({ version: 1, file: jabsVideoKey(files), num_frames: pose.frames });
    expect(Object.keys(saved.labels)).toEqual(Object.keys(saved.unfragmented_labels));
    for (const [animal, byBehavior] of Object.entries(saved.unfragmented_labels)) {
      for (const [behavior, blocks] of Object.entries(byBehavior)) {
        const seen = framesOf(blocks).filter(([frame]) => pose.animals[animal].present[frame]);
        expect(framesOf(saved.labels[animal][behavior])).toEqual(seen);
      }
    }
  }
}
