import type { Interval } from '../tracks/interval.ts';

const PICTURES_PER_SECOND = 15;
export const MAX_FILM_PICTURES = 60;
const EXCERPTS = 3;

/**
 * The frames that a small loop shows, `step` apart, at life speed. Of a range that is too long for it, it shows the
 * start, the middle and the end. The bout's first frame is always one of them, however short the bout.
 */
export function filmFrames(loop: Interval, bout: Interval, fps: number): { frames: number[]; step: number } {
  const step = Math.max(1, Math.round(fps / PICTURES_PER_SECOND));
  const first = loop.start + ((bout.start - loop.start) % step);
  const count = Math.ceil((loop.end - first) / step);
  const leftOut = Math.max(0, count - MAX_FILM_PICTURES);
  const frames = Array.from({ length: count - leftOut }, (_, i) => {
    const excerpt = Math.floor((i * EXCERPTS) / MAX_FILM_PICTURES);
    return first + step * (i + Math.floor((leftOut * excerpt) / (EXCERPTS - 1)));
  });
  return { frames, step };
}
