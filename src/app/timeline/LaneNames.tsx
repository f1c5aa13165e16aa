import { Check, ChevronDown, ChevronRight, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { kindOf, type Subject } from '../../core/tracks/subject.ts';
import { plural } from '../../core/words.ts';
import { isFull } from '../social/full-labels.ts';
import { useRecording } from '../state/recording.ts';
import { choose, currentBehavior, subjectFor, useView } from '../state/view.ts';
import { subjectName } from '../ui/format.ts';
import { useLive } from '../ui/live.ts';
import { rangeOfSignal } from './draw-lanes.ts';
import { behaviorOf, behaviorsAbout, type Lane, toggleLane } from './lanes.ts';
import { toggleSignal } from './signals.ts';

function Fold({ id, open, name }: { id: string; open: boolean; name: string }) {
  return (
    <button className="fold" aria-label={`Lanes of ${name}`} aria-expanded={open} onClick={() => toggleLane(id, open)}>
      {open ? <ChevronDown size={13} /> : <ChevronRight size={13} />}
    </button>
  );
}

/** A pair's lanes open only for a behavior of that pair, so one is chosen with it if need be. */
function chooseSubject(subject: Subject): void {
  const own = behaviorsAbout(subject);
  choose({ subject, behavior: own.some((one) => one === currentBehavior()) ? undefined : own.at(0)?.name });
}

function FullMark({ behavior, subject }: { behavior?: Behavior; subject: Subject }) {
  const isShown = useLive(() => behavior !== undefined && isFull({ behavior, subject }));
  return (
    isShown && (
      <span className="full-mark" role="img" aria-label="Fully labeled" title="Fully labeled">
        <Check size={12} />
      </span>
    )
  );
}

function LaneName({ lane }: { lane: Lane }) {
  const animals = useRecording((state) => state.animals);
  const shown = useLive(() => behaviorOf(lane));
  switch (lane.kind) {
    case 'group':
      return (
        <>
          <Fold id={lane.id} open={lane.open} name={`all ${lane.of}s`} />
          <span className="name">{plural(lane.count, lane.of)}</span>
        </>
      );
    case 'subject':
      return (
        <>
          <Fold id={lane.id} open={lane.open} name={subjectName(animals, lane.subject)} />
          <button
            className="name clipped"
            title={subjectName(animals, lane.subject)}
            onClick={() => chooseSubject(lane.subject)}
          >
            {subjectName(animals, lane.subject, shown?.mutual)}
          </button>
          <FullMark behavior={shown} subject={lane.subject} />
        </>
      );
    case 'labels':
      return (
        <>
          <Fold id={lane.id} open={lane.open} name={`${lane.behavior.name}, ${subjectName(animals, lane.subject)}`} />
          <span className="swatch" style={{ background: lane.behavior.color }} />
          <button
            className="name clipped"
            title={lane.behavior.name}
            aria-label={`${lane.behavior.name} of ${subjectName(animals, lane.subject)}`}
            onClick={() => choose({ subject: lane.subject, behavior: lane.behavior.name }, true)}
          >
            {lane.behavior.name}
            {lane.behavior.mutual && ' ↔'}
          </button>
          <FullMark behavior={lane.behavior} subject={lane.subject} />
        </>
      );
    case 'prediction':
      return <span className="name">predicted</span>;
    case 'added':
      return (
        <span
          className={`name clipped ${lane.added.under?.behavior ? 'beneath' : ''}`}
          title={[lane.added.name, lane.added.detail].filter(Boolean).join(': ')}
        >
          {lane.added.name}
          {lane.added.detail && <small className="clipped">{lane.added.detail}</small>}
        </span>
      );
    case 'signal':
      return (
        <>
          <span className="name clipped" title={lane.signal.name}>
            {lane.signal.name}
            <small>
              {rangeOfSignal(lane.signal)
                .map((end) => Number(end.toPrecision(2)))
                .join(' to ')}
            </small>
          </span>
          <button
            className="fold"
            aria-label={`Remove the lane ${lane.signal.name}`}
            onClick={() => toggleSignal(lane.signal.id)}
          >
            <X size={12} />
          </button>
        </>
      );
    case 'notes':
      return <span className="name">Notes</span>;
  }
}

export function LaneNames({ lanes }: { lanes: readonly Lane[] }) {
  const list = useRef<HTMLUListElement>(null);
  const behavior = useView((state) => state.behavior);
  const subject = useLive(() => subjectFor(currentBehavior()));
  const isChosen = (lane: Lane) =>
    'subject' in lane &&
    lane.subject === subject &&
    ('behavior' in lane ? lane.behavior.name === behavior : lane.kind === 'subject');
  const lastChosen = lanes.findLast(isChosen)?.id;
  useEffect(() => {
    const chosen = [...(list.current?.querySelectorAll('.chosen:not(.subject)') ?? [])];
    for (const name of chosen.reverse()) name.scrollIntoView({ block: 'nearest' });
  }, [lastChosen]);
  const startsWithAdded = lanes.at(0)?.kind === 'added';
  useEffect(() => {
    if (startsWithAdded) list.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, [startsWithAdded]);
  const signals = lanes.filter(({ kind }) => kind === 'signal').length;
  const signalsBefore = useRef(Infinity);
  useEffect(() => {
    const isAdded = signals === signalsBefore.current + 1;
    if (isAdded) [...(list.current?.querySelectorAll('.signal') ?? [])].at(-1)?.scrollIntoView({ block: 'nearest' });
    signalsBefore.current = signals;
  }, [signals]);
  return (
    <ul ref={list} className="lane-names" aria-label="Lanes">
      {lanes.map((lane) => (
        <li
          key={lane.id}
          className={`${lane.kind} ${'subject' in lane ? `of-${kindOf(lane.subject)}` : ''} ${isChosen(lane) ? 'chosen' : ''}`}
          style={{ height: lane.height }}
        >
          <LaneName lane={lane} />
        </li>
      ))}
    </ul>
  );
}
