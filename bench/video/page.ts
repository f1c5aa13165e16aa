// The half of the video benchmark that runs in the browser. Times are in milliseconds, to the end of drawing.
import { openVideo, type VideoFrames } from '../../src/app/video/video-frames.ts';
import { readNumber } from '../../src/media/frame-number.fixtures.ts';

const dropped = new Promise<FileSystemDirectoryHandle>((resolve) => {
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    resolve(event.dataTransfer!.items[0].getAsFileSystemHandle() as Promise<FileSystemDirectoryHandle>);
  });
});
const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 640, height: 640 }));
const context = canvas.getContext('2d', { alpha: false, willReadFrequently: true })!;
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
let video: VideoFrames;

/** Reading a pixel makes the browser finish drawing. */
function draw(picture: CanvasImageSource): void {
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  context.getImageData(0, 0, 1, 1);
}

function check(frame: number, period: number): void {
  const { data, width, height } = context.getImageData(0, 0, canvas.width, canvas.height);
  const shown = readNumber(data, width, height);
  if (shown !== frame % period) throw new Error(`Frame ${frame} shows ${shown}.`);
}

async function show(frame: number): Promise<number> {
  const start = performance.now();
  video.want(frame, 0);
  if (!video.peek(frame)) {
    await new Promise<void>((resolve) => {
      const stop = video.subscribe((ready) => ready === frame && resolve(stop()));
    });
  }
  const picture = video.peek(frame);
  if (!picture) throw new Error(video.failure(frame));
  draw(picture);
  return performance.now() - start;
}

const trials = {
  async open(path: string): Promise<number> {
    video?.close();
    const start = performance.now();
    video = await openVideo({ kind: 'handle', handle: await dropped }, path);
    await show(0);
    return performance.now() - start;
  },

  async visit(frames: number[], pauseMs: number, period: number): Promise<number[]> {
    const times = [];
    for (const frame of frames) {
      times.push(await show(frame));
      check(frame, period);
      await sleep(pauseMs);
    }
    return times;
  },

  async visitInElement(path: string, seconds: number[], pauseMs: number): Promise<number[]> {
    const element = document.createElement('video');
    const once = (event: string) => new Promise((resolve) => element.addEventListener(event, resolve, { once: true }));
    element.src = URL.createObjectURL(await (await (await dropped).getFileHandle(path)).getFile());
    await once('loadeddata');
    const times = [];
    for (const second of seconds) {
      const start = performance.now();
      element.currentTime = second;
      await once('seeked');
      draw(element);
      times.push(performance.now() - start);
      await sleep(pauseMs);
    }
    URL.revokeObjectURL(element.src);
    element.removeAttribute('src');
    element.load();
    return times;
  },

  /** Counts the pictures shown, and the animation frames at which the one that was due had not been decoded. */
  async play(from: number, speed: number, seconds: number): Promise<{ shown: number; late: number }> {
    await show(from);
    await sleep(500);
    const rate = video.info.fps * speed;
    const stride = Math.sign(speed) * Math.max(1, Math.round(Math.abs(rate) / 60));
    const counts = { shown: 0, late: 0 };
    const start = await new Promise(requestAnimationFrame);
    for (let now = start, latest = from; now - start < seconds * 1000; now = await new Promise(requestAnimationFrame)) {
      const due = from + Math.trunc(((now - start) / 1000) * rate);
      video.want(due, stride);
      let frame = due;
      while (frame !== latest && !video.peek(frame)) frame -= Math.sign(speed);
      if (Math.abs(due - frame) >= Math.abs(stride)) counts.late++;
      if (frame === latest) continue;
      context.drawImage(video.peek(frame)!, 0, 0, canvas.width, canvas.height);
      counts.shown++;
      latest = frame;
    }
    video.want(from, 0);
    return counts;
  },
};

declare global {
  var videoTrials: typeof trials;
}
globalThis.videoTrials = trials;
