import { useRef } from 'react';
import { useRecording } from '../state/recording.ts';
import { useDrawing } from '../ui/live.ts';
import { useListeners } from '../ui/pointer.ts';
import { stageDrawing } from './draw-stage.ts';
import { listenToStage } from './stage-pointer.ts';

export function Stage() {
  const canvas = useRef<HTMLCanvasElement>(null);
  const loading = useRecording((state) => (state.recording ? undefined : state.id));
  useDrawing(canvas, stageDrawing);
  useListeners(canvas, listenToStage);
  return (
    <div className="stage on-stage">
      <canvas ref={canvas} id="stage" role="img" aria-label="Video" />
      {loading !== undefined && <p className="stage-loading">Opening {loading}…</p>}
    </div>
  );
}
