import { nextTask } from '../../core/job.ts';
import { isInputError, messageOf } from '../../core/errors.ts';
import { decodeWithFfmpeg } from '../ffmpeg/decode.ts';
import { undecodable, type VideoTrack } from '../track.ts';
import type { Delivery, Wish } from './messages.ts';
import { pictureMaker, type SizedPicture } from './pictures.ts';
import { FramePlan } from './plan.ts';
import { DecodeError, supportedConfig, WebDecoder } from './web-decoder.ts';

/** ffmpeg cannot be interrupted, so its batches are kept short enough for a new wish not to wait long. */
const [maxBatch, maxKeyBatch] = [60, 8];
/** When WebCodecs fails on this many groups before its first picture, the fault is its own and not the file's. */
const maxWebFailures = 3;
const retryMs = 2000;
/** After a seek, the page gets the processor for this long to draw the picture, before its neighbors are fetched. */
const drawingMs = 15;
/** A move of up to this many frames is a step, not a seek. */
const nearFrames = 30;

/** Keeps the viewer supplied with the pictures around its latest wish. Returns the function that takes wishes. */
export async function serveFrames(
  track: VideoTrack,
  deliver: (delivery: Delivery) => void,
): Promise<(wish: Wish) => void> {
  const plan = new FramePlan(track.info.frames, track.allKeys);
  const pictures = pictureMaker(track);
  /** The keys of the groups that WebCodecs failed on: damaged ones, and in Chromium some open ones. */
  const troubled = new Set<number>();
  let webWorks = false;
  let lateAfter = Infinity;
  let target = NaN;
  let working = false;
  let seeking = false;
  let resume = () => {};

  function send(frame: number, { picture, bytes }: SizedPicture): void {
    deliver({ kind: 'picture', frame, picture, evicted: plan.hold(frame, bytes) });
  }

  function fail(frame: number, reason: string, lasting: boolean): void {
    plan.fail(frame);
    deliver({ kind: 'failure', frame, reason });
    if (!lasting) setTimeout(() => plan.retry(frame), retryMs);
  }

  const config = await supportedConfig(track);
  const web =
    config &&
    new WebDecoder(track, config, async (decoded) => {
      const frame = decoded.timestamp;
      // When decoding cannot keep up with playback, a late picture now and then is better than none.
      const late = plan.wish.stride > 0 && frame < plan.wish.frame && frame > lateAfter;
      if (!plan.keeps(frame) && !((frame === target || late) && plan.lacks(frame))) return;
      lateAfter = frame + 4 * Math.max(1, plan.wish.stride);
      send(frame, await pictures.fromDecoded(decoded, seeking && frame === plan.wish.frame));
      webWorks = true;
    });

  /** The target and whatever else is worth keeping from the same pass. */
  async function batchAround(frame: number): Promise<number[]> {
    if (track.allKeys) {
      const alone = frame === plan.wish.frame && plan.wish.stride === 0;
      return [...new Set([frame, ...(alone ? [] : plan.needed())])].slice(0, maxKeyBatch).sort((a, b) => a - b);
    }
    const { key } = await track.route(frame);
    const batch = [frame];
    const sides = new Set([-1, 1]);
    for (let distance = 1; sides.size > 0 && batch.length < maxBatch; distance++) {
      for (const side of sides) {
        const other = frame + side * distance;
        if (other < 0 || other >= track.info.frames || distance > 1000) sides.delete(side);
        else if (!plan.keeps(other)) continue;
        else if ((await track.route(other)).key === key) batch.push(other);
        else sides.delete(side);
      }
    }
    return batch;
  }

  async function fetchWithFfmpeg(frame: number): Promise<void> {
    const missing = new Set(await batchAround(frame));
    await decodeWithFfmpeg(track, [...missing], (decoded, rgba) => {
      if (missing.delete(decoded)) send(decoded, pictures.fromRgba(rgba));
    });
    for (const lost of missing) fail(lost, undecodable(lost), true);
  }

  async function stepToward(frame: number): Promise<void> {
    const { key } = await track.route(frame);
    const givenUp = !webWorks && troubled.size >= maxWebFailures;
    if (!web || givenUp || troubled.has(key)) return fetchWithFfmpeg(frame).then(nextTask);
    try {
      await web.advance(frame, key);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      troubled.add(key);
    }
  }

  function letPageDraw(): Promise<void> {
    seeking = false;
    return new Promise((resolve) => setTimeout((resume = resolve), drawingMs));
  }

  async function work(): Promise<void> {
    working = true;
    for (let needed = plan.needed(); needed.length > 0; needed = plan.needed()) {
      // Stay with a target that is still needed, or two groups would be started in turn and neither finished.
      if (needed[0] === plan.wish.frame || !needed.includes(target)) target = needed[0];
      try {
        await stepToward(target);
        if (seeking && target === plan.wish.frame && !plan.lacks(target)) await letPageDraw();
      } catch (error) {
        const reason = isInputError(error) ? error.message : `The video cannot be read here (${messageOf(error)}).`;
        fail(target, reason, false);
        await nextTask();
      }
    }
    working = false;
  }

  return (wish) => {
    if (wish.stride <= 0 || Math.abs(wish.frame - plan.wish.frame) > 8 * Math.max(1, wish.stride)) lateAfter = Infinity;
    seeking = wish.stride === 0 && plan.lacks(wish.frame) && Math.abs(wish.frame - plan.wish.frame) > nearFrames;
    plan.wish = wish;
    resume();
    if (!working) void work();
  };
}
