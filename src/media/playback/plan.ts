import type { Wish } from './messages.ts';

const cacheBytes = 80 << 20;
const [fewestPictures, mostPictures] = [6, 240];
/** Where every picture is a key, any is decoded at once, so a few at hand are enough. */
const mostKeyPictures = 22;

/**
 * Decides which frames to decode and which to let go. Around the viewer lie two windows: frames in the inner one are
 * fetched, and frames in the outer one are kept if a decoder passes them anyway. So one pass through a group of
 * pictures serves many steps.
 */
export class FramePlan {
  wish: Wish = { frame: 0, stride: 0 };
  /** The size of each picture that the viewer holds, oldest first. */
  private readonly held = new Map<number, number>();
  private readonly failed = new Set<number>();
  private heldBytes = 0;
  /** Of the latest picture. Until one is known, the fewest are planned for. */
  private pictureBytes = Infinity;
  private readonly frames: number;
  private readonly allKeys: boolean;

  constructor(frames: number, allKeys: boolean) {
    this.frames = frames;
    this.allKeys = allKeys;
  }

  private get capacity(): number {
    const most = this.allKeys ? mostKeyPictures : mostPictures;
    return Math.max(fewestPictures, Math.min(most, Math.floor((this.wish.budget ?? cacheBytes) / this.pictureBytes)));
  }

  /** Fast playback takes multiples of the step, so that the choice of frames does not shift as the viewer moves. */
  private get step(): number {
    return Math.max(1, Math.floor(Math.abs(this.wish.stride)));
  }

  /** How many pictures the outer window reaches. */
  private get reach(): { ahead: number; behind: number } {
    const share = (part: number) => Math.floor((this.capacity - 2) * part);
    if (this.wish.stride !== 0) return { ahead: share(0.8), behind: share(0.15) };
    return { ahead: share(0.45), behind: share(0.45) };
  }

  private inWindow(frame: number): boolean {
    const { step, reach, wish } = this;
    const ahead = ((frame - wish.frame) * (wish.stride < 0 ? -1 : 1)) / step;
    return ahead === 0 || (frame % step === 0 && ahead <= reach.ahead && -ahead <= reach.behind);
  }

  lacks(frame: number): boolean {
    return frame >= 0 && frame < this.frames && !this.held.has(frame) && !this.failed.has(frame);
  }

  keeps(frame: number): boolean {
    return this.lacks(frame) && this.inWindow(frame);
  }

  /** The frames to fetch, the most urgent first. */
  needed(): number[] {
    const { frame, stride } = this.wish;
    const { step, reach } = this;
    const offsets = (from: number, to: number) =>
      Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i + 1);
    if (stride !== 0) {
      const direction = Math.sign(stride);
      const shown = (direction > 0 ? Math.floor(frame / step) : Math.ceil(frame / step)) * step;
      const count = Math.min(direction > 0 || this.allKeys ? 32 : 64, Math.ceil(reach.ahead / 2));
      const coming = offsets(0, count).map((i) => shown + i * step * direction);
      const atEnd = frame === 0 || frame === this.frames - 1;
      return [...(this.held.has(shown) && !atEnd ? [] : [frame]), ...coming].filter((other) => this.lacks(other));
    }
    // Turning round costs nothing when every picture is a key; otherwise each side is fetched in a run.
    const count = Math.min(20, Math.ceil(reach.ahead / 2));
    const run = this.allKeys ? 1 : 10;
    const near = [0];
    for (let from = 0; from < count; from += run) {
      const side = offsets(from, Math.min(count, from + run));
      near.push(...side, ...side.map((offset) => -offset));
    }
    return near.map((offset) => frame + offset).filter((other) => this.lacks(other));
  }

  /** Notes a picture as delivered, and returns the frames that must make room for it. */
  hold(frame: number, bytes: number): number[] {
    this.pictureBytes = bytes;
    const limit = this.capacity * bytes;
    const evicted: number[] = [];
    const evictWhile = (frames: Iterable<number>, spared: (frame: number) => boolean) => {
      for (const old of frames) {
        if (this.heldBytes + bytes <= limit) return;
        if (spared(old)) continue;
        this.heldBytes -= this.held.get(old) ?? 0;
        this.held.delete(old);
        evicted.push(old);
      }
    };
    evictWhile(this.held.keys(), (old) => this.inWindow(old));
    evictWhile(this.held.keys(), (old) => old === this.wish.frame);
    this.held.set(frame, bytes);
    this.heldBytes += bytes;
    return evicted;
  }

  fail(frame: number): void {
    this.failed.add(frame);
  }

  retry(frame: number): void {
    this.failed.delete(frame);
  }
}
