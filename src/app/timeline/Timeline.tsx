import { Activity, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { CommandButton, commandEntry } from '../commands/CommandButton.tsx';
import { usePreferences } from '../state/preferences.ts';
import { type Drawing, useDrawing, useLive } from '../ui/live.ts';
import { Menu } from '../ui/Menu.tsx';
import { followDrag, useListeners } from '../ui/pointer.ts';
import { Cursors, OverviewCursors } from './Cursors.tsx';
import { overviewDrawing, rulerDrawing } from './draw-header.ts';
import { lanesDrawing } from './draw-lanes.ts';
import { LaneNames } from './LaneNames.tsx';
import { currentLanes, heightOf } from './lanes.ts';
import { listenToLanes, listenToOverview, listenToRuler } from './pointer.ts';
import { BUILT_IN_SIGNALS } from './signals.ts';
import { followPlayhead } from './window.ts';

const MIN_HEIGHT = 96;
const FIRST_HEIGHT = 160;
const HEADER_HEIGHT = 58;
const KEY_STEP = 24;
const LANES = [...BUILT_IN_SIGNALS.map(({ id }) => id), 'spectrogram', 'dormancy'];

function listenToSplitter(splitter: HTMLElement, signal: AbortSignal): void {
  const height = () => splitter.parentElement?.clientHeight ?? MIN_HEIGHT;
  const setHeight = (pixels: number) =>
    usePreferences.setState({ timelineHeight: Math.max(MIN_HEIGHT, Math.min(innerHeight - 280, pixels)) });
  const press = (down: PointerEvent) => {
    const before = height();
    followDrag(splitter, down, { move: ({ clientY }) => setHeight(before + down.clientY - clientY) });
  };
  const key = ({ key }: KeyboardEvent) => {
    if (key === 'ArrowUp' || key === 'ArrowDown') setHeight(height() + (key === 'ArrowUp' ? KEY_STEP : -KEY_STEP));
  };
  splitter.addEventListener('pointerdown', press, { signal });
  splitter.addEventListener('keydown', key, { signal });
}

function Canvas(props: {
  label: string;
  drawing: Drawing<HTMLCanvasElement>;
  listen: typeof listenToLanes;
  height: number;
}) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useDrawing(canvas, props.drawing);
  useListeners(canvas, props.listen);
  return <canvas ref={canvas} role="img" aria-label={props.label} style={{ height: props.height }} />;
}

export function Timeline() {
  const splitter = useRef<HTMLDivElement>(null);
  const height = usePreferences((state) => state.timelineHeight);
  const lanes = useLive(currentLanes);
  // Until the user sets a height, it grows with the lanes but never shrinks, so the video does not keep changing size.
  const [needed, setNeeded] = useState(0);
  if (heightOf(lanes) > needed) setNeeded(heightOf(lanes));
  const fitted = `clamp(${FIRST_HEIGHT}px, ${needed + HEADER_HEIGHT}px, 32vh)`;
  useListeners(splitter, listenToSplitter);
  useEffect(followPlayhead, []);
  return (
    <section className="timeline" aria-label="Timeline" style={{ height: height ?? fitted }}>
      <div
        ref={splitter}
        className="splitter"
        role="separator"
        aria-label="Height of the timeline"
        aria-valuenow={height ?? 0}
        tabIndex={0}
      />
      <div className="timeline-head">
        <div className="timeline-tools">
          <CommandButton command="timeline-out" look="quiet" icon={<ZoomOut size={15} />} />
          <CommandButton command="timeline-in" look="quiet" icon={<ZoomIn size={15} />} />
          <CommandButton command="timeline-fit" look="quiet" icon={<Scan size={15} />} />
          <Menu
            label="Add a lane"
            icon={<Activity size={15} />}
            entries={() => LANES.map((id) => commandEntry(`lane-${id}`))}
          />
        </div>
        <div className="overview">
          <Canvas label="Whole recording" drawing={overviewDrawing} listen={listenToOverview} height={22} />
          <OverviewCursors />
        </div>
        <Canvas label="Ruler" drawing={rulerDrawing} listen={listenToRuler} height={22} />
      </div>
      <div className="timeline-lanes">
        <LaneNames lanes={lanes} />
        <Canvas label="Labels and predictions" drawing={lanesDrawing} listen={listenToLanes} height={heightOf(lanes)} />
      </div>
      <Cursors />
    </section>
  );
}
