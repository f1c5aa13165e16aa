import { useMemo, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { parseMapPlan } from '../../../formats/map-plan/read.ts';
import { MAP_PLAN_PATH, type MapPlan, type Stage, STAGES } from '../../../formats/map-plan/schema.ts';
import { writing } from '../../session/project-lists.ts';
import { closeDialog } from '../../state/dialogs.ts';
import { runTask } from '../../tasks/run-task.ts';
import { refreshTasks } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field } from '../../ui/Field.tsx';
import { makeMap } from '../running.ts';
import { withSetting } from './edit-plan.ts';
import { PlainSettings } from './PlainSettings.tsx';

function read(text: string): { plan?: MapPlan; mistake?: string } {
  try {
    return { plan: parseMapPlan(text, 'The plan').plan };
  } catch (error) {
    return { mistake: messageOf(error) };
  }
}

/** The text is the plan. The plain settings show it and change it. */
export function SettingsDialog({ saved }: { saved: string }) {
  const [text, setText] = useState(saved);
  const [stage, setStage] = useState<Stage>();
  const [refusal, setRefusal] = useState<{ text: string; message: string }>();
  const { plan, mistake } = useMemo(() => read(text), [text]);
  function save(then: () => Promise<void>): void {
    if (mistake) return;
    writing(() => runTask('saveMapPlan', { text })).then(
      () => {
        closeDialog();
        return then();
      },
      (error: unknown) => setRefusal({ text, message: messageOf(error) }),
    );
  }
  const actions = (
    <>
      <label className="row grow">
        Run
        <select value={stage ?? ''} onChange={({ target }) => setStage(STAGES.find((one) => one === target.value))}>
          <option value="">every stage</option>
          {STAGES.map((one) => (
            <option key={one} value={one}>
              only the stage “{one}”
            </option>
          ))}
        </select>
      </label>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button blocked={mistake} onClick={() => save(refreshTasks)}>
        Save
      </Button>
      <Button type="submit" look="primary" blocked={mistake}>
        Save and run
      </Button>
    </>
  );
  const command = (
    <>
      The same from the project’s folder: <code>boutline map {MAP_PLAN_PATH} --out-dir map</code>
    </>
  );
  return (
    <Dialog wide title="Settings of the map" actions={actions} onSubmit={() => save(() => makeMap({ stage }))}>
      <div className="map-settings">
        <fieldset className="stack" disabled={!plan} aria-label="Usual settings">
          <PlainSettings plan={plan ?? {}} set={(path, value) => setText((now) => withSetting(now, path, value))} />
        </fieldset>
        <div className="stack plan">
          <Field
            label="The whole plan"
            hint={command}
            problem={mistake ?? (refusal?.text === text ? refusal.message : undefined)}
          >
            <textarea
              wrap="off"
              spellCheck={false}
              aria-invalid={!plan}
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
          </Field>
        </div>
      </div>
    </Dialog>
  );
}
