import { useEffect, useState } from 'react';
import { type Estimate, MEASURES } from '../../../core/review/estimate.ts';
import { formatCount, plural } from '../../../core/words.ts';
import type { NumberedAudit } from '../../../project/review/audit-files.ts';
import { scoreTable } from '../../../project/review/score-table.ts';
import { openBouts } from '../../bouts/browsing.ts';
import { SaveButton } from '../../results/Card.tsx';
import { saveTable } from '../../results/saving.ts';
import { SourceSelect } from '../../tasks/SourceSelect.tsx';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useTask } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { useReview } from '../queue/store.ts';
import { answersSaved, resumeAudit } from './store.ts';

const WORDS = {
  precision: ['Precision', 'Of the frames that it calls the behavior, the share that you marked.'],
  recall: ['Recall', 'Of the frames that you marked, the share that it found.'],
  f1: ['F1', 'The two in one figure.'],
};

function Score({ measure, estimate }: { measure: keyof typeof WORDS; estimate: Estimate }) {
  const { value, low, high, stretches } = estimate;
  const [name, meaning] = WORDS[measure];
  return (
    <section className="result-card audit-score" aria-label={name}>
      <h3>{name}</h3>
      <strong className="digits">{stretches > 0 ? value.toFixed(2) : '–'}</strong>
      <div className="interval" aria-hidden>
        {stretches > 0 && <div style={{ left: `${100 * low}%`, right: `${100 - 100 * high}%` }} />}
        {stretches > 0 && <i style={{ left: `${100 * value}%` }} />}
      </div>
      <p className="digits">
        {stretches > 0
          ? `95% interval ${low.toFixed(2)} to ${high.toFixed(2)}, from ${stretches} ${stretches === 1 ? 'stretch' : 'stretches'}`
          : 'No answered stretch has such frames.'}
      </p>
      <p className="muted">{meaning}</p>
    </section>
  );
}

export function AuditScores({ audit: { number, behavior } }: { audit: NumberedAudit }) {
  const [source, setSource] = useState(useReview.getState().filters.source);
  const [isSaved, setSaved] = useState(false);
  useEffect(() => void answersSaved().then(() => setSaved(true)), []);
  const task = useTask('scoreAudit', { number, source }, isSaved);
  const scores = task.data;
  const disagreements = scores?.disagreements.map((stretch) => ({ ...stretch, behavior })) ?? [];
  return (
    <section className="audit-page" aria-label="Audit scores">
      <h1>
        Audit {number}: {behavior}
      </h1>
      <div className="toolbar">
        <SourceSelect label="Scores of" value={source} onChange={setSource} />
        <span className="grow" />
        {scores && <SaveButton format="CSV" save={() => saveTable(scoreTable([scores]), 'csv')} />}
        {scores && <SaveButton format="xlsx" save={() => saveTable(scoreTable([scores]), 'xlsx')} />}
      </div>
      <TaskStatus work={task} />
      {scores && (
        <>
          <div className="audit-scores">
            {MEASURES.map((measure) => (
              <Score key={measure} measure={measure} estimate={scores[measure]} />
            ))}
          </div>
          <p>
            {scores.stretches.scored} of {scores.stretches.drawn} stretches are scored
            {scores.stretches.unclear > 0 && `, and ${scores.stretches.unclear} left out as unclear`}. Of their{' '}
            {plural(scores.frames.all, 'frame')}, {formatCount(scores.frames.found)} were found,{' '}
            {formatCount(scores.frames.missed)} missed and {formatCount(scores.frames.mistaken)} called wrongly.
            {scores.frames.unknown > 0 &&
              ` This source has no answer for ${formatCount(scores.frames.unknown)}, which count neither way.`}
          </p>
          {scores.frames.labeled > 0 && (
            <p className="muted">
              {Math.ceil((100 * scores.frames.labeled) / scores.frames.all)}% of these frames also have labels in the
              project, which a model may have learned from. The scores hold for this project; new recordings may score
              lower.
            </p>
          )}
          {scores.problems.map((problem) => (
            <p key={problem} className="problem">
              {problem}
            </p>
          ))}
          <div className="row">
            {scores.stretches.answered < scores.stretches.drawn && (
              <Button look="primary" onClick={() => resumeAudit(number)}>
                Go on with the audit
              </Button>
            )}
            <Button
              blocked={disagreements.length === 0 ? 'You and this source differ nowhere.' : undefined}
              onClick={() => openBouts(`Where audit ${number} differs`, disagreements)}
            >
              See where you differ
            </Button>
          </div>
        </>
      )}
    </section>
  );
}
