import type { Point } from '../setup/picture-view.ts';

const MAX_POINTS = 8000;

interface Props {
  kind: 'raw' | 'cleaned' | 'faint';
  path: { x: Float32Array; y: Float32Array };
  frame: number;
  /** How many frames before and after `frame` to draw. */
  reach: number;
  project: (point: readonly number[]) => Point;
}

/** Where a point went, broken where it is missing. */
export function TrackLine({ kind, path: { x, y }, frame, reach, project }: Props) {
  const [start, end] = [Math.max(0, frame - reach), Math.min(x.length, frame + reach + 1)];
  const stride = Math.max(1, Math.ceil((end - start) / MAX_POINTS));
  let [line, pen] = ['', 'M'];
  for (let i = start; i < end; i += stride) {
    const isKnown = Number.isFinite(x[i] + y[i]);
    if (isKnown)
      line +=
        pen +
        project([x[i], y[i]])
          .map((place) => place.toFixed(1))
          .join();
    pen = isKnown ? 'L' : 'M';
  }
  const [cx, cy] = project([x[frame], y[frame]]);
  return (
    <g className={`track-line ${kind}`}>
      <path d={line} />
      {Number.isFinite(cx + cy) && <circle cx={cx} cy={cy} r={kind === 'raw' ? 5 : 3} />}
    </g>
  );
}
