import { useEffect, useRef, useState } from 'react';
import type { Look } from '../../plots/frame.ts';
import { offerMarks, pressOnMark } from './mark-keys.ts';
import { legible, useSurface } from './theme.ts';

/** A plot that fills its box. */
export function PlotView({ color: given, draw }: { color: string; draw: (look: Look) => Element }) {
  const ref = useRef<HTMLDivElement>(null);
  const color = useSurface(() => legible(given));
  const [size, setSize] = useState<{ width: number; height: number }>();
  useEffect(() => {
    const observer = new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => setSize({ width, height }),
    );
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const plot = ref.current;
    if (!plot || !size || size.width === 0) return;
    plot.replaceChildren(draw({ ...size, color }));
    // Plot names its marks, and only an element with a role may have a name.
    for (const mark of plot.querySelectorAll('[aria-label]:not([role])')) mark.setAttribute('role', 'group');
    offerMarks(plot);
  }, [size, color, draw]);
  return <div ref={ref} className="plot" onKeyDown={pressOnMark} />;
}
