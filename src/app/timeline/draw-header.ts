import { predictedBouts } from '../../core/tracks/prediction.ts';
import { currentPrediction, currentRuns } from '../labeling/current.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, useView } from '../state/view.ts';
import { changeDetector, prepareCanvas, sizeOf } from '../ui/live.ts';
import { legible, surface, theme } from '../ui/theme.ts';
import { repainter } from './repaint.ts';
import { drawGaps, drawTrack, fillBars, type Strip, xOf } from './strip.ts';
import { ticksOf } from './ticks.ts';

/** The whole recording for the chosen behavior and subject: labels above predictions. */
export function overviewDrawing(canvas: HTMLCanvasElement) {
  const repaint = repainter(canvas);
  return {
    draw() {
      const size = sizeOf(canvas);
      if (!size) return;
      const { recording, gaps, tracks } = useRecording.getState();
      const { animal, target } = useView.getState();
      const [behavior, prediction] = [currentBehavior(), currentPrediction()];
      const paint = (whole: Strip) => {
        whole.context.fillStyle = surface().sunken;
        whole.context.fillRect(0, 0, size.width, size.height);
        if (behavior) drawTrack({ ...whole, top: 3, height: prediction ? 9 : 16 }, currentRuns(), behavior.color);
        if (behavior && prediction)
          fillBars({ ...whole, top: 14, height: 5 }, predictedBouts(prediction), `${legible(behavior.color)}99`);
        if (behavior?.subject !== 'scene') drawGaps(whole, gaps[animal] ?? []);
      };
      const window = { start: 0, end: recording?.frames || 1 };
      repaint({ size, window, tracks, inputs: [gaps, animal, target, behavior, prediction], paint });
    },
  };
}

export function rulerDrawing(canvas: HTMLCanvasElement) {
  const hasChanged = changeDetector();
  return {
    draw() {
      const size = sizeOf(canvas);
      const { window } = useView.getState();
      const { recording } = useRecording.getState();
      if (!size || !hasChanged(size, window, recording)) return;
      const context = prepareCanvas(canvas, size);
      context.fillStyle = surface().panel;
      context.fillRect(0, 0, size.width, size.height);
      if (!recording) return;
      const scale = { window, width: size.width };
      context.font = `11px ${theme.font}`;
      context.textBaseline = 'middle';
      context.fillStyle = surface().line;
      if (size.width / (window.end - window.start) >= 6) {
        for (let frame = Math.ceil(window.start); frame < window.end; frame++) {
          context.fillRect(Math.round(xOf(scale, frame)), size.height - 4, 1, 4);
        }
      }
      context.fillStyle = surface().muted;
      for (const { frame, text } of ticksOf(window, size.width, recording.fps)) {
        const x = Math.round(xOf(scale, frame));
        context.fillRect(x, size.height - 7, 1, 7);
        context.fillText(text, x + 4, size.height / 2);
      }
    },
  };
}
