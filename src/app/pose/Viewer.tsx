import { TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { formatCount, plural } from '../../core/words.ts';
import { PlayButtons } from '../player/PlayButtons.tsx';
import { listenToStage } from '../player/stage-pointer.ts';
import { goTo } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { NumberInput } from '../ui/Field.tsx';
import { formatRate, formatTime } from '../ui/format.ts';
import { useDrawing } from '../ui/live.ts';
import { useListeners } from '../ui/pointer.ts';
import { useOverlays, viewDrawing } from './draw-view.ts';
import type { Sketch } from './sketch.ts';
import { keyOf, usePose } from './state.ts';

/** Draws on the picture for as long as a component is there. Memoize `sketchAt`. */
export function useSketch(sketchAt: (id: string, videoFrame: number) => Sketch | undefined): void {
  useEffect(() => {
    useOverlays.setState({ sketchAt });
    return () => useOverlays.setState({ sketchAt: undefined });
  }, [sketchAt]);
}

function Scrubber({ recording: { frames, fps } }: { recording: OpenRecording }) {
  const frame = usePlayback((state) => state.frame);
  return (
    <>
      <PlayButtons />
      <input
        className="grow"
        type="range"
        aria-label="Place in the video"
        max={frames - 1}
        value={frame}
        onChange={({ target }) => goTo(target.valueAsNumber)}
      />
      <span onKeyDown={({ key, target }) => ['Enter', 'Escape'].includes(key) && (target as HTMLElement).blur()}>
        <NumberInput aria-label="Frame" min={0} max={frames - 1} value={frame} onChange={goTo} />
      </span>
      <span className="time muted digits">{formatTime(frame / fps)}</span>
    </>
  );
}

function Transport({ recording }: { recording?: OpenRecording }) {
  const live = useOverlays(({ live }) => (live?.id === recording?.files.id ? live?.frame : undefined));
  return (
    <div className="transport">
      {recording && live === undefined && <Scrubber recording={recording} />}
      {recording && live !== undefined && (
        <p className="row digits">
          <span className="pose-live">Live</span>
          Frame {formatCount(live)}
          <span className="muted">{formatTime(live / recording.fps)}</span>
        </p>
      )}
    </div>
  );
}

function describe({ video, files }: OpenRecording): string {
  if (!video) return files.video ? '' : 'no video';
  const { frames, fps, width, height } = video.info;
  return [plural(frames, 'frame'), formatRate(fps), `${width} × ${height}`].join(' · ');
}

/** The video in view. `children` are results, below it. */
export function Viewer({ children }: { children: ReactNode }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const id = useRecording((state) => state.id ?? '');
  const recording = useRecording((state) => state.recording);
  const noted = usePose(({ problems, goal }) => problems.get(keyOf({ goal, id })));
  const problem = noted?.message ?? recording?.facts.videoProblem;
  useDrawing(canvas, viewDrawing);
  useListeners(canvas, listenToStage);
  return (
    <div className="player pose-viewer">
      <header className="recording-header">
        <h1 className="clipped" title={id}>
          {id}
        </h1>
        <span className="muted digits grow clipped">{recording && describe(recording)}</span>
      </header>
      {problem && (
        <div className="banner warning" role="alert">
          <TriangleAlert size={15} />
          <p className="grow">{problem}</p>
        </div>
      )}
      <div className="stage on-stage">
        <canvas ref={canvas} role="img" aria-label="Video" />
        {!recording && <p className="stage-loading">Opening {id}…</p>}
        {recording && !recording.files.video && <p className="stage-loading">This recording has no video.</p>}
      </div>
      <Transport recording={recording} />
      {children}
    </div>
  );
}
