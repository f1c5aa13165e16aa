import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { openVideo } from './video-frames.ts';

let workers;

class FakeWorker {
  received = [];
  terminate = vi.fn();
  constructor() {
    workers.push(this);
  }
  postMessage(message) {
    this.received.push(message);
  }
  say(data) {
    this.onmessage({ data });
  }
  give(frame, evicted = []) {
    const picture = { close: vi.fn() };
    this.say({ kind: 'picture', frame, picture, evicted });
    return picture;
  }
  crash() {
    this.onerror(new Event('error'));
  }
}

const opened = { kind: 'opened', info: { frames: 100 } };

function open() {
  const opening = openVideo({}, 'cage.avi');
  workers[0].say(opened);
  return opening;
}

beforeEach(() => {
  workers = [];
  vi.useFakeTimers();
  vi.stubGlobal('Worker', FakeWorker);
  vi.stubGlobal('ErrorEvent', class {});
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('closes every picture once: when evicted, at the end, or on arriving late', async () => {
  const video = await open();
  const [first, second] = [workers[0].give(1), workers[0].give(2, [1])];
  expect([video.peek(1), video.peek(2)]).toEqual([undefined, second]);
  video.close();
  for (const picture of [first, second, workers[0].give(3)]) expect(picture.close).toHaveBeenCalledOnce();
  expect(workers[0].terminate).toHaveBeenCalled();
  expect(vi.getTimerCount()).toBe(0);
});

test('passes on why a file was refused', async () => {
  const opening = openVideo({}, 'cage.avi');
  workers[0].say({ kind: 'refused', name: 'InputError', message: 'cage.avi: the file is empty.' });
  await expect(opening).rejects.toMatchObject({ name: 'InputError', message: 'cage.avi: the file is empty.' });
  expect(workers[0].terminate).toHaveBeenCalled();
});

test.each([
  ['crashes', () => workers[0].crash()],
  ['falls silent', () => vi.advanceTimersByTime(20_000)],
])('replaces a worker that %s, and repeats the wish', async (_, end) => {
  const video = await open();
  video.want(40, 0);
  end();
  workers[1].say(opened);
  expect(workers[1].received.at(-1)).toEqual({ kind: 'wish', wish: { frame: 40, stride: 0 } });
  expect(workers[1].give(40)).toBe(video.peek(40));
});

test('gives up on a frame that ends three workers, and tries again at the next move', async () => {
  const video = await open();
  const listener = vi.fn();
  video.subscribe(listener);
  video.want(40, 0);
  for (let i = 0; i < 3; i++) workers[i].crash();
  expect(video.failure(40)).toMatch('cage.avi: the video decoder failed');
  expect(listener).toHaveBeenCalledWith(40);
  expect(workers).toHaveLength(3);
  video.want(41, 0);
  expect(workers).toHaveLength(4);
});

test('rests only if it is quick to open again, and wakes at the same wish', async () => {
  const slow = await open();
  slow.rest();
  expect(workers[0].terminate).not.toHaveBeenCalled();

  const opening = openVideo({}, 'cage.mp4');
  workers[1].say({ ...opened, packetList: { times: [], stamp: [] } });
  const video = await opening;
  video.want(40, 0);
  const picture = workers[1].give(40);
  video.rest();
  vi.advanceTimersByTime(10_000);
  expect(picture.close).toHaveBeenCalledOnce();
  expect(workers).toHaveLength(2);
  video.want(40, 0);
  workers[2].say(opened);
  expect(workers[2].received.at(-1)).toEqual({ kind: 'wish', wish: { frame: 40, stride: 0 } });
  expect(workers[2].give(40)).toBe(video.peek(40));
});
