import { type RefObject, useEffect, useSyncExternalStore } from 'react';
import { useDiscover } from '../discover/store.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useUndo } from '../state/undo.ts';
import { useView } from '../state/view.ts';
import { surface, useSurface } from './theme.ts';

const stores = [usePlayback, useView, useRecording, useProject, usePreferences, useUndo, useDiscover, useSurface];

const listeners = new Set<() => void>();
let isDue = false;

/** One key changes several stores, and there are hundreds of listeners, so they hear of a burst only once. */
function noteChange(): void {
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const listener of listeners) listener();
  });
}

for (const store of stores) store.subscribe(noteChange);

function subscribeToAll(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** A value that depends on several stores. It must be a primitive or a stable object, and not a text field's value. */
export function useLive<T>(read: () => T): T {
  return useSyncExternalStore(subscribeToAll, read);
}

export type Drawing<E> = (element: E, redraw: () => void) => { draw(): void; dispose?(): void };

/**
 * Draws outside React: once after any burst of state changes, in the same task, so that a key's effect is on screen
 * by the next paint. `setUp` gets the element and returns the drawing; it must not change between renders.
 */
export function useDrawing<E extends HTMLElement>(ref: RefObject<E | null>, setUp: Drawing<E>): void {
  useEffect(() => {
    if (!ref.current) return;
    let due = false;
    let live = true;
    const redraw = () => {
      if (due) return;
      due = true;
      queueMicrotask(() => {
        due = false;
        if (live) drawing.draw();
      });
    };
    const drawing = setUp(ref.current, redraw);
    const stop = subscribeToAll(redraw);
    const observer = new ResizeObserver(([{ target, contentRect }]) => {
      sizes.set(target, { width: contentRect.width, height: contentRect.height });
      redraw();
    });
    observer.observe(ref.current);
    // Not `fonts.ready`: asking for it lays the page out.
    document.fonts.addEventListener('loadingdone', redraw);
    return () => {
      live = false;
      stop();
      observer.disconnect();
      document.fonts.removeEventListener('loadingdone', redraw);
      drawing.dispose?.();
    };
  }, [ref, setUp]);
}

export interface Size {
  width: number;
  height: number;
}

const sizes = new WeakMap<Element, Size>();

/** The size of an element under `useDrawing`, without forcing a layout. */
export const sizeOf = (element: Element): Size | undefined => sizes.get(element);

/** Matches a canvas's pixels to its size on screen, and returns a context that draws in CSS pixels. */
export function prepareCanvas(canvas: HTMLCanvasElement, { width, height }: Size): CanvasRenderingContext2D {
  const [pixelsWide, pixelsHigh] = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  if (canvas.width !== pixelsWide) canvas.width = pixelsWide;
  if (canvas.height !== pixelsHigh) canvas.height = pixelsHigh;
  const context = canvas.getContext('2d', { alpha: false })!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return context;
}

/** Returns a test of whether any input differs from the last call's, to skip drawing what has not changed. */
export function changeDetector(): (...inputs: unknown[]) => boolean {
  let last: unknown[] = [];
  return (...inputs) => {
    const all = [...inputs, devicePixelRatio, document.fonts.status, surface()];
    const changed = all.length !== last.length || all.some((input, i) => !Object.is(input, last[i]));
    last = all;
    return changed;
  };
}
