import { type KeyboardEvent, type MouseEvent, type PointerEvent, type ReactNode } from 'react';
import { useEffect, useRef, useState } from 'react';
import type { Box } from '../../core/pose/extent.ts';
import { drawBackdrop } from '../player/backdrop.ts';
import { type Camera, projectionOf, sceneOf } from '../player/camera.ts';
import { videoFrameOf } from '../player/transport.ts';
import { prepareCanvas } from '../ui/live.ts';
import type { PoseViewProps } from './OnPose.tsx';
import { drawTraces, fitCamera, type Point, SIZE, unproject, zoomedAt } from './picture-view.ts';

const REACH = 10;
const LEAST_DRAG = 4;
const ARROWS = new Map<string, Point>([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

interface PictureProps extends PoseViewProps {
  /** The part of the video to show; by default all of it. */
  box?: Box;
  /** The points that can be picked or dragged. All points here are in the poses' coordinates. */
  handles: readonly (readonly number[])[];
  /** A click or Enter, with the index of the handle there, or -1. */
  onPick: (point: Point, handle: number) => void;
  onMove?: (handle: number, point: Point) => unknown;
  /** Where given, dragging draws a line, and Shift+drag pans. */
  onDraw?: (from: Point, to: Point) => void;
  /** Draws over the picture; `handles` are on screen, and follow a drag. */
  children: (handles: Point[], project: (point: readonly number[]) => Point) => ReactNode;
}

function Backdrop({ recording, pose, frame, camera }: PoseViewProps & { camera: Camera }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { scale, x, y } = camera;
  useEffect(() => {
    const { video } = recording;
    const at = videoFrameOf(recording, frame);
    const draw = () => {
      const image = at === undefined ? undefined : video?.peek(at);
      if (!canvas.current || (at !== undefined && !image && !video?.failure(at))) return;
      const context = prepareCanvas(canvas.current, SIZE);
      drawBackdrop(context, SIZE, recording, { scale, x, y }, image);
      if (!image) drawTraces(context, recording, { scale, x, y }, pose);
    };
    draw();
    return video?.subscribe((arrived) => arrived === at && draw());
  }, [recording, pose, frame, scale, x, y]);
  return <canvas ref={canvas} />;
}

function placeOf({ currentTarget, clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return [((clientX - left) * SIZE.width) / width, ((clientY - top) * SIZE.height) / height];
}

const apart = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** A frame on which points are placed, with the pointer or with the arrow keys and Enter. */
export function Picture({ box, handles, onPick, onMove, onDraw, children, ...view }: PictureProps) {
  const { recording } = view;
  const fitted = fitCamera(box ?? sceneOf(recording));
  const [moved, setMoved] = useState<Camera>();
  const [cursor, setCursor] = useState<Point>([SIZE.width / 2, SIZE.height / 2]);
  const [held, setHeld] = useState<{ handle: number; at: Point }>();
  const press = useRef<{ from: Point; handle: number; camera: Camera; isDrag?: boolean }>(undefined);
  const camera = moved ?? fitted;
  const canMove = onMove !== undefined && handles.length > 0;
  const project = ([x, y]: readonly number[]) => projectionOf(recording, camera)(x, y);
  const inPose = (place: Point) => unproject(recording, camera, place);
  const places = handles.map((point, handle) => (held?.handle === handle ? held.at : project(point)));

  function handleAt(place: Point, reach = REACH): number {
    const distances = places.map((other) => apart(place, other));
    return distances.indexOf(Math.min(...distances.filter((distance) => distance <= reach)));
  }

  function zoom(place: Point, factor: number): void {
    const next = zoomedAt(camera, place, factor);
    if (next.scale < 40 * fitted.scale && next.scale > fitted.scale / 4) setMoved(next);
  }

  function drag(event: PointerEvent): void {
    const [start, at] = [press.current, placeOf(event)];
    if (!start || (!start.isDrag && apart(start.from, at) < LEAST_DRAG)) return;
    start.isDrag = true;
    const { from, handle, camera: first } = start;
    if (onMove && handle >= 0) setHeld({ handle, at });
    else if (onDraw && !event.shiftKey) onDraw(inPose(from), inPose(at));
    else setMoved({ ...first, x: first.x + at[0] - from[0], y: first.y + at[1] - from[1] });
  }

  function release(): void {
    const start = press.current;
    press.current = undefined;
    if (start && !start.isDrag) onPick(inPose(start.from), start.handle);
    else putDown();
  }

  function putDown(): void {
    if (held) void Promise.resolve(onMove?.(held.handle, inPose(held.at))).then(() => setHeld(undefined));
  }

  /** Takes up the handle nearest to the crosshair or, if one is in hand, the next. */
  function takeUp(): void {
    const handle = held ? (held.handle + 1) % handles.length : handleAt(cursor, Infinity);
    const at = project(handles[handle]);
    setHeld({ handle, at });
    setCursor(at);
  }

  function moveCursor(at: Point): void {
    setCursor(at);
    if (held) setHeld({ ...held, at });
  }

  function type(event: KeyboardEvent): void {
    const [arrow, step] = [ARROWS.get(event.key), event.shiftKey ? 1 : 10];
    const along = (axis: number, most: number) => Math.max(0, Math.min(most, cursor[axis] + step * arrow![axis]));
    if (event.ctrlKey || event.metaKey) return;
    if (arrow) moveCursor([along(0, SIZE.width), along(1, SIZE.height)]);
    else if (event.key === 'Enter' || event.key === ' ') {
      if (held) putDown();
      else onPick(inPose(cursor), handleAt(cursor));
    } else if (event.key.toLowerCase() === 'm' && canMove) takeUp();
    else if (event.key === 'Escape' && held) {
      // Else the dialog around the picture would close too.
      event.stopPropagation();
      setHeld(undefined);
    } else if (['+', '=', '-'].includes(event.key)) zoom(cursor, event.key === '-' ? 1 / 1.5 : 1.5);
    else if (event.key === '0' && !held) setMoved(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <div className="setup-picture">
      <div>
        <Backdrop {...view} camera={camera} />
        <svg
          viewBox={`0 0 ${SIZE.width} ${SIZE.height}`}
          role="application"
          aria-label="Picture"
          tabIndex={0}
          onPointerDown={(event) => {
            if (event.button !== 0) return;
            setHeld(undefined);
            event.currentTarget.setPointerCapture(event.pointerId);
            press.current = { from: placeOf(event), handle: handleAt(placeOf(event)), camera };
          }}
          onPointerMove={drag}
          onPointerUp={release}
          onPointerCancel={() => (press.current = undefined)}
          onWheel={(event) => zoom(placeOf(event), Math.exp(-event.deltaY / 400))}
          onKeyDown={type}
          onBlur={() => setHeld(undefined)}
        >
          {children(places, project)}
          <path className="crosshair" d={`M${cursor.join()}m-12,0h24m-12,-12v24`} />
        </svg>
      </div>
      <small className="muted">
        Scroll to zoom, {onDraw ? 'Shift+drag' : 'drag'} to pan, <kbd>0</kbd> to fit. Without a mouse: arrows (finer
        with <kbd>Shift</kbd>), then <kbd>Enter</kbd>.
        {onMove && (
          <>
            {' '}
            <kbd>M</kbd> takes up a point to move it.
          </>
        )}
      </small>
    </div>
  );
}

/** Points, joined if `shape` says so, with a name at the first. */
export function Marks(props: { points: Point[]; shape?: 'line' | 'outline'; name?: string; faint?: boolean }) {
  const { points, shape, name, faint } = props;
  if (points.length === 0) return null;
  return (
    <g className={faint ? 'marks faint' : 'marks'}>
      {shape && <path d={`M${points.join('L')}${shape === 'outline' ? 'Z' : ''}`} />}
      {points.map(([x, y], i) => (
        <circle key={i} cx={x} cy={y} r={4.5} />
      ))}
      <text x={points[0][0] + 8} y={points[0][1] - 8}>
        {name}
      </text>
    </g>
  );
}
