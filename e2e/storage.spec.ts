import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { startServer } from '../src/cli/server/server.ts';
import { folderCases, questionMarkCase } from '../src/storage/folder-suite.fixtures.ts';
import { expect, test as base } from './support/browser-test.ts';
import { dropFolder, launchBrowser, makeProfile } from './support/browser.ts';
import { makeTempProject } from './support/project.ts';
import { runCli } from './support/server.ts';

async function enter(page, url, root) {
  await page.goto(url);
  await dropFolder(page, root);
  await page.waitForFunction('isDropped()');
  return (...task) => page.evaluate((task) => globalThis.perform(...task), task);
}

const test = base.extend({
  harness: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const { path: outDir, remove } = makeTempProject(null);
      const lib = { entry: 'src/storage/browser-harness.fixtures.ts', formats: ['es'], fileName: () => 'harness.js' };
      await build({ configFile: false, publicDir: false, logLevel: 'error', build: { outDir, lib, minify: false } });
      writeFileSync(join(outDir, 'index.html'), '<!doctype html><script type="module" src="harness.js"></script>');
      await use(outDir);
      remove();
    },
    { scope: 'worker' },
  ],
  root: ({ tempProject }, use) => use(tempProject(null)),
  async server({ root, harness }, use) {
    const server = await startServer({ root, appDirectory: harness, ports: [0] });
    await use(server);
    await server.close();
  },
  /** perform(back end, thread, task, ...arguments): see browser-harness.fixtures.ts. */
  perform: async ({ page, server, root }, use) => use(await enter(page, server.url, root)),
});

for (const backEnd of ['disk', 'OPFS', 'HTTP']) {
  test(`the ${backEnd} folder passes the shared suite in a worker`, async ({ page, perform, root }) => {
    for (const name of Object.keys(folderCases)) {
      const outcome = perform(backEnd, 'worker', 'runCase', name);
      // On a real disk Chromium refuses the characters that Windows forbids, on every system.
      const refused = backEnd === 'disk' && name === questionMarkCase;
      await test.step(name, () => (refused ? expect(outcome).rejects.toThrow('use "boutline open"') : outcome));
      rmSync(join(root, 'jabs'), { recursive: true, force: true });
      rmSync(join(root, 'boutline'), { recursive: true, force: true });
      await page.evaluate(async () => {
        const storage = await navigator.storage.getDirectory();
        for (const name of await Array.fromAsync(storage.keys())) await storage.removeEntry(name, { recursive: true });
      });
    }
  });
}

test('two tabs and their workers lose no update', async ({ context, server, root, perform }) => {
  const tabs = [perform, await enter(await context.newPage(), server.url, root)];
  for (const backEnd of ['disk', 'HTTP']) {
    const path = `jabs/${backEnd}`;
    await Promise.all(
      tabs.flatMap((tab) => ['page', 'worker'].map((thread) => tab(backEnd, thread, 'increment', path, 4))),
    );
    expect(readFileSync(join(root, path), 'utf8')).toBe('16');
  }
});

for (const move of ['present', 'missing', 'unsupported']) {
  test(`a fault at any step of a write leaves the old file or the new one, with move() ${move}`, async ({
    perform,
    root,
  }) => {
    for (const old of move === 'present' ? ['old labels', null] : [null]) {
      for (const crash of [false, true]) {
        const contents = await perform('disk', 'page', 'injectFaults', { old, crash, move });
        expect(new Set(contents)).toEqual(new Set([old, 'new labels']));
        for (const [at, content] of contents.entries()) {
          const file = join(root, 'jabs', String(at), 'a.json');
          const onDisk = existsSync(file) ? readFileSync(file, 'utf8') : null;
          // Without move(), a crash can leave an empty file, which the folder has just reported as absent.
          expect(crash && move !== 'present' ? onDisk || null : onDisk).toBe(content);
        }
        const retried = contents.map((_, at) => `jabs/${at}/a.json`);
        await Promise.all(retried.map((path) => perform('disk', 'page', 'write', path, 'retried')));
        for (const path of retried) expect(readFileSync(join(root, path), 'utf8')).toBe('retried');
        rmSync(join(root, 'jabs'), { recursive: true });
      }
    }
  });
}

test('a rewritten file keeps its mode', async ({ perform, root }) => {
  const file = join(root, 'a.json');
  writeFileSync(file, 'old');
  chmodSync(file, 0o664);
  const { mode } = statSync(file);
  await perform('disk', 'page', 'write', 'a.json', 'new');
  expect([readFileSync(file, 'utf8'), statSync(file).mode, readdirSync(root)]).toEqual(['new', mode, ['a.json']]);
});

test('an open file outlives a change of date, but not of content', async ({ perform, root }) => {
  const file = join(root, 'a.mp4');
  for (const backEnd of ['disk', 'HTTP']) {
    writeFileSync(file, 'first'.repeat(10_000));
    await perform(backEnd, 'worker', 'open', 'a.mp4');
    utimesSync(file, 1000, 1000);
    expect(await perform(backEnd, 'worker', 'read', 0, 5)).toBe('first');
    writeFileSync(file, 'other'.repeat(10_000));
    for (const read of ['read', 'readSync']) {
      await expect(perform(backEnd, 'worker', read, 0, 5)).rejects.toThrow('a.mp4: the file changed on disk');
    }
  }
});

test('a removed folder is neither recreated nor called empty', async ({ perform, root }) => {
  await perform('disk', 'page', 'write', 'jabs/a.json', 'old');
  rmSync(root, { recursive: true });
  await perform('disk', 'page', 'expectGone');
  expect(existsSync(root)).toBe(false);
});

test('a write without permission says so', async ({ server, root }) => {
  const profile = makeProfile('read');
  const { page, close } = await launchBrowser({ profile });
  try {
    const perform = await enter(page, server.url, root);
    await expect(perform('disk', 'worker', 'write', 'jabs/a.json', 'x')).rejects.toThrow(
      /jabs\/a.json: .*no permission/,
    );
  } finally {
    await close();
    profile.remove();
  }
});

test('boutline open serves the app, names the links it leaves out, and stops cleanly', async ({
  page,
  root,
  boutlineOpen,
}) => {
  mkdirSync(join(root, '..', 'videos'));
  symlinkSync(join(root, '..', 'videos'), join(root, 'linked'), 'junction');
  const { url, close } = await boutlineOpen(root);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}$/);
  await page.goto(url);
  await expect(page).toHaveTitle(/Boutline/);

  const taken = await runCli(['open', root, '--no-browser', '--port', new URL(url).port]);
  expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining('is in use') });
  const missing = await runCli(['open', join(root, 'none'), '--no-browser']);
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('no such folder') });
  expect((await runCli(['open', root, '--port', '70000'])).code).toBe(2);

  const { code, stdout, stderr } = await close('SIGINT');
  expect(stderr).toMatch(/--follow-links.*\n {2}linked/);
  expect([code, JSON.parse(stdout)]).toEqual([process.platform === 'win32' ? null : 0, { url }]);
});
