import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySource } from '../../core/bytes.ts';
import { CORNERS, wanderingMice } from '../../core/features/jabs/poses.fixtures.ts';
import type { Hdf5Group } from '../../formats/hdf5/nodes.ts';
import { readHdf5 } from '../../formats/hdf5/read.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';

export const bytesOf = (path: string) => new Uint8Array(readFileSync(path));

/** Every numeric dataset, by its path. */
export function numbersIn(bytes: Uint8Array) {
  const visit = (group: Hdf5Group): [string, ArrayLike<number>][] => [
    ...group
      .datasets()
      .flatMap((own) => (own.isText ? [] : [[own.path.slice(1), own.numbers()] as [string, ArrayLike<number>]])),
    ...group.groups().flatMap(visit),
  ];
  return readHdf5(memorySource('file.h5', bytes), (root) => new Map(visit(root)));
}

const LAYOUT = `
import h5py, io, json, sys
file = h5py.File(io.BytesIO(sys.stdin.buffer.read()))
kind = lambda dtype: 'text' if h5py.check_string_dtype(dtype) else str(dtype).replace('bool', 'int8')
found = {'@' + name: f'{kind(file.attrs.get_id(name).dtype)} {value}' for name, value in file.attrs.items()}
def visit(path, node):
    if isinstance(node, h5py.Dataset):
        found[path] = f'{kind(node.dtype)} {node.shape}' + (f' {node[()]}' if path.startswith(('settings', 'group_')) else '')
        found[path] = found[path].replace('True', '1').replace('False', '0')
file.visititems(visit)
print(json.dumps(found))`;

/** As h5py sees them: types and shapes, with the values of attributes and settings. A boolean shows as int8. */
export function layoutWithH5py(bytes: Uint8Array): Record<string, string> {
  const python = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
  return JSON.parse(execFileSync(python, ['-c', LAYOUT], { input: bytes, maxBuffer: 2 ** 26 }).toString());
}

/** Writes a JABS pose file of generated mice, and returns its path. */
export async function writeMice(directory: string, stem: string, { frames = 40, seed = 1, animals = 2 } = {}) {
  const path = join(directory, `${stem}_pose_est_v5.h5`);
  writeFileSync(path, await writeJabsPose(wanderingMice({ frames, seed, animals, staticObjects: [CORNERS] })));
  return path;
}

export const PUFFING_FRAMES = 120;

/** Whether an animal of `writePuffingProject` is puffed up, which only its outline shows. */
export const isPuffed = (animal: number, frame: number) => Math.floor(frame / 20 + animal) % 2 === 1;

async function withOutlines(poseFile: Uint8Array) {
  const frames = Array.from({ length: PUFFING_FRAMES }, (_, frame) => frame);
  const square = (side: number) => [0, 0, side, 0, side, side, 0, side];
  const outlines = frames.flatMap((frame) => [0, 1].flatMap((animal) => square(isPuffed(animal, frame) ? 60 : 30)));
  return writeHdf5((root) =>
    readHdf5(memorySource('pose.h5', poseFile), (old) => {
      const poses = old.group('poseest')!;
      const group = root.copyMembers(old, ['poseest']).group('poseest').copyAttributes(poses).copyMembers(poses, []);
      group.dataset('seg_data', { type: 'int16', values: outlines, shape: [PUFFING_FRAMES, 2, 1, 4, 2] });
      const ids = frames.flatMap(() => [1, 2]);
      group.dataset('longterm_seg_id', { type: 'uint32', values: ids, shape: [PUFFING_FRAMES, 2] });
    }),
  );
}

/** Recordings `a` and `b` of two mice with segmentation. Each behavior, given with its settings, is labeled as puffing. */
export async function writePuffingProject(root: string, behavior: Record<string, object>, more: object = {}) {
  const blocks = (animal: number) =>
    [0, 20, 40, 60, 80, 100].map((start) => ({ start, end: start + 19, present: isPuffed(animal, start) }));
  const ofAnimal = (animal: number) => Object.fromEntries(Object.keys(behavior).map((name) => [name, blocks(animal)]));
  mkdirSync(join(root, 'jabs/annotations'), { recursive: true });
  writeFileSync(join(root, 'jabs/project.json'), JSON.stringify({ behavior, ...more }));
  for (const [i, stem] of ['a', 'b'].entries()) {
    const pose = wanderingMice({ frames: PUFFING_FRAMES, seed: i + 1, animals: 2, staticObjects: [CORNERS] });
    writeFileSync(join(root, `${stem}_pose_est_v6.h5`), await withOutlines(await writeJabsPose(pose)));
    const labels = { 0: ofAnimal(0), 1: ofAnimal(1) };
    const annotations = { version: 1, file: `${stem}.mp4`, num_frames: PUFFING_FRAMES, labels };
    writeFileSync(join(root, `jabs/annotations/${stem}.json`), JSON.stringify(annotations));
  }
}
