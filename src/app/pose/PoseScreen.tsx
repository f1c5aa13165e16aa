import './pose.css';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useDroppedFiles } from '../ui/file-taker.ts';
import { AnimalOptions } from './AnimalOptions.tsx';
import { BOLI_OPTIONS, BoliResults } from './Boli.tsx';
import { type Setup, useSetup } from './choices.ts';
import { CornersPanel } from './CornersPanel.tsx';
import { NetworkPanel, useDescription } from './NetworkPanel.tsx';
import { addNetwork } from './networks.ts';
import { OBJECT_OPTIONS, ObjectResults } from './Objects.tsx';
import { OptionFields } from './OptionFields.tsx';
import { RunPanel } from './RunPanel.tsx';
import { hasVideo } from './start.tsx';
import { type Goal, GOALS, usePose } from './state.ts';
import { unfinishedQuery } from './track.ts';
import { VideoList } from './VideoList.tsx';
import { Viewer } from './Viewer.tsx';

function NoVideos() {
  return (
    <main className="empty" aria-label="Pose">
      <h2>This folder has no videos</h2>
      <p>Here a network finds animals, arena corners, boli and objects in video. Put videos in the folder first.</p>
      <CommandButton command="rescan" look="primary">
        Look again
      </CommandButton>
    </main>
  );
}

function GoalOptions({ goal, setup }: { goal: Goal; setup: Setup }) {
  const { data } = useDescription(goal, setup);
  const { options } = setup;
  if (data?.options)
    return <AnimalOptions options={options} defaults={data.options} keypoints={data.card.keypoints.length} />;
  if (goal !== 'boli' && goal !== 'objects') return null;
  return (
    <section className="section" aria-label="Options">
      <h2 className="section-title">Options</h2>
      <OptionFields goal={goal} options={options} fields={goal === 'boli' ? BOLI_OPTIONS : OBJECT_OPTIONS} />
    </section>
  );
}

const takeFiles = (files: File[]) => void addNetwork(files);

export default function PoseScreen() {
  const recordings = useProject(({ index }) => index.recordings);
  const videos = useMemo(() => recordings.filter(hasVideo), [recordings]);
  const id = useRecording((state) => state.id ?? '');
  const goal = usePose((state) => state.goal);
  const setup = useSetup(goal);
  const paths = useMemo(() => videos.map(({ video }) => video), [videos]);
  const unfinished = useQuery(unfinishedQuery(paths, useSetup('animals'))).data;
  useDroppedFiles('Drop a network to use it, or a folder to open it', takeFiles);
  if (videos.length === 0) return <NoVideos />;
  return (
    <main className="pose-screen" aria-label="Pose">
      <VideoList videos={videos} unfinished={unfinished} />
      <Viewer>
        {goal === 'boli' && <BoliResults id={id} />}
        {goal === 'objects' && <ObjectResults id={id} />}
      </Viewer>
      <div className="pose-side">
        <nav className="tabs filling" aria-label="What to find">
          {Object.entries(GOALS).map(([one, name]) => (
            <button
              key={one}
              aria-current={one === goal && 'page'}
              onClick={() => usePose.setState({ goal: one as Goal })}
            >
              {name}
            </button>
          ))}
        </nav>
        <div className="pose-choices" key={goal}>
          <NetworkPanel goal={goal} setup={setup} />
          {setup && <GoalOptions goal={goal} setup={setup} />}
          {goal === 'corners' && <CornersPanel id={id} setup={setup} />}
        </div>
        <RunPanel goal={goal} setup={setup} unfinished={unfinished} />
      </div>
    </main>
  );
}
