// Bundled by e2e/storage.spec.ts, and loaded both as a page's script and as its worker.
import { expose, wrap } from 'comlink';
import { openBrowserFolder } from './browser-folder.ts';
import * as suite from './folder-suite.fixtures.ts';
import { detectServedFolder } from './served-folder.ts';

const { bytes, text, same, listing } = suite;

const steps = [
  [FileSystemDirectoryHandle, 'getDirectoryHandle', 'getFileHandle', 'removeEntry'],
  [FileSystemFileHandle, 'getFile', 'createWritable', 'move'],
  [FileSystemWritableFileStream, 'write', 'close'],
].flatMap(([type, ...names]) => names.map((name) => [type.prototype, name]));

/** Runs `action` with every step of the file system able to fail. Returns how many steps it took. */
async function withFaults(failsAt, action) {
  let count = 0;
  const originals = steps.map(([prototype, name]) => prototype[name]);
  steps.forEach(([prototype, name], i) => {
    if (!originals[i]) return;
    prototype[name] = async function (...args) {
      if (!failsAt(count++)) return originals[i].apply(this, args);
      if (name === 'write') await originals[i].call(this, args[0].subarray(0, 3));
      throw new DOMException('injected', 'QuotaExceededError');
    };
  });
  await action().finally(() => steps.forEach(([prototype, name], i) => (prototype[name] = originals[i])));
  return count;
}

const tasks = {
  runCase: (folder, name) => suite.folderCases[name](folder),
  expectGone: suite.expectFolderGone,
  write: (folder, path, content) => folder.write(path, bytes(content)),
  count: async (folder, directory) => (await folder.list(directory)).length,

  async increment(folder, path, times) {
    for (let i = 0; i < times; i++) await suite.increment(folder, path);
  },

  /** Fails one write at each step in turn, each on its own file, and returns what each file then holds. */
  async injectFaults(folder, { old, crash, move }) {
    if (move === 'missing') FileSystemFileHandle.prototype.move = undefined;
    if (move === 'unsupported')
      FileSystemFileHandle.prototype.move = () => Promise.reject(new DOMException('', 'NotSupportedError'));
    const contents = [];
    for (let at = 0; ; at++) {
      const path = `jabs/${at}/a.json`;
      if (old) await folder.write(path, bytes(old));
      let error;
      const write = () =>
        folder.write(path, bytes('new labels'), { expected: old && bytes(old) }).catch((e) => (error = e));
      const count = await withFaults((step) => (crash ? step >= at : step === at), write);
      const content = text(await folder.read(path));
      contents.push(content);
      if (error) await suite.fails(Promise.reject(error), 'InputError', `${path}: the disk is full`);
      else same(content, 'new labels');
      same(await listing(folder, `jabs/${at}`), content === null ? [] : ['a.json']);
      if (at >= count) return contents;
    }
  },

  async open(folder, path) {
    tasks.source = await folder.open(path);
  },
  read: async (_, start, end) => text(await tasks.source.read(start, end)),
  readSync: async (_, start, end) => text(tasks.source.readSync(start, end)),
};

const perform = (ref, task, ...args) => tasks[task](openBrowserFolder(ref), ...args);

if (typeof document === 'undefined') expose(perform);
else {
  let dropped;
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    dropped = event.dataTransfer.items[0].getAsFileSystemHandle();
  });
  const threads = { page: perform, worker: wrap(new Worker('harness.js', { type: 'module' })) };
  const refs = {
    disk: async () => ({ kind: 'handle', handle: await dropped }),
    OPFS: async () => ({ kind: 'handle', handle: await navigator.storage.getDirectory() }),
    HTTP: async () => (await detectServedFolder()).ref,
  };
  globalThis.isDropped = () => Boolean(dropped);
  globalThis.perform = async (backEnd, thread, ...task) => threads[thread](await refs[backEnd](), ...task);
}
