import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySource } from '../../core/bytes.ts';
import { CORNERS, wanderingMice } from '../../core/features/jabs/poses.fixtures.ts';
import type { Hdf5Group } from '../../formats/hdf5/nodes.ts';
import { readHdf5 } from '../../formats/hdf5/read.ts';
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
