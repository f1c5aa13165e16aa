import { execFileSync, spawnSync } from 'node:child_process';

// h5py is the independent reader and writer for our HDF5 tests.
const python = ['/usr/bin/python3', 'python3'].find(
  (command) => spawnSync(command, ['-c', 'import importlib.util as u; assert u.find_spec("h5py")']).status === 0,
);

export const hasH5py = python !== undefined;

const run = (script: string, input?: Uint8Array) =>
  execFileSync(python!, ['-c', `import h5py, io, json, sys, numpy as np\n${script}`], { input, maxBuffer: 2 ** 28 });

const DESCRIBE = `
found = {}
def note(path, dtype, value):
    text = h5py.check_string_dtype(dtype)
    value = np.asarray(value)
    found[path] = [text.encoding if text else str(dtype), value.shape, value.tolist()]
def visit(path, node):
    for name, value in node.attrs.items():
        note(path + '@' + name, node.attrs.get_id(name).dtype, value)
    if isinstance(node, h5py.Dataset):
        note(path, node.dtype, node[()])
file = h5py.File(io.BytesIO(sys.stdin.buffer.read()))
visit('', file)
file.visititems(visit)
print(json.dumps(found, default=bytes.decode))`;

/** Every dataset ("a/b") and attribute ("a/b@c") as [type, shape, values]. */
export function describeWithH5py(bytes: Uint8Array): Record<string, [string, number[], unknown]> {
  return JSON.parse(run(DESCRIBE, bytes).toString());
}

/** The file that a few lines of Python write into `file`. */
export function writeWithH5py(script: string): Uint8Array {
  const lines = [
    'buffer = io.BytesIO()',
    'file = h5py.File(buffer, "w")',
    script,
    'file.close()',
    'sys.stdout.buffer.write(buffer.getvalue())',
  ];
  return new Uint8Array(run(lines.join('\n')));
}
