import { BehaviorPanel } from '../behaviors/BehaviorPanel.tsx';
import { SubjectPanel } from '../behaviors/SubjectPanel.tsx';
import { CommandButton } from '../commands/CommandButton.tsx';
import { HintBar } from '../labeling/HintBar.tsx';
import { TrainPanel } from '../learning/TrainPanel.tsx';
import { Stage } from '../player/Stage.tsx';
import { TransportBar } from '../player/TransportBar.tsx';
import { RecordingHeader } from '../recordings/RecordingHeader.tsx';
import { RecordingList } from '../recordings/RecordingList.tsx';
import { useProject } from '../state/project.ts';
import { Timeline } from '../timeline/Timeline.tsx';

function NoRecordings() {
  return (
    <main className="empty">
      <h2>This folder has no recordings</h2>
      <p>
        Put videos and pose files (JABS, DeepLabCut or SLEAP) in it or in its subfolders. Browsers cannot see symbolic
        links; for those, run <code>boutline open --follow-links</code>.
      </p>
      <div className="row">
        <CommandButton command="rescan" look="primary">
          Look again
        </CommandButton>
        <CommandButton command="close">Close the project</CommandButton>
      </div>
    </main>
  );
}

export function LabelScreen() {
  const isEmpty = useProject((state) => state.index.recordings.length === 0);
  if (isEmpty) return <NoRecordings />;
  return (
    <main className="label-screen">
      <RecordingList />
      <div className="player">
        <RecordingHeader />
        <Stage />
        <TransportBar />
        <HintBar />
      </div>
      <aside className="side" aria-label="Behaviors and classifier">
        <BehaviorPanel />
        <SubjectPanel />
        <TrainPanel />
      </aside>
      <Timeline />
    </main>
  );
}
