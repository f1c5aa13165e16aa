// What every Folder must do. It uses no test framework, so that the same cases run under vitest and in a browser.
import type { Folder } from './folder.ts';
import { temporaryName } from './paths.ts';

export const bytes = (text: string) => new TextEncoder().encode(text);
export const text = (data: Uint8Array | null) => data && new TextDecoder().decode(data);

export function same(actual: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
}

export async function fails(action: Promise<unknown>, name: string, ...words: string[]): Promise<void> {
  const error = await action.then(
    () => new Error('it succeeded'),
    (error) => error,
  );
  if (error.name !== name || !words.every((word) => error.message.includes(word))) {
    throw new Error(`Expected ${name} with ${JSON.stringify(words)}, got ${error}`);
  }
}

export async function listing(folder: Folder, directory: string): Promise<string[]> {
  return (await folder.list(directory)).map(({ name, kind }) => (kind === 'file' ? name : `${name}/`)).sort();
}

/** Adds 1 to the number in a file, starting over whenever another writer got there first. */
export async function increment(folder: Folder, path: string): Promise<void> {
  for (let attempt = 0; attempt < 1000; attempt++) {
    const expected = await folder.read(path);
    try {
      return await folder.write(path, bytes(String(Number(text(expected)) + 1)), { expected });
    } catch (error) {
      if (error.name !== 'ChangedOnDiskError') throw error;
    }
  }
  throw new Error('The write never went through.');
}

export async function expectFolderGone(folder: Folder): Promise<void> {
  const actions = [
    () => folder.list(''),
    () => folder.list('jabs'),
    () => folder.stat('jabs/a.json'),
    () => folder.read('jabs/a.json'),
    () => folder.open('jabs/a.json'),
    () => folder.write('jabs/a.json', bytes('new')),
    () => folder.write('jabs/a.json', bytes('new'), { expected: bytes('old') }),
    () => folder.write('a_training_1.h5', bytes('new')),
    () => folder.remove('jabs/a.json'),
  ];
  for (const action of actions) await fails(action(), 'InputError', 'the project folder is gone');
}

const pattern = (length: number) => Uint8Array.from({ length }, (_, i) => (i * 31 + (i >> 8) * 7 + (i >> 16)) & 255);
const equal = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, i) => byte === b[i]);

async function checkRanges(folder: Folder, read: (source, start: number, end: number) => unknown) {
  const data = pattern(1_400_000);
  await folder.write('boutline/big.bin', data);
  const source = await folder.open('boutline/big.bin');
  same([source.name, source.size], ['boutline/big.bin', data.length]);
  const ranges = [
    [0, 1],
    [5, 5],
    [131_070, 131_075],
    [1000, 400_000],
    [1_399_990, 2e6],
    [2e6, 3e6],
    [0, data.length],
  ];
  for (let i = 0; i < 24; i++) ranges.push([(i * 333_337) % 1_399_000, ((i * 333_337) % 1_399_000) + 100]);
  for (const [start, end] of ranges) {
    same(
      [start, end, equal((await read(source, start, end)) as Uint8Array, data.subarray(start, end))],
      [start, end, true],
    );
  }
  source.close();
}

async function checkNames(folder: Folder, names: string[]) {
  for (const name of names) {
    const path = `jabs/${name}/${name}`;
    await folder.write(path, bytes(name));
    same(text(await folder.read(path)), name);
    same(await listing(folder, `jabs/${name}`), [name]);
    const source = await folder.open(path);
    same(text(await source.read(0, 1000)), name);
    source.close();
  }
  same(await listing(folder, 'jabs'), names.map((name) => `${name}/`).sort());
}

export const readSyncCase = 'reads ranges without waiting';
export const questionMarkCase = 'takes a question mark in a name';

/** Each case gets an empty folder, and writes only where `boutline open` allows it. */
export const folderCases: Record<string, (folder: Folder) => Promise<void>> = {
  async 'reports what is not there'(folder) {
    same([await folder.list(''), await folder.list('jabs/annotations')], [[], []]);
    same([await folder.stat('a.mp4'), await folder.read('a.mp4'), await folder.read('x/y/a.mp4')], [null, null, null]);
    await folder.remove('jabs/none.json');
    await fails(folder.open('x/a.mp4'), 'InputError', 'x/a.mp4: ', 'no such file');
    same(await folder.list(''), []);
  },

  async 'writes, lists, replaces and removes'(folder) {
    await folder.write('jabs/annotations/a.json', bytes('the first, longer text'));
    await folder.write('jabs/project.json', bytes('{}'));
    await folder.write('jabs/annotations/a.json', bytes('second'));
    same([await listing(folder, ''), await listing(folder, 'jabs')], [['jabs/'], ['annotations/', 'project.json']]);
    same(text(await folder.read('jabs/annotations/a.json')), 'second');
    const stat = await folder.stat('jabs/annotations/a.json');
    same([stat.size, Math.abs(stat.modified - Date.now()) < 600_000], [6, true]);
    await folder.remove('jabs/annotations/a.json');
    same([await folder.read('jabs/annotations/a.json'), await folder.list('jabs/annotations')], [null, []]);
  },

  async 'tells an empty file from none'(folder) {
    await folder.write('jabs/empty', new Uint8Array());
    same([text(await folder.read('jabs/empty')), await listing(folder, 'jabs')], ['', ['empty']]);
    const source = await folder.open('jabs/empty');
    same([source.size, (await source.read(0, 10)).length], [0, 0]);
    source.close();
    await fails(folder.write('jabs/empty', bytes('x'), { expected: null }), 'ChangedOnDiskError');
    await fails(folder.write('jabs/none', bytes('x'), { expected: new Uint8Array() }), 'ChangedOnDiskError');
  },

  async 'writes only the bytes of a view, and shares no memory with the caller'(folder) {
    const data = bytes('0123456789');
    await folder.write('jabs/a', data.subarray(2, 5));
    data.fill(0);
    (await folder.read('jabs/a')).fill(0);
    const read = await folder.read('jabs/a');
    same([text(read), read.buffer.byteLength], ['234', 3]);
  },

  async 'does not mistake a directory for a file, or a file for a directory'(folder) {
    await folder.write('jabs/dir/file', bytes('kept'));
    same([await folder.stat('jabs/dir'), await folder.read('jabs/dir'), await folder.stat('')], [null, null, null]);
    same([await folder.list('jabs/dir/file'), await folder.read('jabs/dir/file/x')], [[], null]);
    await fails(folder.open('jabs/dir'), 'InputError', 'jabs/dir: ');
    await fails(folder.write('jabs/dir', bytes('x')), 'InputError', 'jabs/dir: ', 'this is a folder');
    await fails(folder.write('jabs/dir/file/x', bytes('x')), 'InputError', 'jabs/dir/file/x: ', 'a file is in the way');
    await folder.remove('jabs/dir');
    same(text(await folder.read('jabs/dir/file')), 'kept');
  },

  'reads ranges': (folder) => checkRanges(folder, (source, start, end) => source.read(start, end)),
  [readSyncCase]: (folder) => checkRanges(folder, (source, start, end) => source.readSync(start, end)),

  async 'writes only over what was expected'(folder) {
    await fails(folder.write('jabs/a', bytes('x'), { expected: bytes('one') }), 'ChangedOnDiskError', 'jabs/a: ');
    same(await folder.read('jabs/a'), null);
    await folder.write('jabs/a', bytes('one'), { expected: null });
    await fails(folder.write('jabs/a', bytes('x'), { expected: null }), 'ChangedOnDiskError');
    await fails(folder.write('jabs/a', bytes('x'), { expected: bytes('onE') }), 'ChangedOnDiskError');
    await folder.write('jabs/a', bytes('two'), { expected: bytes('one') });
    same([text(await folder.read('jabs/a')), await listing(folder, 'jabs')], ['two', ['a']]);
  },

  async 'loses no update among racing writers'(folder) {
    await Promise.all(Array.from({ length: 6 }, () => increment(folder, 'jabs/new/count')));
    same(text(await folder.read('jabs/new/count')), '6');
  },

  async 'shows a reader whole files while they are being replaced'(folder) {
    const versions = ['a'.repeat(200_000), 'b'.repeat(10)];
    await folder.write('jabs/a', bytes(versions[0]));
    let writing = true;
    const writer = async () => {
      for (let i = 1; i < 10; i++) await folder.write('jabs/a', bytes(versions[i % 2]));
    };
    const reader = async () => {
      while (writing) same(versions.includes(text(await folder.read('jabs/a'))), true);
    };
    await Promise.all([writer().finally(() => (writing = false)), reader()]);
  },

  async 'hides the files of unfinished writes'(folder) {
    for (const name of ['a.json', 'b.json.crswap', temporaryName()]) await folder.write(`jabs/${name}`, bytes('x'));
    same(await listing(folder, 'jabs'), ['a.json']);
  },

  'takes names as people write them': (folder) =>
    checkNames(folder, [
      'cage 1 day 2',
      'souris é 鼠',
      '100%',
      '%2e%2e',
      'a%2Fb',
      '#3',
      'a+b&c=d',
      'a..b',
      '__proto__',
    ]),
  [questionMarkCase]: (folder) => checkNames(folder, ['why?.json']),

  async 'refuses paths that could leave the folder'(folder) {
    const paths = ['..', '../x', 'jabs/../../x', 'jabs/../x', '/x', 'C:/x', '..\\x', 'jabs\\x', 'jabs//x', 'jabs/./x'];
    for (const path of [...paths, 'jabs/.. /x', 'jabs/x/', 'jabs/x\0']) {
      const refused = (action: Promise<unknown>) => fails(action, 'InputError', 'not a path inside the project folder');
      for (const method of ['list', 'stat', 'read', 'open', 'remove']) await refused(folder[method](path));
      await refused(folder.write(path, bytes('x')));
    }
    await fails(folder.write('', bytes('x')), 'InputError');
    same(await folder.list(''), []);
  },
};
