import { createElement } from 'react';
import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { showDialog } from '../state/dialogs.ts';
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

function goToVideo(direction: 1 | -1): void {
  const videos = useProject.getState().index.recordings.filter(({ video }) => video);
  const next = videos[videos.findIndex(({ id }) => id === useRecording.getState().id) + direction];
  if (next) void showRecording(next.id);
}

async function openOverlayDialog(): Promise<void> {
  const { OverlayDialog } = await import('./OverlayDialog.tsx');
  const { recording } = useRecording.getState();
  pause();
  if (recording) showDialog(createElement(OverlayDialog, { recording }));
}

const commands: Omit<Command, 'group'>[] = [
  {
    id: 'find-poses',
    name: 'Find poses in a video',
    words: 'track keypoints network onnx bare',
    screen: 'any',
    run: goToBareVideo,
  },
  {
    id: 'add-network',
    name: 'Add a network',
    words: 'onnx pose choose',
    run: async () => (await import('./networks.ts')).chooseNetworkFiles(),
  },
  {
    id: 'try-network',
    name: 'Try the network on this frame',
    words: 'pose preview',
    keys: ['t'],
    blocked: () =>
      useProject.getState().index.settings.finding?.animals?.network ? undefined : 'Add a network for animals first.',
    run: () =>
      usePose.setState(({ isTrying, goal }) => ({ goal: 'animals', isTrying: goal !== 'animals' || !isTrying })),
  },
  {
    id: 'run-network',
    name: 'Run the network on the chosen videos',
    words: 'track resume pose corners boli objects',
    keys: ['r'],
    run: async () => (await import('./start.tsx')).start(),
  },
  {
    id: 'cancel-network',
    name: 'Cancel tracking',
    words: 'stop pause pose',
    screen: 'any',
    blocked: () => (usePose.getState().queue.length > 0 ? undefined : 'No video is being tracked.'),
    run: async () => (await import('./queue.ts')).cancelQueue(),
  },
  {
    id: 'save-overlay',
    name: 'Save the video with its poses drawn',
    words: 'overlay render mp4 export',
    screen: ['label', 'pose'],
    blocked() {
      const { recording } = useRecording.getState();
      return recording?.video && recording.filePose ? undefined : 'It takes a recording with a video and poses.';
    },
    run: openOverlayDialog,
  },
  { id: 'next-video', name: 'Next video of the Pose screen', keys: ['.'], run: () => goToVideo(1) },
  { id: 'previous-video', name: 'Previous video of the Pose screen', keys: [','], run: () => goToVideo(-1) },
];

export const poseCommands: Command[] = commands.map((command) => ({ group: 'Project', screen: 'pose', ...command }));
