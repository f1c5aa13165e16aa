import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChartSpline, X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import type { Explanation } from '../../project/learning/explain.ts';
import { showDialog } from '../state/dialogs.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { theme } from '../ui/theme.ts';
import { ask } from './client.ts';
import { FeaturesDialog } from './FeaturesDialog.tsx';
import { toggleLane, toggleWhy, useLearning } from './store.ts';
import type { BehaviorVersion } from './versions.ts';
import { inPlainWords } from './wording.ts';

const SETTLE_MS = 60;

/** The frame on which the playhead has come to rest; undefined while video plays. */
function useRestingFrame(): number | undefined {
  const now = usePlayback((state) => (state.playing ? undefined : state.frame));
  const [frame, setFrame] = useState(now);
  useEffect(() => {
    const timer = setTimeout(() => setFrame(now), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [now]);
  return now === undefined ? undefined : frame;
}

function useHighlight(subject: Subject, explanation: Explanation | null | undefined): void {
  useEffect(() => {
    if (!explanation) return;
    const { reasons } = explanation;
    const parts = reasons.map(({ keypoints, effect }) => ({ keypoints, weight: effect / Math.abs(reasons[0].effect) }));
    useRecording.setState({ highlight: { animal: animalsOf(subject)[0], parts } });
    return () => useRecording.setState({ highlight: undefined });
  }, [subject, explanation]);
}

function Reasons({ explanation: { reasons, rest }, behavior }: { explanation: Explanation; behavior: Behavior }) {
  const lanes = useLearning((state) => state.lanes);
  const most = Math.max(...reasons.map(({ effect }) => Math.abs(effect)));
  return (
    <>
      <ul className="reasons" aria-label="Reasons">
        {reasons.map(({ column, text, value, effect }) => (
          <li key={column}>
            <div className="grow">
              <div>{inPlainWords(text)}</div>
              <div className="row muted" title={`${effect.toFixed(2)} in log-odds`}>
                <span className="leaning">{effect > 0 ? 'for' : 'against'}</span>
                <span className="grow">
                  <span
                    className="share-bar"
                    style={{
                      width: `${(100 * Math.abs(effect)) / most}%`,
                      background: effect > 0 ? behavior.color : theme.otherAnimal,
                    }}
                  />
                </span>
                <span className="reading digits">
                  {Number.isNaN(value) ? 'missing' : `is ${Number(value.toPrecision(2))}`}
                </span>
              </div>
            </div>
            <Button
              look="quiet"
              icon={<ChartSpline size={14} />}
              aria-label={`Lane for ${text}`}
              title="Show as a lane of the timeline"
              aria-pressed={lanes.includes(text)}
              onClick={() => toggleLane(text)}
            />
          </li>
        ))}
      </ul>
      <p className="muted">
        Compared with an average frame. The other features together speak {rest > 0 ? 'for' : 'against'} it.
      </p>
    </>
  );
}

export function WhyPanel({
  model,
  behavior,
  subject,
}: {
  model: BehaviorVersion;
  behavior: Behavior;
  subject: Subject;
}) {
  const { version } = model;
  const recording = useRecording((state) => state.pose && state.id);
  const corrections = useRecording((state) => state.labels.corrections);
  const frame = useRestingFrame();
  const asked = recording !== undefined &&
    frame !== undefined && { version, behavior: behavior.name, recording, subject, frame };
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['why', version.hash, behavior.name, recording, subject, frame, corrections],
    queryFn: async ({ signal }) => {
      await currentSession().labels.idle();
      return asked ? ask('explain', asked, { signal }) : null;
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  useHighlight(subject, asked && !isPlaceholderData ? data : undefined);
  const prediction = useRecording((state) => state.predictions.get(behavior.name)?.get(subject));
  const state = frame === undefined ? -1 : (prediction?.states[frame] ?? -1);

  const ref = useRef<HTMLElement>(null);
  const explained = Boolean(data);
  useEffect(() => void ref.current?.scrollIntoView({ block: 'nearest' }), [explained]);

  function body() {
    if (recording === undefined) return <p className="muted">This recording has no poses.</p>;
    if (frame === undefined) return <p className="muted">Pause the video to see what drove the prediction.</p>;
    if (error) return <p className="problem">{error.message}</p>;
    if (data) return <Reasons explanation={data} behavior={behavior} />;
    return (
      <p className="muted">
        {data === null && !isPlaceholderData ? 'The animal is not tracked in this frame.' : 'Looking…'}
      </p>
    );
  }

  return (
    <section ref={ref} className="why" aria-label="Why this frame?">
      <header className="row">
        <strong className="grow clipped">
          {state < 0 || !prediction || frame === undefined
            ? 'Why this frame?'
            : `${state === 1 ? 'Yes' : 'No'}: ${Math.round(100 * prediction.probability[frame])}% ${behavior.name}`}
        </strong>
        <Button look="quiet" onClick={() => showDialog(<FeaturesDialog behavior={behavior.name} />)}>
          Lanes
        </Button>
        <Button look="quiet" icon={<X size={14} />} aria-label="Close the explanation" onClick={toggleWhy} />
      </header>
      {body()}
    </section>
  );
}
