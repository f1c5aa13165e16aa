import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { usePose } from './state.ts';

/** Opens the Pose screen on the video in view if it lacks a pose, or else on the first that does. */
function goToBareVideo(): void {
  const bare = useProject.getState().index.recordings.filter(({ pose }) => !pose);
  pause();
  if (bare.length > 0 && !bare.some(({ id }) => id === useRecording.getState().id)) void showRecording(bare[0].id);
  usePose.setState({ goal: 'animals' });
  useView.setState({ screen: 'pose' });
}

export const poseCommands: Command[] = [
  {
    id: 'find-poses',
    name: 'Find poses in a video',
    words: 'track keypoints network onnx bare',
    group: 'Project',
    screen: 'any',
    run: goToBareVideo,
  },
];
