import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import type { MapPoints } from '../../../project/mapping/views.ts';
import { RecordingName } from '../../review/RecordingName.tsx';
import { formatTime } from '../../ui/format.ts';
import type { Place } from '../store.ts';
import { toScreen } from './camera.ts';
import type { Coloring } from './coloring.ts';
import { drawLoop, LOOP_SIZE, loopCutter, type Moment } from './skeleton-loop.ts';
import { projectionOn, useMap } from './store.ts';

/** A pointer that only passes by reads no file. */
const DWELL_MS = 60;
const [GAP, CARD_HEIGHT] = [18, LOOP_SIZE.height + 48];

function Loop({ recording, animal, frame, fps, cut }: Moment & { cut: ReturnType<typeof loopCutter> }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    let [isWanted, ticking] = [true, 0];
    async function play(): Promise<void> {
      const loop = await cut({ recording, animal, frame, fps });
      const began = performance.now();
      const tick = () => {
        if (!isWanted || !canvas.current) return;
        drawLoop(canvas.current, loop, Math.floor(((performance.now() - began) * fps) / 1000) % loop.pose.frames);
        ticking = requestAnimationFrame(tick);
      };
      tick();
    }
    const timer = setTimeout(() => play().catch((error: unknown) => setProblem(messageOf(error))), DWELL_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      cancelAnimationFrame(ticking);
    };
  }, [recording, animal, frame, fps, cut]);
  if (problem) return <p className="problem">{problem}</p>;
  return <canvas ref={canvas} role="img" aria-label="Skeleton loop" style={LOOP_SIZE} />;
}

/** Beside the point, on the side that has room. */
function cornerFor([x, y]: Place, { clientWidth, clientHeight }: Element) {
  const left = x + GAP + LOOP_SIZE.width < clientWidth ? x + GAP : x - GAP - LOOP_SIZE.width;
  return { left: Math.max(0, left), top: Math.max(4, Math.min(clientHeight - CARD_HEIGHT - 4, y + GAP)) };
}

/** The movement around the frame under the pointer. */
export function HoverCard({ points, coloring, map }: { points: MapPoints; coloring: Coloring; map: Element }) {
  const point = useMap((state) => state.hovered);
  const [cut] = useState(loopCutter);
  const projection = projectionOn(map);
  if (point === undefined || point >= points.x.length || !projection) return null;
  const { id, fps } = points.recordings[points.recording[point]];
  const [animal, frame] = [points.animal[point], points.frame[point]];
  const { name, color } = coloring.categories[coloring.values[point]] ?? coloring.rest;
  const corner = cornerFor(toScreen(projection, points.x[point], points.y[point]), map);
  return (
    <div className="map-hover" style={{ ...corner, width: LOOP_SIZE.width + 2 }} data-frame={frame}>
      <Loop key={point} recording={id} animal={animal} frame={frame} fps={fps} cut={cut} />
      <p className="row">
        <span className="swatch" style={{ background: color }} />
        <span className="clipped">{name}</span>
      </p>
      <p className="row digits muted">
        <RecordingName id={id} />
        {formatTime(frame / fps, 1)}
      </p>
    </div>
  );
}
