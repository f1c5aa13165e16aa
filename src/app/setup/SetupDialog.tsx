import './setup.css';
import { Redo2, Undo2 } from 'lucide-react';
import { useEffect } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { closeDialog } from '../state/dialogs.ts';
import { redo, undo, useUndo } from '../state/undo.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { isSetupStep } from './changes.ts';
import { FilesTab } from './FilesTab.tsx';
import { LandmarksTab } from './LandmarksTab.tsx';
import { OnPose } from './OnPose.tsx';
import { RateTab } from './RateTab.tsx';
import { ScaleTab } from './ScaleTab.tsx';
import { SkeletonTab } from './SkeletonTab.tsx';
import { TagsTab } from './TagsTab.tsx';

const TABS = {
  Files: <FilesTab />,
  Rate: <RateTab />,
  Scale: <OnPose View={ScaleTab} />,
  Landmarks: <OnPose View={LandmarksTab} />,
  Skeleton: <OnPose View={SkeletonTab} />,
  Tags: <TagsTab />,
};

export type SetupTab = keyof typeof TABS;

/** Only changes of the set-up are undone from here: the labels are out of sight. */
function step(back: boolean): void {
  const { done, undone, moving } = useUndo.getState();
  if (moving === 0 && isSetupStep((back ? done : undone).at(-1))) void (back ? undo() : redo());
}

function listenToUndoKeys(): () => void {
  const press = (event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return;
    if (event.target instanceof HTMLInputElement && ['text', 'number', 'search'].includes(event.target.type)) return;
    event.preventDefault();
    step(!event.shiftKey);
  };
  addEventListener('keydown', press, true);
  return () => removeEventListener('keydown', press, true);
}

function Actions() {
  const [done, undone] = [useUndo((state) => state.done.at(-1)), useUndo((state) => state.undone.at(-1))];
  return (
    <>
      <Button
        icon={<Undo2 size={14} />}
        blocked={isSetupStep(done) ? undefined : 'There is no change of the set-up to undo.'}
        onClick={() => step(true)}
      >
        Undo
      </Button>
      <Button
        icon={<Redo2 size={14} />}
        blocked={isSetupStep(undone) ? undefined : 'There is no change of the set-up to redo.'}
        onClick={() => step(false)}
      >
        Redo
      </Button>
      <span className="grow clipped muted" role="status" aria-label="Last change">
        {isSetupStep(done)
          ? done.what
          : 'Each change is saved at once. Videos, pose files and labels are never changed.'}
      </span>
      <Button look="primary" onClick={closeDialog}>
        Done
      </Button>
    </>
  );
}

export function SetupDialog({ tab }: { tab: SetupTab }) {
  useEffect(listenToUndoKeys, []);
  return (
    <Dialog title="Set up the project" wide actions={<Actions />}>
      <Tabs className="setup" defaultSelectedKey={tab}>
        <TabList className="tabs" aria-label="Parts of the set-up">
          {Object.keys(TABS).map((name) => (
            <Tab key={name} id={name}>
              {name}
            </Tab>
          ))}
        </TabList>
        {Object.entries(TABS).map(([name, view]) => (
          <TabPanel key={name} id={name} className="setup-panel">
            {view}
          </TabPanel>
        ))}
      </Tabs>
    </Dialog>
  );
}
