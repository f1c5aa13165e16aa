/** So many seconds in whole frames, with halves rounded to even as NumPy does: 0.1 s at 25 fps is 2. */
export function wholeFrames(seconds: number, fps: number): number {
  const frames = Math.fround(seconds * fps);
  return frames % 1 === 0.5 ? 2 * Math.round(frames / 2) : Math.round(frames);
}
