import { Expand, Minus, Pause, Play, Plus, Shrink, Spline } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import { type Interval, intervalAt } from '../../../core/tracks/interval.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import type { Badge } from '../../player/badges.ts';
import { usePreferences } from '../../state/preferences.ts';
import { changeDetector, prepareCanvas, sizeOf, useDrawing } from '../../ui/live.ts';
import { theme } from '../../ui/theme.ts';
import { useReviewActions } from '../actions.ts';
import { closeDecks } from './decks.ts';
import { cameraAt, drawShot, useTones } from './draw-scene.ts';
import { LOOPER_ACTIONS, pictureAt, showBout, useLooper } from './looper.ts';
import { holdScenes, type ShownBout } from './scenes.ts';

/** What to say of the frames: inside `marked` the picture is framed in `color` and named. */
export interface Marking {
  name: string;
  color: string;
  marked: readonly Interval[];
  /** Frames outside it are only there for context. */
  within: Interval;
}

const markings = new WeakMap<HTMLCanvasElement, { marking: Marking; redraw?: () => void }>();

function badgesAt({ name, color, marked, within }: Marking, frame: number): Badge[] {
  if (intervalAt(marked, frame)) return [{ text: name, color }];
  if (frame >= within.start && frame < within.end) return [];
  return [{ text: frame < within.start ? 'Before' : 'After', color: theme.muted, outlined: true }];
}

/** Until a frame is decoded the one before stays, with its own pose. `data-frame` tells which is on the canvas. */
function loopDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const hasChanged = changeDetector();
  const own = markings.get(canvas);
  if (own) own.redraw = redraw;

  function draw(): void {
    const size = sizeOf(canvas);
    const { scene, frame, whole, seen } = useLooper.getState();
    if (!size || size.width === 0 || !own) return;
    const ready = scene && pictureAt(scene, frame);
    if (!ready) {
      // Another bout's picture must not stand for this one.
      if (seen || !hasChanged(size)) return;
      const context = prepareCanvas(canvas, size);
      context.fillStyle = theme.stage;
      context.fillRect(0, 0, size.width, size.height);
      Object.assign(canvas.dataset, { frame: '', bout: '' });
      return;
    }
    const { marking } = own;
    if (!hasChanged(size, scene, frame, whole, marking, usePreferences.getState().showPose) && seen) return;
    const reason = ready.reason ?? scene.problem;
    drawShot(prepareCanvas(canvas, size), size, {
      scene,
      frame,
      camera: cameraAt(scene, frame, size, whole ? 0 : 1),
      picture: ready.picture,
      outline: intervalAt(marking.marked, frame) && marking.color,
      badges: [...badgesAt(marking, frame), ...(reason ? [{ text: reason, color: theme.danger, outlined: true }] : [])],
    });
    Object.assign(canvas.dataset, { frame: String(frame), bout: scene.key });
    if (!seen) useLooper.setState({ seen: scene.key });
  }
  return { draw, dispose: useLooper.subscribe(redraw) };
}

function FrameNumber() {
  const ref = useRef<HTMLSpanElement>(null);
  useEffect(
    () => useLooper.subscribe(({ frame, scene }) => scene && ref.current?.replaceChildren(`Frame ${frame}`)),
    [],
  );
  return <span ref={ref} className="loop-frame digits muted" />;
}

interface Props {
  bout: ShownBout;
  /** The bouts that are likely to follow. It is read when `bout` changes. */
  next: () => readonly ShownBout[];
  marking: Marking;
  /** The strip between the controls. */
  children: ReactNode;
}

export function LoopPlayer({ bout, next, marking, children }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [playing, speed, whole] = [useLooper((s) => s.playing), useLooper((s) => s.speed), useLooper((s) => s.whole)];
  const problem = useLooper((state) => state.problem);
  const isWaiting = useLooper((state) => !state.seen);
  useReviewActions(LOOPER_ACTIONS);
  useLayoutEffect(holdScenes, []);
  useLayoutEffect(() => showBout(bout, next()), [bout, next]);
  useLayoutEffect(() => () => closeDecks(), []);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const own = Object.assign(markings.get(canvas.current) ?? {}, { marking });
    markings.set(canvas.current, own).get(canvas.current)?.redraw?.();
  }, [marking]);
  useDrawing(canvas, loopDrawing);
  return (
    <>
      <div className="loop-stage on-stage">
        <canvas ref={canvas} role="img" aria-label="Bout" style={{ filter: useTones() }} />
        {problem ? (
          <p role="alert" className="problem">
            {problem}
          </p>
        ) : (
          isWaiting && <p className="muted task-status">Loading…</p>
        )}
      </div>
      <div className="loop-bar">
        <CommandButton command="review-play" look="quiet" icon={playing ? <Pause size={15} /> : <Play size={15} />} />
        <FrameNumber />
        {children}
        <CommandButton command="review-slower" look="quiet" icon={<Minus size={13} />} />
        <span className="loop-speed digits">{speed}×</span>
        <CommandButton command="review-faster" look="quiet" icon={<Plus size={13} />} />
        <CommandButton command="review-pose" look="quiet" icon={<Spline size={15} />} />
        <CommandButton command="review-whole" look="quiet" icon={whole ? <Shrink size={15} /> : <Expand size={15} />} />
      </div>
    </>
  );
}
