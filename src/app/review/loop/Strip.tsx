import { type PointerEvent, useEffect, useRef, useState } from 'react';
import { clip, type Interval } from '../../../core/tracks/interval.ts';
import type { Track } from '../../../core/tracks/track.ts';
import { seek, useLooper } from './looper.ts';

interface Props {
  color: string;
  /** Outlined: the bout as it was offered, or the stretch. */
  outlined: Interval;
  /** Filled, with edges that can be dragged. */
  bars: readonly Interval[];
  onResize(index: number, to: Interval): void;
  /** Labels that are there already, along the bottom. */
  labels?: Track;
}

/** The frames around a bout. Dragging moves the playhead or an edge, and the picture follows. */
export function Strip({ color, outlined, bars, onResize, labels = [] }: Props) {
  const span = useLooper((state) => state.scene?.span);
  const [drag, setDrag] = useState<{ index: number; edge: keyof Interval; to: Interval }>();
  const playhead = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const place = ({ frame } = useLooper.getState()) =>
      span &&
      playhead.current?.style.setProperty(
        'translate',
        `${(100 * (frame + 0.5 - span.start)) / (span.end - span.start)}%`,
      );
    place();
    return useLooper.subscribe(place);
  }, [span]);
  if (!span) return <div className="loop-strip" />;

  const length = span.end - span.start;
  const place = ({ start, end }: Interval) => ({
    left: `${(100 * (start - span.start)) / length}%`,
    width: `${(100 * (Math.min(end, span.end) - start)) / length}%`,
  });

  function follow(event: PointerEvent<HTMLDivElement>, dragged = drag): void {
    if (!span) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const at = span.start + Math.max(0, Math.min(1, (event.clientX - left) / width)) * length;
    if (!dragged) return seek(Math.floor(at));
    const { start, end } = dragged.to;
    const to =
      dragged.edge === 'start'
        ? { start: Math.min(Math.round(at), end - 1), end }
        : { start, end: Math.max(Math.round(at), start + 1) };
    setDrag({ ...dragged, to });
    seek(dragged.edge === 'start' ? to.start : to.end - 1);
  }

  function press(event: PointerEvent<HTMLDivElement>): void {
    const { index, edge } = (event.target as HTMLElement).dataset;
    event.currentTarget.setPointerCapture(event.pointerId);
    follow(
      event,
      edge === 'start' || edge === 'end' ? { index: Number(index), edge, to: bars[Number(index)] } : undefined,
    );
  }

  return (
    <div
      className="loop-strip"
      onPointerDown={press}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && follow(event)}
      onPointerUp={() => drag && onResize(drag.index, drag.to)}
      onLostPointerCapture={() => setDrag(undefined)}
    >
      <div className="outlined" style={place(outlined)} />
      {clip(labels, span).map((label) => (
        <div
          key={label.start}
          className="labeled"
          title={label.present ? 'Labeled as the behavior' : 'Labeled as not the behavior'}
          style={{ ...place(label), background: label.present ? color : 'var(--absent)' }}
        />
      ))}
      {bars.map((bar, i) => (
        <div key={i} className="bar" style={{ ...place(drag?.index === i ? drag.to : bar), background: color }}>
          <i data-index={i} data-edge="start" />
          <i data-index={i} data-edge="end" />
        </div>
      ))}
      <div ref={playhead} className="loop-playhead" />
    </div>
  );
}
