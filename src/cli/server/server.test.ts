import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  bytes,
  expectFolderGone,
  fails,
  folderCases,
  listing,
  readSyncCase,
  text,
} from '../../storage/folder-suite.fixtures.ts';
import { httpFolder } from '../../storage/http-folder.ts';
import { detectServedFolder } from '../../storage/served-folder.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { findOutsideLinks } from './outside-links.ts';
import { startServer } from './server.ts';

/** A project and an app, side by side with a file that neither may give away. */
async function serve(options = {}) {
  const outside = tempDirectory();
  const [root, appDirectory] = [join(outside, 'project'), join(outside, 'app')];
  for (const directory of [root, appDirectory]) mkdirSync(directory);
  writeFileSync(join(appDirectory, 'index.html'), '<title>App</title>');
  writeFileSync(join(outside, 'private.txt'), 'private');
  const server = await startServer({ root, appDirectory, ports: [0], ...options });
  onTestFinished(server.close);
  const { origin, port, searchParams } = new URL(server.url);
  const token = searchParams.get('token');

  const begin = (path, headers = {}, method = 'GET') =>
    request({
      host: '127.0.0.1',
      port,
      path,
      method,
      agent: false,
      headers: { authorization: `Bearer ${token}`, ...headers },
    });
  async function send(path, headers?, method?) {
    const [response] = await once(begin(path, headers, method).end(), 'response');
    return { status: response.statusCode, headers: response.headers, body: await readText(response) };
  }
  const folder = httpFolder({ name: 'project', url: `${origin}/folder/`, token });
  return { ...server, root, outside, port: Number(port), folder, begin, send };
}

describe('the HTTP folder', () => {
  // Node has no synchronous requests; e2e/storage.spec.ts runs that case in a browser's worker.
  for (const [name, run] of Object.entries(folderCases)) {
    if (name !== readSyncCase) it(name, async () => run((await serve()).folder));
  }

  it('neither recreates a removed folder nor calls it empty', async () => {
    const { root, folder } = await serve();
    rmSync(root, { recursive: true });
    await expectFolderGone(folder);
    expect(existsSync(root)).toBe(false);
  });

  it('says that the server has stopped', async () => {
    const { folder, close } = await serve();
    await close();
    await fails(folder.write('jabs/a.json', bytes('x')), 'InputError', 'jabs/a.json: ', 'server has stopped');
  });

  it('reads on when only the date of an open file changes, and stops when its bytes do', async () => {
    const { root, folder } = await serve();
    writeFileSync(join(root, 'a.mp4'), 'first');
    const source = await folder.open('a.mp4');
    utimesSync(join(root, 'a.mp4'), 1000, 1000);
    expect(text(await source.read(1, 3))).toBe('ir');
    writeFileSync(join(root, 'a.mp4'), 'other');
    await fails(source.read(1, 3), 'InputError', 'a.mp4: ', 'changed on disk');
  });

  it('writes nothing of an upload that is cut off', async () => {
    const { folder, begin } = await serve();
    await folder.write('jabs/a', bytes('old'));
    const upload = begin('/folder/file?path=jabs/a', { 'content-length': 100, expect: '100-continue' }, 'PUT');
    upload.on('error', () => {});
    await once(upload, 'continue');
    await new Promise((sent) => upload.write('half', sent));
    upload.destroy();
    await folder.write('jabs/b', bytes('later'));
    expect(text(await folder.read('jabs/a'))).toBe('old');
  });
});

describe('the server', () => {
  it('needs the token for everything about the folder', async () => {
    const { send, root } = await serve();
    const routes = [
      'GET about',
      'GET list',
      'GET stat',
      'GET open',
      'GET writable',
      'GET file',
      'PUT file',
      'DELETE file',
    ];
    for (const [method, route] of routes.map((route) => route.split(' '))) {
      for (const authorization of ['', 'Bearer ', `Bearer ${'0'.repeat(48)}`]) {
        expect((await send(`/folder/${route}?path=jabs/a`, { authorization }, method)).status).toBe(401);
      }
    }
    expect(readdirSync(root)).toEqual([]);
    expect(await send('/', { authorization: '' })).toMatchObject({
      status: 200,
      headers: { 'referrer-policy': 'no-referrer' },
    });
  });

  it('checks Host and Origin', async () => {
    const { send, port } = await serve();
    const hosts = [`lab.example:${port}`, `127.0.0.1.example:${port}`, 'localhost.example'].map((host) => ({ host }));
    const origins = ['http://lab.example', 'null', `http://127.0.0.1:${port + 1}`].map((origin) => ({ origin }));
    for (const headers of [...hosts, ...origins]) {
      for (const path of ['/', '/folder/list']) expect((await send(path, headers)).status).toBe(403);
    }
    expect((await send('/folder/list', { host: `localhost:${port}`, origin: `http://localhost:${port}` })).status).toBe(
      200,
    );
  });

  it('gives away nothing beside the folder or the app, and outlives malformed requests', async () => {
    const { send, outside } = await serve();
    const paths = ['../private.txt', '%2e%2e/private.txt', '..%2fprivate.txt', '..%5cprivate.txt', '%00', '%', '/'];
    for (const path of [...paths, encodeURIComponent(join(outside, 'private.txt'))]) {
      for (const prefix of ['/', '/folder/', '/folder/file?path=']) {
        expect((await send(prefix + path)).body).not.toBe('private');
      }
    }
    expect((await send('/folder/file?path=../private.txt')).status).toBe(422);
    expect((await send('/', { range: 'bytes=5-2' })).status).toBe(200);
  });

  it('serves ranges of a file, uncached and never as a page', async () => {
    const { send, root } = await serve();
    writeFileSync(join(root, 'a.html'), '0123456789');
    const get = (range) => send('/folder/file?path=a.html', { range });
    expect((await get('bytes=2-4')).headers).toMatchObject({
      'content-range': 'bytes 2-4/10',
      'content-type': 'application/octet-stream',
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    });
    const answers = await Promise.all(
      ['0-0', '8-', '-3', '8-99', '10-', '5-2', 'x'].map((range) => get(`bytes=${range}`)),
    );
    expect(answers.map(({ status, body }) => `${status} ${body}`.trim())).toEqual([
      '206 0',
      '206 89',
      '206 789',
      '206 89',
      '416',
      '416',
      '200 0123456789',
    ]);
  });

  it('never changes videos or poses', async () => {
    const { folder, root } = await serve();
    const inputs = ['a.mp4', 'a_pose_est_v6.h5', 'rat_training_day1_pose_est_v6.h5'];
    for (const name of inputs) writeFileSync(join(root, name), 'data');
    for (const path of [...inputs, 'new.txt', 'jabs', 'jabsx/a', 'day1/jabs/a', 'day1/a_training_1.h5']) {
      await fails(folder.write(path, bytes('x')), 'InputError', `${path}: `);
      await fails(folder.remove(path), 'InputError', `${path}: `);
    }
    expect(readdirSync(root).map((name) => readFileSync(join(root, name), 'utf8'))).toEqual(['data', 'data', 'data']);
    for (const version of ['1', '2']) await folder.write('Groom_training_20260101_120000.h5', bytes(version));
    expect(text(await folder.read('Groom_training_20260101_120000.h5'))).toBe('2');
  });

  it('adds the pose files of tracked videos, and changes only those that it added', async () => {
    const { folder, root } = await serve();
    for (const old of ['old_pose_est_v2.h5', 'oldDLC_Boutline.csv']) {
      writeFileSync(join(root, old), 'data');
      await fails(folder.write(old, bytes('x')), 'InputError', 'Move it away');
      await fails(folder.checkWritable(old), 'InputError', 'Move it away');
      await fails(folder.remove(old), 'InputError', 'Move it away');
      expect(text(await folder.read(old))).toBe('data');
    }
    for (const added of ['a_pose_est_v2.h5', 'day1/a_pose_est_v3.h5', 'aDLC_Boutline.csv']) {
      for (const version of ['1', '2']) await folder.write(added, bytes(version));
      await folder.checkWritable(added);
      expect(text(await folder.read(added))).toBe('2');
    }
  });

  it('moves on from a port that is taken, if it may', async () => {
    const { port } = await serve();
    expect((await serve({ ports: [port, 0] })).port).not.toBe(port);
    await fails(serve({ ports: [port] }), 'InputError', `Port ${port} is in use`);
  });
});

describe.skipIf(process.platform === 'win32').each([false, true])('symbolic links, followLinks %s', (followLinks) => {
  async function serveLinks() {
    const served = await serve({ followLinks });
    const { root } = served;
    mkdirSync(join(root, 'jabs'));
    mkdirSync(join(served.outside, 'elsewhere'));
    writeFileSync(join(root, 'a.mp4'), 'video');
    const links = {
      'in.mp4': 'a.mp4',
      'out.mp4': '../private.txt',
      boutline: '../elsewhere',
      'jabs/video': '../a.mp4',
      'jabs/out': '../../private.txt',
      'jabs/dangling': '../../new.txt',
      'jabs/top': '..',
      'x_training_1.h5': 'new.mp4',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
    return served;
  }

  it('are read outside the folder only when asked', async () => {
    const { folder, root } = await serveLinks();
    expect(await findOutsideLinks(root)).toEqual(['boutline', 'out.mp4', 'jabs/out']);
    expect(text(await folder.read('in.mp4'))).toBe('video');
    expect(await listing(folder, '')).toEqual(
      followLinks ? ['a.mp4', 'boutline/', 'in.mp4', 'jabs/', 'out.mp4'] : ['a.mp4', 'in.mp4', 'jabs/'],
    );
    if (followLinks) return expect(text(await folder.read('out.mp4'))).toBe('private');
    for (const method of ['list', 'stat', 'read', 'open']) {
      for (const path of ['out.mp4', 'boutline', 'boutline/none'])
        await fails(folder[method](path), 'InputError', '--follow-links');
    }
  });

  it('never lead a write out of the folder or onto a video', async () => {
    const { folder, root, outside } = await serveLinks();
    for (const path of ['boutline/a', 'jabs/video', 'jabs/out', 'jabs/dangling', 'jabs/top/a.mp4', 'x_training_1.h5']) {
      await fails(folder.write(path, bytes('x')), 'InputError', `${path}: `);
      await fails(folder.remove(path), 'InputError', `${path}: `);
    }
    expect([readFileSync(join(root, 'a.mp4'), 'utf8'), readFileSync(join(outside, 'private.txt'), 'utf8')]).toEqual([
      'video',
      'private',
    ]);
    expect([readdirSync(join(outside, 'elsewhere')), existsSync(join(outside, 'new.txt'))]).toEqual([[], false]);
  });
});

describe('detectServedFolder', () => {
  afterEach(() => vi.unstubAllGlobals());
  const detectAt = (url) => (vi.stubGlobal('location', new URL(url)), detectServedFolder());

  it('gives a folder the same key in every run', async () => {
    const first = await serve();
    const [again, other] = [await serve({ root: first.root }), await serve()];
    const { ref, key } = await detectAt(first.url);
    expect(ref).toMatchObject({ kind: 'http', name: 'project' });
    expect((await detectAt(again.url)).key).toBe(key);
    expect((await detectAt(other.url)).key).not.toBe(key);
  });

  it('explains a stale token, and asks nothing without one', async () => {
    const { port } = await serve();
    await fails(detectAt(`http://127.0.0.1:${port}/?token=older鼠`), 'InputError', 'earlier run');
    vi.stubGlobal('fetch', vi.fn());
    expect(await detectAt(`http://127.0.0.1:${port}/`)).toBeNull();
    expect(fetch).not.toHaveBeenCalled();
  });
});
