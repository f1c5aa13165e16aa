export interface Rate {
  fps: number;
  notices: string[];
}

export const unknownRate = (): Rate => ({
  fps: 30,
  notices: ['The video states no frame rate, so 30 fps is assumed.'],
});

/** The rate of frames shown at these ascending times, in ticks of a clock. */
export function rateOf(ticks: ArrayLike<number>, ticksPerSecond: number): Rate {
  const steps = ticks.length - 1;
  const span = ticks[steps] - ticks[0];
  if (!(span > 0 && ticksPerSecond > 0)) return unknownRate();
  const mean = (steps * ticksPerSecond) / span;
  const ticksOff = (fps: number) => {
    let worst = 0;
    for (let i = 1; i <= steps; i++)
      worst = Math.max(worst, Math.abs(ticks[i] - ticks[0] - (i * ticksPerSecond) / fps));
    return worst;
  };
  const off = ticksOff(mean);
  if (off < 1e-3) return { fps: mean, notices: [] };
  // A coarse clock (Matroska counts milliseconds) blurs an even rate. Take a usual one only if it explains every frame.
  const usual = [Math.round(mean), (Math.round(mean * 1.001) * 1000) / 1001].find((fps) => ticksOff(fps) < 0.999);
  if (usual) return { fps: usual, notices: [] };
  if (off <= Math.max(1, span / steps)) return { fps: mean, notices: [] };
  const notice =
    `The frame rate varies. Times are computed from its mean, ${Number(mean.toFixed(3))} fps, ` +
    `and differ from the video's own by up to ${Number((off / ticksPerSecond).toPrecision(2))} s.`;
  return { fps: mean, notices: [notice] };
}
