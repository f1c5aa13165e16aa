import { type RefObject, useEffect } from 'react';

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 3;

interface DragHandlers {
  move(event: PointerEvent): void;
  /** The button came up after a drag. */
  drop?(): void;
  click?(): void;
  /** Esc was pressed, or the browser took the pointer. */
  cancel?(): void;
}

/** Follows one press of the pointer to its end, also outside the element. */
export function followDrag(element: HTMLElement, down: PointerEvent, handlers: DragHandlers): void {
  const dragging = new AbortController();
  const options = { signal: dragging.signal };
  let moved = false;
  const finish = (handler?: () => void) => {
    dragging.abort();
    handler?.();
  };
  const move = (event: PointerEvent) => {
    moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= DRAG_PIXELS;
    if (moved) handlers.move(event);
  };
  element.setPointerCapture(down.pointerId);
  element.addEventListener('pointermove', move, options);
  element.addEventListener('pointerup', () => finish(moved ? handlers.drop : handlers.click), options);
  element.addEventListener('pointercancel', () => finish(handlers.cancel), options);
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(handlers.cancel), {
    ...options,
    capture: true,
  });
}

const PIXELS_PER_LINE = 32;
/** A pinch on a touchpad comes as a wheel with Ctrl, in far smaller steps. */
const PINCH_GAIN = 4;

export function wheelPixels({ deltaMode, deltaX, deltaY, ctrlKey }: WheelEvent): { x: number; y: number } {
  const unit = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
  return { x: deltaX * unit, y: deltaY * unit * (ctrlKey && Math.abs(deltaY) < 40 ? PINCH_GAIN : 1) };
}

/** Native listeners, since React's wheel listeners cannot stop the page from scrolling. `listen` must be stable. */
export function useListeners<E extends HTMLElement>(
  ref: RefObject<E | null>,
  listen: (element: E, signal: AbortSignal) => void,
): void {
  useEffect(() => {
    const listening = new AbortController();
    if (ref.current) listen(ref.current, listening.signal);
    return () => listening.abort();
  }, [ref, listen]);
}
