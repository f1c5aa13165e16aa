import type { Lane } from './lanes.ts';

/** Lanes this near to the view are drawn too, in pixels, so that slow scrolling never shows an empty one. */
const MARGIN = 24;

/** Follows which lanes a scrolling element shows. Many animals have far more pairs than fit. */
export function watchView(scroller: HTMLElement, onChange: () => void) {
  let [top, bottom] = [0, Infinity];
  const measure = () => {
    [top, bottom] = [scroller.scrollTop - MARGIN, scroller.scrollTop + scroller.clientHeight + MARGIN];
    onChange();
  };
  const observer = new ResizeObserver(measure);
  observer.observe(scroller);
  scroller.addEventListener('scroll', measure, { passive: true });
  return {
    shows: (lane: Lane) => lane.top < bottom && lane.top + lane.height > top,
    stop() {
      observer.disconnect();
      scroller.removeEventListener('scroll', measure);
    },
  };
}
