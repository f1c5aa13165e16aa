import type { RecordingFiles } from '../../project/pairing.ts';
import type { Plan } from '../../project/setup/pairs.ts';
import type { PoseChoice } from '../../project/setup/pose-choices.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { writing } from '../session/project-lists.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { runTask } from '../tasks/run-task.ts';
import { changeSetup } from './changes.ts';

/** Stays on the files that were on screen, should their recording have taken another id. */
async function carryOut(what: string, planning: Promise<Plan>): Promise<string[]> {
  const before: Partial<RecordingFiles> = useRecording.getState().recording?.files ?? {};
  const { change, notes } = await writing(() => planning);
  await changeSetup(what, change);
  const { recordings } = useProject.getState().index;
  const heir = recordings.find(({ video, pose }) => (before.video ? video === before.video : pose === before.pose));
  if (heir && !recordings.some(({ id }) => id === before.id)) void showRecording(heir.id);
  return notes;
}

/** Resolves to what the user should know. */
export function pair(video: string, choice: PoseChoice | null): Promise<string[]> {
  const what = choice ? `Paired ${video} with ${choice.pose}` : `Took the pose file from ${video}`;
  return carryOut(what, runTask('planPair', { video, choice }));
}

export function reconnect(labels: string, recording: string): Promise<string[]> {
  return carryOut(
    `Gave the labels of ${labels} the files of ${recording}`,
    runTask('planReconnect', { labels, recording }),
  );
}
