import { X } from 'lucide-react';
import { useState } from 'react';
import { animalBox, type Box } from '../../core/pose/extent.ts';
import { pointAt } from '../../core/pose/pose.ts';
import type { Settings } from '../../formats/boutline/settings.ts';
import { namedEdges, skeletonFor } from '../../project/setup/change.ts';
import { fitsSkeleton, type Skeleton } from '../../project/setup/pose-setup.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { runShown } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from '../ui/choose-files.ts';
import { reportError } from '../ui/toasts.ts';
import { changeSetup } from './changes.ts';
import type { PoseViewProps } from './OnPose.tsx';
import { Marks, Picture } from './Picture.tsx';

type Edges = Skeleton['edges'];

/** The subject, or else the first animal that was found in this frame, and the part of the video around it. */
function closeUp({ recording: { scale, shift }, pose, frame }: PoseViewProps, subject: number) {
  for (const animal of [...pose.animals.slice(subject, subject + 1), ...pose.animals]) {
    const found = animalBox(pose, animal, frame);
    if (!found) continue;
    const margin = 0.15 * Math.max(found.right - found.left, found.bottom - found.top) || 20;
    const box: Box = {
      left: (found.left - margin) * scale[0] + shift[0],
      right: (found.right + margin) * scale[0] + shift[0],
      top: (found.top - margin) * scale[1] + shift[1],
      bottom: (found.bottom + margin) * scale[1] + shift[1],
    };
    return { box, points: pose.keypoints.map((_, keypoint) => pointAt(pose, animal, keypoint, frame) ?? [NaN, NaN]) };
  }
  return { box: undefined, points: [] };
}

export function SkeletonTab(view: PoseViewProps) {
  const { keypoints, edges } = view.pose;
  const ownOf = ({ skeletons }: Settings) => skeletons?.find((skeleton) => fitsSkeleton(skeleton, keypoints));
  const isOwn = useProject((state) => ownOf(state.index.settings) !== undefined);
  const { box, points } = closeUp(view, useView.getState().animal);
  const [first, setFirst] = useState<number>();
  const [[from, to], setEnds] = useState([0, Math.min(1, keypoints.length - 1)]);

  const set = (what: string, update: (edges: Edges) => Edges | undefined) =>
    changeSetup(what, (settings) =>
      skeletonFor(settings, keypoints, update(ownOf(settings)?.edges ?? namedEdges(keypoints, edges))),
    );
  const isJoined = (a: number, b: number) => edges.some((edge) => edge.includes(a) && edge.includes(b));

  function toggle(a: number, b: number): void {
    const ends: Edges[number] = [keypoints[a], keypoints[b]];
    const wasJoined = isJoined(a, b);
    void set(`${wasJoined ? 'Parted' : 'Joined'} ${ends.join(' and ')}`, (all) => [
      ...all.filter((edge) => !ends.every((end) => edge.includes(end))),
      ...(wasJoined ? [] : [ends]),
    ]);
  }

  function pick(keypoint: number): void {
    if (first !== undefined && keypoint >= 0 && keypoint !== first) toggle(first, keypoint);
    setFirst(first === undefined && keypoint >= 0 ? keypoint : undefined);
  }

  async function readConfig(): Promise<void> {
    const [file] = await chooseFiles('.yaml,.yml');
    const read = await runShown(`Reading ${file.name}`, 'readSkeleton', { file, keypoints });
    await set(`Took the skeleton from ${file.name}`, () => read);
  }

  const chooser = (label: string, value: number, onChange: (keypoint: number) => void) => (
    <select className="grow" aria-label={label} value={value} onChange={({ target }) => onChange(Number(target.value))}>
      {keypoints.map((name, keypoint) => (
        <option key={keypoint} value={keypoint}>
          {name}
        </option>
      ))}
    </select>
  );

  return (
    <div className="setup-split">
      <Picture {...view} box={box} handles={points} onPick={(_, keypoint) => pick(keypoint)}>
        {(places) => {
          const isSeen = (keypoint: number) => Number.isFinite(places[keypoint]?.[0]);
          const lines = edges
            .filter((edge) => edge.every(isSeen))
            .map(([a, b]) => `M${places[a].join()}L${places[b].join()}`);
          return (
            <>
              <path className="bones" d={lines.join('')} />
              {keypoints.map(
                (name, i) => isSeen(i) && <Marks key={i} points={[places[i]]} name={name} faint={i !== first} />,
              )}
            </>
          );
        }}
      </Picture>
      <div className="stack">
        <p>
          {box ? 'Click two keypoints to join or part them.' : 'No animal was found in this frame; choose another.'}{' '}
          <span className="muted">Lines are only drawn, for every recording with these keypoints.</span>
        </p>
        <div className="row">
          {chooser('From keypoint', from, (keypoint) => setEnds([keypoint, to]))}
          {chooser('To keypoint', to, (keypoint) => setEnds([from, keypoint]))}
          <Button
            blocked={from === to ? 'Choose two keypoints.' : isJoined(from, to) ? 'They are joined.' : undefined}
            onClick={() => toggle(from, to)}
          >
            Join
          </Button>
        </div>
        <ul className="setup-list" aria-label="Lines">
          {edges.map(([a, b], i) => (
            <li key={i} className="row">
              <span className="grow clipped">
                {keypoints[a]} – {keypoints[b]}
              </span>
              <Button
                look="quiet"
                icon={<X size={14} />}
                aria-label={`Part ${keypoints[a]} and ${keypoints[b]}`}
                onClick={() => toggle(a, b)}
              />
            </li>
          ))}
        </ul>
        <div className="row">
          <Button className="grow" onClick={() => readConfig().catch(reportError)}>
            From config.yaml…
          </Button>
          <Button onClick={() => void set('Cleared the skeleton', () => [])}>Clear</Button>
          <Button
            blocked={isOwn ? undefined : 'The skeleton has not been changed.'}
            title="Back to the lines of the pose file or its config.yaml, or else to a guess"
            onClick={() => void set('Reset the skeleton', () => undefined)}
          >
            Reset
          </Button>
        </div>
      </div>
    </div>
  );
}
