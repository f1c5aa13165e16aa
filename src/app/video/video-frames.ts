import { fileError } from '../../core/errors.ts';
import type { Picture, Wish } from '../../media/playback/messages.ts';
import type { PacketList } from '../../media/track.ts';
import type { VideoInfo } from '../../media/video.ts';
import type { BrowserFolderRef } from '../../storage/folder.ts';
import type { FromVideoWorker, ToVideoWorker } from './protocol.ts';

export interface VideoFrames {
  readonly info: VideoInfo;
  /** The picture of exactly this frame if it is decoded. Valid until the caller next yields: draw it at once. */
  peek(frame: number): CanvasImageSource | undefined;
  /**
   * Says where the viewer is and is heading. `stride` is signed frames per picture shown: 0 paused, 1 playing,
   * -1 backwards, 4 fast. Work for older wishes is dropped. From a stride of 2, only every such frame is decoded.
   * `budget` lowers the bytes of pictures that are held.
   */
  want(frame: number, stride: number, budget?: number): void;
  /** Why a frame cannot be decoded, once that is known. Later frames keep their numbers. */
  failure(frame: number): string | undefined;
  /** Called whenever peek or failure has something new. Returns the unsubscribe. */
  subscribe(listener: (frame: number) => void): () => void;
  /** Frees the pictures and the decoder until the next `want`, if the video is quick to open again. */
  rest(): void;
  close(): void;
}

/** Restarts in a row, with no picture between them, before the frame in view is given up on. */
const maxRestarts = 2;
/** Seconds of silence after which a worker counts as dead. It is also silent while ffmpeg works toward a far frame. */
const patience = 15;

/** Compiled by the first worker that needed it. */
let ffmpeg: WebAssembly.Module | undefined;

const MAX_LISTED_PACKETS = 1_500_000;
/** By path, the latest last. */
const packetLists = new Map<string, PacketList>();

function keepPacketList(path: string, list: PacketList): void {
  packetLists.delete(path);
  packetLists.set(path, list);
  let packets = 0;
  for (const [other, { times, stamp }] of [...packetLists].reverse()) {
    packets += times.length + stamp.length / 8;
    if (packets > MAX_LISTED_PACKETS) packetLists.delete(other);
  }
}

export function openVideo(folder: BrowserFolderRef, path: string): Promise<VideoFrames> {
  const pictures = new Map<number, Picture>();
  const failures = new Map<number, string>();
  const listeners = new Set<(frame: number) => void>();
  const send = (message: ToVideoWorker) => worker?.postMessage(message);
  let worker: Worker | undefined;
  let wish: Wish | undefined;
  let opened = false;
  let closed = false;
  let restarts = 0;
  let silence = 0;
  let settle: { resolve(frames: VideoFrames): void; reject(error: Error): void };

  // Opening may read a whole file without a pause, so only an open video is watched.
  const watchdog = setInterval(() => {
    if (opened && worker && ++silence > patience * 4 ** restarts) recover('it stopped answering');
  }, 1000);

  function announce(frame: number): void {
    for (const listener of [...listeners]) listener(frame);
  }

  function release(frame: number): void {
    pictures.get(frame)?.close();
    pictures.delete(frame);
  }

  function start(): void {
    const started = new Worker(new URL('../../../workers/video.ts', import.meta.url), { type: 'module' });
    started.onmessage = ({ data }: MessageEvent<FromVideoWorker>) => {
      if (started === worker) receive(data);
      else if (data.kind === 'picture') data.picture.close();
    };
    started.onerror = started.onmessageerror = (event: Event) => {
      event.preventDefault();
      if (started === worker) recover((event instanceof ErrorEvent && event.message) || 'it did not start');
    };
    worker = started;
    silence = 0;
    send({ kind: 'open', folder, path, ffmpeg, packetList: packetLists.get(path) });
  }

  /** The worker keeps the account of which pictures are held, so they go with it. */
  function stop(): void {
    worker?.terminate();
    worker = undefined;
    for (const frame of [...pictures.keys()]) release(frame);
  }

  function close(): void {
    closed = true;
    clearInterval(watchdog);
    listeners.clear();
    stop();
  }

  function giveUp(error: Error): void {
    stop();
    if (!opened) {
      close();
      settle.reject(error);
    } else if (wish) {
      failures.set(wish.frame, error.message);
      announce(wish.frame);
    }
  }

  function recover(cause: string): void {
    if (restarts === maxRestarts)
      return giveUp(fileError(path, `the video decoder failed (${cause}). Reload the page.`));
    restarts++;
    stop();
    start();
  }

  function framesOf(info: VideoInfo): VideoFrames {
    return {
      info,
      peek: (frame) => pictures.get(frame),
      failure: (frame) => failures.get(frame),
      want(at, stride, budget) {
        const frame = Math.max(0, Math.min(info.frames - 1, Math.round(at)));
        if (
          closed ||
          Number.isNaN(frame) ||
          (frame === wish?.frame && stride === wish.stride && budget === wish.budget)
        )
          return;
        wish = { frame, stride, ...(budget && { budget }) };
        if (worker) send({ kind: 'wish', wish });
        else start();
      },
      subscribe(listener) {
        listeners.add(listener);
        return () => void listeners.delete(listener);
      },
      rest() {
        if (!packetLists.has(path)) return;
        stop();
        wish = undefined;
      },
      close,
    };
  }

  function receive(message: FromVideoWorker): void {
    silence = 0;
    switch (message.kind) {
      case 'alive':
        return;
      case 'compiled':
        ffmpeg = message.ffmpeg;
        return;
      case 'opened':
        if (message.packetList) keepPacketList(path, message.packetList);
        if (wish) send({ kind: 'wish', wish });
        if (!opened) settle.resolve(framesOf(message.info));
        opened = true;
        return;
      case 'refused':
        return giveUp(Object.assign(new Error(message.message), { name: message.name }));
      case 'failure':
        failures.set(message.frame, message.reason);
        return announce(message.frame);
      case 'picture':
        restarts = 0;
        for (const frame of [...message.evicted, message.frame]) release(frame);
        pictures.set(message.frame, message.picture);
        failures.delete(message.frame);
        return announce(message.frame);
    }
  }

  return new Promise((resolve, reject) => {
    settle = { resolve, reject };
    start();
  });
}
