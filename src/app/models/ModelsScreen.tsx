import { Upload } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { useEvaluation } from '../evaluation/store.ts';
import { useTableDrop } from '../evaluation/use-table-drop.ts';
import { chooseModelFile } from '../learning/import-model.tsx';
import { JobProgress } from '../learning/JobProgress.tsx';
import { useLacks } from '../learning/readiness.ts';
import { useLearning } from '../learning/store.ts';
import { train } from '../learning/train.ts';
import { type BehaviorVersion, formatScore, useVersions } from '../learning/versions.ts';
import { useProject } from '../state/project.ts';
import { choose, useCurrentBehavior } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { formatDate } from '../ui/format.ts';
import { GoTo } from '../ui/GoTo.tsx';
import { VersionReport } from './VersionReport.tsx';
import '../learning/learning.css';
import '../results/cards.css';
import '../results/report.css';
import './models.css';

const TablesEvaluation = lazy(() => import('../evaluation/TablesEvaluation.tsx'));

const showTables = (showsTables: boolean) => useEvaluation.setState({ showsTables });

const ORIGINS: Record<ModelVersion['origin'], string> = {
  trained: 'Trained',
  background: 'Retrained',
  imported: 'Imported',
  threshold: 'Adjusted',
};

function BehaviorRow({ behavior: { name, color }, chosen }: { behavior: Behavior; chosen: boolean }) {
  const { current } = useVersions(name);
  return (
    <li>
      <button
        type="button"
        className="row"
        aria-current={chosen}
        onClick={() => (choose({ behavior: name }), showTables(false))}
      >
        <span className="swatch" style={{ background: color }} />
        <span className="grow clipped">{name}</span>
        <span className="muted digits">
          {current ? `F1 ${formatScore(current.info.scores?.frame.f1)}` : 'no model'}
        </span>
      </button>
    </li>
  );
}

function VersionRow(props: { model: BehaviorVersion; chosen: boolean; inUse: boolean; onChoose: () => void }) {
  const { version, info } = props.model;
  return (
    <li>
      <button type="button" aria-current={props.chosen} onClick={props.onChoose}>
        <span className="row">
          <span>Version {version.number}</span>
          <span className="grow">{props.inUse && <span className="in-use">in use</span>}</span>
          <span className="digits">F1 {formatScore(info.scores?.frame.f1)}</span>
        </span>
        <small className="muted clipped">
          {ORIGINS[version.origin]} · {formatDate(version.created)}
        </small>
      </button>
    </li>
  );
}

function NoModel({ behavior }: { behavior?: Behavior }) {
  const lack = useLacks(behavior?.name)?.find(({ blocking }) => blocking)?.message;
  const training = useLearning(({ job }) => job?.kind === 'training');
  const ready = behavior && !lack;
  return (
    <div className="empty">
      <h2>{behavior ? `No model for ${behavior.name} yet` : 'No behaviors yet'}</h2>
      <p>
        {behavior
          ? (lack ?? 'There are enough labels. Train, and its scores, curves and versions appear here.')
          : 'Add a behavior, label a few bouts and train, or import a model that Boutline trained.'}
      </p>
      {ready ? (
        <Button look="primary" blocked={training ? 'Training.' : undefined} onClick={() => void train([behavior.name])}>
          Train
        </Button>
      ) : (
        <GoTo screen="label" />
      )}
    </div>
  );
}

export function ModelsScreen() {
  const behaviors = useProject((state) => state.behaviors);
  const behavior = useCurrentBehavior();
  const [lab, setLab] = useState<string>();
  const { versions, current, error, isPending } = useVersions(behavior?.name, lab);
  const [picked, setPicked] = useState<number>();
  const showsTables = useEvaluation((state) => state.showsTables);
  useTableDrop();
  const shown = versions.find(({ version }) => version.number === picked) ?? current ?? versions.at(0);
  const other = shown && (shown === current ? versions.at(versions.indexOf(shown) + 1) : current);

  return (
    <main className="report-screen models-screen">
      <aside>
        <div className="lists report-list">
          <section className="section">
            <h2 className="section-title">Behaviors</h2>
            <ul aria-label="Behaviors">
              {behaviors.map((own) => (
                <BehaviorRow key={own.name} behavior={own} chosen={own === behavior && !showsTables} />
              ))}
            </ul>
          </section>
          {versions.length > 0 && !showsTables && (
            <section className="section">
              <h2 className="section-title">Versions</h2>
              <ul aria-label="Versions">
                {versions.map((own) => (
                  <VersionRow
                    key={own.version.number}
                    model={own}
                    chosen={own === shown}
                    inUse={own === current}
                    onChoose={() => setPicked(own === current ? undefined : own.version.number)}
                  />
                ))}
              </ul>
            </section>
          )}
          <section className="section">
            <h2 className="section-title">Other models</h2>
            <ul aria-label="Other models">
              <li>
                <button type="button" aria-current={showsTables} onClick={() => showTables(true)}>
                  Result tables
                </button>
              </li>
            </ul>
          </section>
        </div>
        <div className="section">
          <JobProgress />
          <Button icon={<Upload size={14} />} onClick={chooseModelFile}>
            Import a model
          </Button>
        </div>
      </aside>
      <div className="report-page">
        {error && <p className="problem">{error.message}</p>}
        {showsTables ? (
          <Suspense>
            <TablesEvaluation />
          </Suspense>
        ) : behavior && shown ? (
          <VersionReport
            key={`${shown.version.number} ${behavior.name}`}
            behavior={behavior}
            model={shown}
            other={other}
            inUse={shown === current}
            onLab={setLab}
            onReplaced={() => setPicked(undefined)}
          />
        ) : (
          !isPending && <NoModel behavior={behavior} />
        )}
      </div>
    </main>
  );
}
