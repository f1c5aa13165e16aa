import '../rules/rules.css';
import { lazy, Suspense } from 'react';
import { BehaviorPanel } from '../behaviors/BehaviorPanel.tsx';
import { SubjectPanel } from '../behaviors/SubjectPanel.tsx';
import { CommandButton } from '../commands/CommandButton.tsx';
import { PlayerAids } from '../discover/aids/PlayerAids.tsx';
import { useExperiment } from '../experiment/view.ts';
import { HintBar } from '../labeling/HintBar.tsx';
import { TrainPanel } from '../learning/TrainPanel.tsx';
import { Stage } from '../player/Stage.tsx';
import { TransportBar } from '../player/TransportBar.tsx';
import { RecordingHeader } from '../recordings/RecordingHeader.tsx';
import { RecordingList } from '../recordings/RecordingList.tsx';
import { usePanel } from '../rules/panel.ts';
import { RuleLanes } from '../rules/RuleLanes.tsx';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useAdjudicating } from '../team/modes.ts';
import { Timeline } from '../timeline/Timeline.tsx';
import { useIsTouring } from '../tour/store.ts';

const FilterPanel = lazy(() => import('../rules/FilterPanel.tsx'));
const RulePanel = lazy(() => import('../rules/RulePanel.tsx'));
const AdjudicationPanel = lazy(() => import('../team/AdjudicationPanel.tsx'));
const PlanLanes = lazy(() => import('../experiment/PlanLanes.tsx'));
const Tour = lazy(() => import('../tour/Tour.tsx'));
const WorkPanel = lazy(() => import('../team/WorkPanel.tsx'));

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
  const panel = usePanel();
  const annotator = useProject((state) => state.session?.annotator);
  const isAdjudicating = useAdjudicating((state) => state.isOn);
  const showsPlan = useExperiment((state) => state.showsLanes);
  const labelingOnly = usePreferences((state) => state.labelingOnly);
  const isTouring = useIsTouring();
  if (isEmpty) return <NoRecordings />;
  return (
    <main className={panel === 'rule' ? 'label-screen with-rule' : 'label-screen'}>
      <div className="left-side">
        <RecordingList />
        <Suspense>{isTouring && <Tour />}</Suspense>
      </div>
      <div className="player">
        <RecordingHeader />
        <Stage />
        <PlayerAids />
        <TransportBar />
        <HintBar />
      </div>
      <aside className="side" aria-label="Behaviors and classifier">
        {/* Hidden, not removed: the model's panel also retrains in the background. */}
        <div className={panel === 'rule' || isAdjudicating ? 'side-part hidden' : 'side-part'}>
          <BehaviorPanel />
        </div>
        <div className={panel || isAdjudicating ? 'side-part hidden' : 'side-part'}>
          <SubjectPanel />
          {!annotator && !labelingOnly && (
            <>
              <TrainPanel />
              <section className="section row rule-buttons" aria-label="Bout filter and rules">
                <CommandButton command="bout-filter">Bout filter</CommandButton>
                <CommandButton command="rules">Rules</CommandButton>
              </section>
            </>
          )}
        </div>
        <Suspense>
          {annotator && <WorkPanel annotator={annotator} />}
          {isAdjudicating && <AdjudicationPanel />}
          {panel === 'filter' && <FilterPanel />}
          {panel === 'rule' && <RulePanel />}
        </Suspense>
      </aside>
      <Timeline />
      {!annotator?.blind && !labelingOnly && <RuleLanes />}
      <Suspense>{showsPlan && !annotator && !labelingOnly && <PlanLanes />}</Suspense>
    </main>
  );
}
