import { ArrowRight } from 'lucide-react';
import { useState } from 'react';
import { plural } from '../../core/words.ts';
import * as words from '../../project/exchange/describe.ts';
import type { Alignment, Fit, ImportPlan, PartReport } from '../../project/exchange/plan.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { NumberInput } from '../ui/Field.tsx';
import { choosePart, useImport } from './store.ts';

/** Past this many, a list of recordings is filled only while it has the focus. */
const MANY_OPTIONS = 3000;

/** Where the bouts would lie in the recording. A wrong unit or offset shows at a glance. */
function Sketch({ fit, plan }: { fit: Fit; plan: ImportPlan }) {
  const listed = useProject((state) => state.behaviors);
  const all = [...listed, ...plan.behaviors.map(({ behavior }) => behavior)];
  const lanes = fit.sketch.length;
  if (lanes === 0) return null;
  return (
    <svg
      className="import-sketch"
      height={6 + 5 * lanes}
      viewBox={`0 -0.6 1 ${lanes + 1}`}
      preserveAspectRatio="none"
      role="img"
      aria-label="Where the bouts lie"
    >
      {fit.sketch.map(({ behavior, bouts }, lane) => (
        <path
          key={behavior}
          fill={all.find(({ name }) => name === behavior)?.color}
          d={bouts.map(({ start, end }) => `M${start} ${lane}H${end}v0.8H${start}z`).join('')}
        >
          <title>{behavior}</title>
        </path>
      ))}
    </svg>
  );
}

function AlignmentFields({ part: { key, name }, fit }: { part: PartReport; fit: Fit }) {
  const { length, rate, frames, videoOffset } = fit;
  const { offset = 0, keep = rate?.keep } = useImport(({ options }) => options.parts?.get(key)) ?? {};
  const [isAsked, setAsked] = useState(false);
  const set = (choice: Alignment) => choosePart(key, choice);
  const mismatch = [words.describeLength(fit), words.describeVideoOffset(fit)].filter(Boolean).join(' ');
  const offers: [string, number][] = [['Same first frame', 0]];
  if (length?.isStated) offers.push(['Same last frame', frames - length.frames]);
  if (videoOffset !== 0) offers.push(['As the video', -videoOffset]);
  return (
    <>
      {rate && (
        <div className="row">
          <p className="caution grow">{words.describeRate(fit)}</p>
          <select
            aria-label={`Rate of ${name}`}
            value={keep}
            onChange={({ target }) => set({ keep: target.value as Alignment['keep'] })}
          >
            <option value="times">Keep the times</option>
            <option value="frames">Keep the frame numbers</option>
          </select>
        </div>
      )}
      {mismatch && <p className="caution">{mismatch}</p>}
      {mismatch || isAsked || offset !== 0 ? (
        <div className="row import-offset">
          <label className="row">
            Move by
            <NumberInput
              aria-label={`Offset of ${name}`}
              value={offset}
              step={1}
              onChange={(value) => set({ offset: value })}
            />
            frames
          </label>
          {offers.map(([label, value]) => (
            <Button key={label} look="quiet" aria-pressed={offset === value} onClick={() => set({ offset: value })}>
              {label}
            </Button>
          ))}
        </div>
      ) : (
        <Button look="quiet" className="import-move" onClick={() => setAsked(true)}>
          Move in time…
        </Button>
      )}
    </>
  );
}

/** One recording of a file, and the project's recording that it goes to. */
export function PartRow({ part, plan }: { part: PartReport; plan: ImportPlan }) {
  const { key, name, alias, annotator, bouts, fit, problem, isSkipped } = part;
  const recordings = useProject((state) => state.index.recordings);
  const open = useRecording((state) => state.id);
  const { recording = part.recording } = useImport(({ options }) => options.parts?.get(key)) ?? {};
  const [hasFocus, setFocus] = useState(false);
  const listsAll = hasFocus || recordings.length * plan.parts.length < MANY_OPTIONS;
  const suggestion = part.suggestion ?? (plan.parts.length === 1 ? open : undefined);
  return (
    <div className="import-part">
      <div className="import-match">
        <span className="clipped" title={name}>
          {name}
          <small className="muted clipped">{[alias, annotator && `by ${annotator}`].filter(Boolean).join(', ')}</small>
        </span>
        <ArrowRight size={14} className="muted" />
        <select
          aria-label={`Recording for ${name}`}
          value={recording ?? ''}
          onFocus={() => setFocus(true)}
          onBlur={() => setFocus(false)}
          onChange={({ target }) => choosePart(key, { recording: target.value || null })}
        >
          <option value="">{recording === undefined ? 'No match' : 'Skip'}</option>
          {recordings
            .filter(({ id }) => listsAll || id === recording)
            .map(({ id }) => (
              <option key={id} value={id}>
                {id}
              </option>
            ))}
        </select>
        <span className="muted digits">
          {fit && fit.bouts !== bouts && `${fit.bouts} of `}
          {plural(bouts, 'bout')}
        </span>
      </div>
      {problem && <p className="problem">{problem}</p>}
      {part.recording === undefined && !isSkipped && (
        <div className="row">
          <p className="caution grow">No single recording has this name, so these labels are left out.</p>
          {suggestion !== undefined && (
            <Button onClick={() => choosePart(key, { recording: suggestion })}>Use {suggestion}</Button>
          )}
        </div>
      )}
      {fit && (
        <>
          <Sketch fit={fit} plan={plan} />
          {[...words.describeDroppedBouts(fit), ...fit.remarks].map((line) => (
            <p key={line} className="caution">
              {line}
            </p>
          ))}
          <AlignmentFields part={part} fit={fit} />
        </>
      )}
    </div>
  );
}
