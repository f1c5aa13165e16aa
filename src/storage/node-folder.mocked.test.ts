import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { writeFileAtomic } from './atomic-write.node.ts';
import { openFileSource } from './file-source.node.ts';
import { bytes, expectFolderGone, fails, increment, listing, text } from './folder-suite.fixtures.ts';
import { nodeFolder } from './node-folder.node.ts';
import { tempDirectory } from './temp-directory.fixtures.ts';

const faults = vi.hoisted(() => ({ steps: [], failsAt: (_step: number): boolean => _step < 0, code: 'ENOSPC' }));

// The real file system, except that each call that changes it can be made to fail; a failing write gets halfway.
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const step =
    (name, action, partly?) =>
    async (...args) => {
      if (!faults.failsAt(faults.steps.push(name) - 1)) return action(...args);
      await partly?.(...args);
      throw Object.assign(new Error(name), { code: faults.code });
    };
  async function open(...args) {
    const file = await fs.open(...args);
    const [writeFile, close] = [file.writeFile.bind(file), file.close.bind(file)];
    file.writeFile = step('write', writeFile, (data) => writeFile(data.subarray(0, data.length >> 1)));
    file.sync = step('sync', file.sync.bind(file));
    file.chmod = step('chmod', file.chmod.bind(file));
    file.close = step('close', close, close);
    return file;
  }
  const changes = ['mkdir', 'rename', 'unlink'].map((name) => [name, step(name, fs[name])]);
  return { ...fs, ...Object.fromEntries(changes), open: step('open', open) };
});

const noFaults = () => Object.assign(faults, { steps: [], failsAt: () => false, code: 'ENOSPC' });
afterEach(noFaults);

describe('a write', () => {
  it('syncs the file before the rename, and the directory after it', async () => {
    const folder = nodeFolder(tempDirectory());
    await folder.write('a', bytes('new'));
    expect(faults.steps).toEqual(['open', 'write', 'sync', 'close', 'rename', 'open', 'sync', 'close']);
  });

  describe.each([
    ['fails', (at) => (step) => step === at],
    ['crashes', (at) => (step) => step >= at],
  ])('that %s at any step', (kind, faultAt) => {
    it.each(['old labels', null])('leaves %s or the new file', async (old) => {
      const outcomes = new Set();
      for (let at = 0; ; at++) {
        const root = tempDirectory();
        const [folder, file] = [nodeFolder(root), join(root, 'jabs', 'a.json')];
        if (old) await folder.write('jabs/a.json', bytes(old));
        Object.assign(faults, { steps: [], failsAt: faultAt(at) });
        const error = await folder.write('jabs/a.json', bytes('new labels')).catch((error) => error);
        const reached = at < faults.steps.length;
        noFaults();
        if (!reached) break;

        expect(error).toMatchObject({
          name: 'InputError',
          message: expect.stringMatching(/^jabs\/a.json: the disk is full/),
        });
        const onDisk = existsSync(file) ? readFileSync(file, 'utf8') : null;
        outcomes.add(onDisk);
        expect(await listing(folder, 'jabs')).toEqual(onDisk ? ['a.json'] : []);
        if (kind === 'fails') expect(readdirSync(root, { recursive: true }).join()).not.toContain('.tmp');
        await folder.write('jabs/a.json', bytes('retried'));
        expect(readFileSync(file, 'utf8')).toBe('retried');
      }
      expect(outcomes).toEqual(new Set([old, 'new labels']));
    });
  });

  it.each([
    ['EACCES', 'permission was denied'],
    ['EROFS', 'read-only'],
    ['EIO', 'could not be read or written'],
  ])('explains %s', async (code, words) => {
    Object.assign(faults, { failsAt: () => true, code });
    await fails(nodeFolder(tempDirectory()).write('a', bytes('x')), 'InputError', 'a: ', words);
  });
});

it('neither recreates a removed folder nor calls it empty', async () => {
  const root = tempDirectory();
  const folder = nodeFolder(root);
  await folder.write('jabs/a.json', bytes('old'));
  rmSync(root, { recursive: true });
  await expectFolderGone(folder);
  expect(existsSync(root)).toBe(false);
});

describe.skipIf(process.platform === 'win32')('with modes and links', () => {
  it('keeps the mode, and writes through a link', async () => {
    const [root, shared] = [tempDirectory(), join(tempDirectory(), 'shared.json')];
    writeFileSync(shared, 'old');
    chmodSync(shared, 0o664);
    symlinkSync(shared, join(root, 'a.json'));
    await nodeFolder(root).write('a.json', bytes('new'), { expected: bytes('old') });
    expect(lstatSync(join(root, 'a.json')).isSymbolicLink()).toBe(true);
    expect([readFileSync(shared, 'utf8'), statSync(shared).mode & 0o777]).toEqual(['new', 0o664]);
  });

  it('loses no update between two names of one file', async () => {
    const root = tempDirectory();
    symlinkSync('count', join(root, 'alias'));
    await Promise.all(['count', 'alias', 'count', 'alias'].map((name) => increment(nodeFolder(root), name)));
    expect(text(await nodeFolder(root).read('count'))).toBe('4');
  });

  it('lists links as what they lead to, but none that is broken or circular', async () => {
    const [root, other] = [tempDirectory(), tempDirectory()];
    writeFileSync(join(other, 'a.mp4'), 'video');
    const links = { 'a.mp4': join(other, 'a.mp4'), day1: other, broken: 'none', self: 'self', here: '.', up: '..' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
    symlinkSync(root, join(other, 'back'));
    expect(await listing(nodeFolder(root), '')).toEqual(['a.mp4', 'day1/']);
    expect(await listing(nodeFolder(root), 'day1')).toEqual(['a.mp4']);
    await fails(nodeFolder(root).write('self', bytes('x')), 'InputError', 'self: ', 'circle');
  });
});

describe('a single file', () => {
  it('is written with its directories', async () => {
    const root = tempDirectory();
    await writeFileAtomic(join(root, 'out', 'deep', 'a'), bytes('whole'));
    expect(readFileSync(join(root, 'out', 'deep', 'a'), 'utf8')).toBe('whole');
    await fails(writeFileAtomic(join(root, 'out'), bytes('x')), 'InputError', 'this is a folder');
    await fails(writeFileAtomic(join(root, 'out', 'deep', 'a', 'b'), bytes('x')), 'InputError', 'a file is in the way');
  });

  it('is refused when it is missing, a folder, or cut short while open', async () => {
    const file = join(tempDirectory(), 'a.mp4');
    await fails(openFileSource(file), 'InputError', `${file}: there is no such file`);
    mkdirSync(`${file}.d`);
    await fails(openFileSource(`${file}.d`), 'InputError', 'this is a folder');
    writeFileSync(file, '0123456789');
    const source = await openFileSource(file);
    truncateSync(file, 4);
    await fails(source.read(0, 10), 'InputError', 'changed on disk');
    expect(() => source.readSync(0, 10)).toThrow('changed on disk');
    source.close();
  });
});
