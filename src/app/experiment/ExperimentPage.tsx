import '../setup/setup.css';
import './experiment.css';
import { ArrowRight, CopyPlus } from 'lucide-react';
import { type ComponentType, useEffect, useState } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { fileNamePart } from '../../core/words.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { pause } from '../player/transport.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Empty } from '../summaries/SummaryPage.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { GoTo } from '../ui/GoTo.tsx';
import { FiguresStep } from './FiguresStep.tsx';
import { GroupsStep } from './GroupsStep.tsx';
import { MeasuresStep } from './MeasuresStep.tsx';
import { copyPlan, openPlan, usePlan } from './plan-store.ts';
import { TracksStep } from './TracksStep.tsx';
import { showStep, type Step, STEPS, useExperiment } from './view.ts';
import { YamlStep } from './YamlStep.tsx';
import { ZonesStep } from './ZonesStep.tsx';

const VIEWS: Record<Exclude<Step, 'YAML'>, ComponentType<{ plan: Plan }>> = {
  Tracks: TracksStep,
  Zones: ZonesStep,
  Measures: MeasuresStep,
  Groups: GroupsStep,
  Figures: FiguresStep,
};

function CopyPlanDialog() {
  const names = usePlan((state) => state.names);
  const [typed, setTyped] = useState('');
  const name = typed.trim() && fileNamePart(typed.trim());
  const problem = names.some((other) => other.toLowerCase() === name.toLowerCase()) ? 'That name is taken.' : undefined;
  const blocked = name === '' ? 'Give it a name.' : problem;
  const actions = (
    <Button look="primary" type="submit" blocked={blocked}>
      Copy
    </Button>
  );
  return (
    <Dialog
      title="Copy the plan"
      actions={actions}
      onSubmit={() => blocked ?? copyPlan(name).then(closeDialog, reportError)}
    >
      <Field label="Name of the copy" problem={problem}>
        <input autoFocus maxLength={80} value={typed} onChange={({ target }) => setTyped(target.value)} />
      </Field>
    </Dialog>
  );
}

function NoPoses() {
  return (
    <Empty title="No poses yet" action={<GoTo screen="pose" />}>
      Zones and distances are measured on poses. Put pose files from DeepLabCut, SLEAP or JABS in the folder, or find
      the poses in your videos.
    </Empty>
  );
}

export default function ExperimentPage() {
  const hasPoses = useProject((state) => state.index.recordings.some(({ pose }) => pose));
  const { name, names, plan } = usePlan();
  const step = useExperiment((state) => (plan ? state.step : 'YAML'));
  const [failure, setFailure] = useState<Error>();
  useEffect(() => {
    pause();
    if (hasPoses) openPlan().catch(setFailure);
  }, [hasPoses]);
  if (!hasPoses) return <NoPoses />;
  const retry = () => {
    setFailure(undefined);
    openPlan().catch(setFailure);
  };
  if (failure) return <TaskStatus work={{ error: failure, cancel: () => undefined, retry }} />;
  if (name === undefined) return <p className="muted">Opening the plan…</p>;
  const next = STEPS.slice(0, -1).at(STEPS.indexOf(step) + 1);
  const View = step === 'YAML' ? undefined : VIEWS[step];
  return (
    <Tabs className="setup experiment" selectedKey={step} onSelectionChange={(key) => showStep(key as Step)}>
      <div className="row experiment-bar">
        <TabList className="tabs grow" aria-label="Steps">
          {STEPS.map((own, i) => (
            <Tab key={own} id={own} isDisabled={!plan && own !== 'YAML'}>
              {own !== 'YAML' && <span aria-hidden>{i + 1}</span>}
              {own}
            </Tab>
          ))}
        </TabList>
        <label className="muted" htmlFor="plan-name">
          Plan
        </label>
        <select id="plan-name" value={name} onChange={({ target }) => openPlan(target.value).catch(reportError)}>
          {[...new Set([...names, name])].map((own) => (
            <option key={own} value={own}>
              {own}
            </option>
          ))}
        </select>
        <Button
          look="quiet"
          icon={<CopyPlus size={14} />}
          aria-label="Copy the plan"
          onClick={() => showDialog(<CopyPlanDialog />)}
        />
        {next && (
          <Button look="primary" onClick={() => showStep(next)}>
            Next: {next} <ArrowRight size={14} />
          </Button>
        )}
      </div>
      <TabPanel key={`${name} ${step}`} id={step} className="setup-panel">
        {View && plan ? <View plan={plan} /> : <YamlStep />}
      </TabPanel>
    </Tabs>
  );
}
