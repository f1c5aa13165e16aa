import { useRef } from 'react';
import type { Interval } from '../../core/tracks/interval.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange, useView } from '../state/view.ts';
import { changeDetector, sizeOf, useDrawing } from '../ui/live.ts';
import { useResizing } from './pointer.ts';
import { xOf } from './strip.ts';

// What moves with every frame is made of elements over the canvases, so that playback repaints no lane.

function cover(element: HTMLElement, scale: { window: Interval; width: number }, range: Interval | undefined): void {
  element.hidden = !range || range.end <= scale.window.start || range.start >= scale.window.end;
  if (!range || element.hidden) return;
  const left = Math.max(-2, Math.round(xOf(scale, range.start)));
  const right = Math.min(scale.width + 2, Math.round(xOf(scale, range.end)));
  element.style.transform = `translateX(${left}px)`;
  element.style.width = `${Math.max(1, right - left)}px`;
}

function cursorsDrawing(layer: HTMLElement, redraw: () => void) {
  const [loop, selection, playhead] = layer.children as HTMLCollectionOf<HTMLElement>;
  const hasChanged = changeDetector();
  return {
    dispose: useResizing.subscribe(redraw),
    draw() {
      const size = sizeOf(layer);
      const { window, selection: selected } = useView.getState();
      const { frame, loop: looped } = usePlayback.getState();
      const { range: resized } = useResizing.getState();
      if (!size || !hasChanged(size, window, selected, frame, looped, resized)) return;
      const scale = { window, width: size.width };
      cover(loop, scale, looped);
      cover(selection, scale, resized ?? selectedRange());
      const x = Math.round(xOf(scale, frame + 0.5));
      playhead.style.transform = `translateX(${x}px)`;
      playhead.dataset.side = x > size.width - 56 ? 'left' : 'right';
      playhead.dataset.frame = String(frame);
    },
  };
}

export function Cursors() {
  const layer = useRef<HTMLDivElement>(null);
  useDrawing(layer, cursorsDrawing);
  return (
    <div ref={layer} className="cursors" aria-hidden>
      <div className="loop" hidden />
      <div className="selection" hidden />
      <div className="playhead" />
    </div>
  );
}

function overviewCursorsDrawing(layer: HTMLElement) {
  const [shown, playhead] = layer.children as HTMLCollectionOf<HTMLElement>;
  return {
    draw() {
      const frames = useRecording.getState().recording?.frames || 1;
      const scale = { window: { start: 0, end: frames }, width: sizeOf(layer)?.width ?? 0 };
      cover(shown, scale, useView.getState().window);
      playhead.style.transform = `translateX(${Math.round(xOf(scale, usePlayback.getState().frame + 0.5))}px)`;
    },
  };
}

export function OverviewCursors() {
  const layer = useRef<HTMLDivElement>(null);
  useDrawing(layer, overviewCursorsDrawing);
  return (
    <div ref={layer} className="overview-cursors" aria-hidden>
      <div className="shown" />
      <div className="playhead" />
    </div>
  );
}
