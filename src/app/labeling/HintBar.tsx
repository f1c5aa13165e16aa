import { memo, useDeferredValue, useEffect, useRef } from 'react';
import { meanProbability } from '../../core/tracks/prediction.ts';
import { plural } from '../../core/words.ts';
import { BEHAVIOR_COMMAND } from '../commands/bindings.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { isMutual } from '../social/mutual.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange, useCurrentBehavior, useView } from '../state/view.ts';
import { subjectName } from '../ui/format.ts';
import { useDrawing, useLive } from '../ui/live.ts';
import { currentPrediction, labelingBlocked } from './current.ts';
import { followPredictions, pendingCount, reviewBlocked } from './review.ts';

function selectionReadout(element: HTMLElement) {
  return {
    draw() {
      const range = selectedRange();
      if (!range) return;
      const { start, end } = range;
      const seconds = (end - start) / (useRecording.getState().recording?.fps ?? 1);
      const text = `${plural(end - start, 'frame')}, ${seconds.toFixed(2)} s`;
      if (element.textContent !== text) element.textContent = text;
    },
  };
}

/** Only a button that `shrinks` gives way to the others: those that hold a behavior's name. */
function Action({ command, shrinks, children }: { command: string; shrinks?: boolean; children: string }) {
  return (
    <CommandButton command={command} look="quiet" className={shrinks ? 'shrinks' : undefined}>
      <span className="clipped">{children}</span>
    </CommandButton>
  );
}

const Selecting = memo(function Selecting({ behavior }: { behavior: string }) {
  const readout = useRef<HTMLSpanElement>(null);
  useDrawing(readout, selectionReadout);
  return (
    <>
      <span ref={readout} className="hint-lead digits" />
      <Action command="mark-present" shrinks>
        {behavior}
      </Action>
      <Action command="mark-absent" shrinks>{`Not ${behavior}`}</Action>
      <Action command="mark-unlabeled">Clear</Action>
      <Action command="mark-rest">Rest as not</Action>
      <Action command="note">Note</Action>
      <Action command="cancel">Cancel</Action>
    </>
  );
});

function Reviewing({ behavior }: { behavior: string }) {
  const predicted = useView((state) => state.selection?.predicted);
  const left = useLive(pendingCount);
  const prediction = useLive(currentPrediction);
  const confidence = prediction && predicted ? meanProbability(prediction, predicted) : NaN;
  return (
    <>
      <span className="hint-lead digits clipped">
        {behavior}?{' '}
        <span className="muted">
          {confidence >= 0 && `${Math.round(100 * confidence)}% · `}
          {left} left
        </span>
      </span>
      <Action command="accept">Accept</Action>
      <Action command="reject">Reject</Action>
      <Action command="next-predicted">Skip</Action>
      <Action command="trim-start">Start here</Action>
      <Action command="trim-end">End here</Action>
      <Action command="cancel">Done</Action>
    </>
  );
}

function Idle({ behavior, isPoint }: { behavior: string; isPoint: boolean }) {
  const left = useLive(() => (reviewBlocked() ? 0 : pendingCount()));
  return (
    <>
      <Action command="mark-present" shrinks>
        {isPoint ? `Mark ${behavior}` : 'Start a label'}
      </Action>
      <span className="muted grow clipped">
        {!isPoint && 'on the first frame of a bout, then go to its last frame'}
      </span>
      {left > 0 && <CommandButton command="next-predicted">{`Review ${plural(left, 'predicted bout')}`}</CommandButton>}
    </>
  );
}

/** One line that says what the keys will do now. Each of them is also a button. */
export function HintBar() {
  const behavior = useCurrentBehavior();
  const blocked = useLive(labelingBlocked);
  const isLoading = useRecording((state) => !state.recording);
  // Building another row of buttons can wait until the label is drawn.
  const mode = useDeferredValue(
    useView(({ selection }) => selection && (selection.predicted ? 'reviewing' : 'selecting')),
  );
  const open = useView((state) => state.openBouts.at(-1));

  useEffect(followPredictions, []);

  function content() {
    if (blocked || !behavior) return <span className="muted clipped">{!isLoading && blocked}</span>;
    if (mode === 'reviewing') return <Reviewing behavior={behavior.name} />;
    if (mode === 'selecting') return <Selecting behavior={behavior.name} />;
    if (!open) return <Idle behavior={behavior.name} isPoint={behavior.kind === 'point'} />;
    return (
      <>
        <span className="hint-lead clipped">
          ● {open.behavior}, {subjectName(useRecording.getState().animals, open.subject, isMutual(open.behavior))}, from
          frame {open.start}
        </span>
        <span className="muted">
          <Key of={BEHAVIOR_COMMAND + open.behavior} /> ends it at the playhead
        </span>
        <Action command="cancel">Drop it</Action>
      </>
    );
  }

  return (
    <div className={mode || open ? 'hint-bar active' : 'hint-bar'} role="group" aria-label="What the keys do now">
      {content()}
    </div>
  );
}
