import type { Pose } from '../../core/pose/pose.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import { baseName } from '../../project/paths.ts';
import type { Command } from '../commands/command.ts';
import { isHeld } from '../commands/keyboard.ts';
import { currentPrediction, runAtPlayhead, withLeadIn } from '../labeling/current.ts';
import { usePlayback } from '../state/playback.ts';
import { flip, type Switch, usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange, useView } from '../state/view.ts';
import { download } from '../ui/download.ts';
import { announce } from '../ui/toasts.ts';
import { zoomPicture } from './camera.ts';
import { goTo, pause, play, playRange, setSpeed, SPEEDS, step } from './transport.ts';

const FOLLOW_ZOOM = 2.5;

const jump = () => usePreferences.getState().jump;

function predictedBoutAtPlayhead() {
  const prediction = currentPrediction();
  return prediction && intervalAt(predictedBouts(prediction), usePlayback.getState().frame);
}

function changeSpeed(by: number): void {
  setSpeed(SPEEDS[SPEEDS.indexOf(usePlayback.getState().speed) + by] ?? usePlayback.getState().speed);
}

/** As in video editors: each press doubles the speed, and with the stop key held it steps one frame. */
function shuttle(direction: 1 | -1): void {
  if (isHeld('stop')) return step(direction);
  const { playing, speed, direction: going } = usePlayback.getState();
  setSpeed(playing && going === direction ? (SPEEDS.findLast((faster) => faster <= 2 * speed) ?? speed) : 1);
  play(direction);
}

function stop(): void {
  pause();
  setSpeed(1);
}

function toggleLoop(): void {
  if (usePlayback.getState().loop) return usePlayback.setState({ loop: undefined });
  const selected = selectedRange();
  const range = selected ?? runAtPlayhead() ?? predictedBoutAtPlayhead();
  if (!range) return announce('Select some frames, or put the playhead in a bout, to loop them.');
  // Else a selection that runs to the playhead would grow and shrink as it loops.
  useView.setState(({ selection }) => ({
    selection: selection && { head: usePlayback.getState().frame, ...selection },
  }));
  playRange(withLeadIn(range), true);
}

function playOnce(range: ReturnType<typeof selectedRange>, missing: string): void {
  if (range) playRange(range, false);
  else announce(missing);
}

function toggleFollow(): void {
  const follow = !isFollowing();
  usePreferences.setState({ follow });
  useView.setState(({ zoom }) => ({ zoom: follow ? (zoom > 1 ? zoom : FOLLOW_ZOOM) : 1 }));
}

const isFollowing = () => usePreferences.getState().follow && useView.getState().zoom > 1;

function savePicture(): void {
  const name = `${baseName(useRecording.getState().id ?? '')}_frame${usePlayback.getState().frame}.png`;
  document.querySelector<HTMLCanvasElement>('#stage')?.toBlob((image) => image && download(name, image));
}

/** The screens that show the player. */
const screen = ['label', 'discover'] as const;
/** The Pose screen has the playhead and the zoom too, but no selection. */
const ALSO_ON_POSE = /^(play|(step|jump)-\w+|(first|last)-frame|picture-\w+)$/;

const screensFor = (id: string): Command['screen'] => (ALSO_ON_POSE.test(id) ? [...screen, 'pose'] : screen);

function overlay(id: string, name: string, key: Switch, keys: string[], editorKeys?: string[]): Command {
  const checked = () => usePreferences.getState()[key];
  return {
    id,
    name,
    group: 'View',
    screen,
    words: 'show hide toggle overlay',
    keys,
    editorKeys,
    checked,
    run: () => flip(key),
  };
}

/** For what only some pose files hold. */
function extraOverlay(id: string, name: string, key: Switch, has: (pose: Pose) => unknown): Command {
  const isThere = () => {
    const { pose } = useRecording.getState();
    return Boolean(pose && has(pose));
  };
  return {
    ...overlay(id, name, key, []),
    checked: () => isThere() && usePreferences.getState()[key],
    blocked: () => (isThere() ? undefined : 'The pose file of this recording does not have that.'),
  };
}

export const OVERLAY_COMMANDS: Command[] = [
  overlay('pose', 'Pose', 'showPose', ['p']),
  overlay('track', 'Track', 'showTrack', ['t']),
  overlay('landmarks', 'Landmarks', 'showLandmarks', ['l'], ['Shift+l']),
  overlay('names', "Animals' full names", 'showNames', ['Mod+i']),
  overlay('closest', 'Closest animal', 'showClosest', ['?']),
  overlay('predictions', 'Predictions', 'showPredictions', ['Shift+p']),
  extraOverlay('segmentation', 'Segmentation', 'showOutlines', (pose) => pose.hasSegmentation),
  extraOverlay('boxes', 'Bounding boxes', 'showBoxes', (pose) => pose.animals.at(0)?.boxes),
  extraOverlay('dynamic-objects', 'Dynamic objects', 'showObjects', (pose) => pose.dynamicObjects?.length),
  extraOverlay('track-ids', 'Track numbers', 'showTrackIds', (pose) => pose.animals.at(0)?.trackIds),
  extraOverlay('scale-bar', 'Scale bar', 'showScale', (pose) => pose.cmPerPixel),
];

const playback = (command: Omit<Command, 'group'>): Command => ({
  group: 'Playback',
  screen: screensFor(command.id),
  ...command,
});
const view = (command: Omit<Command, 'group'>): Command => ({
  group: 'View',
  screen: screensFor(command.id),
  ...command,
});

export const playerCommands: Command[] = [
  playback({
    id: 'play',
    name: 'Play or pause',
    keys: ['Space'],
    run: () => (usePlayback.getState().playing ? pause() : play()),
  }),
  playback({ id: 'step-forward', name: 'Next frame', keys: ['ArrowRight'], repeats: true, run: () => step(1) }),
  playback({ id: 'step-back', name: 'Previous frame', keys: ['ArrowLeft'], repeats: true, run: () => step(-1) }),
  playback({ id: 'jump-forward', name: 'Jump forward', keys: ['ArrowUp'], repeats: true, run: () => step(jump()) }),
  playback({ id: 'jump-back', name: 'Jump back', keys: ['ArrowDown'], repeats: true, run: () => step(-jump()) }),
  playback({ id: 'first-frame', name: 'First frame', keys: ['0', 'Home'], run: () => goTo(0) }),
  playback({ id: 'last-frame', name: 'Last frame', keys: ['$', 'End'], run: () => goTo(Number.MAX_SAFE_INTEGER) }),
  playback({
    id: 'shuttle-back',
    name: 'Play backward; again for faster',
    words: 'reverse rewind',
    keys: ['j'],
    run: () => shuttle(-1),
  }),
  playback({ id: 'stop', name: 'Stop, and return to normal speed', keys: ['k'], run: stop }),
  playback({ id: 'shuttle-forward', name: 'Play forward; again for faster', editorKeys: ['l'], run: () => shuttle(1) }),
  playback({ id: 'faster', name: 'Faster', words: 'speed', keys: ['>'], run: () => changeSpeed(1) }),
  playback({ id: 'slower', name: 'Slower', words: 'speed', keys: ['<'], run: () => changeSpeed(-1) }),
  playback({
    id: 'loop',
    name: 'Loop the selection or bout',
    words: 'repeat',
    keys: ['/'],
    checked: () => Boolean(usePlayback.getState().loop),
    run: toggleLoop,
  }),
  playback({
    id: 'play-bout',
    name: 'Play this labeled bout',
    keys: ['Shift+Space'],
    run: () => playOnce(runAtPlayhead(), 'The playhead is not in a labeled bout.'),
  }),
  playback({
    id: 'play-predicted',
    name: 'Play this predicted bout',
    keys: ['Alt+Space'],
    run: () => playOnce(predictedBoutAtPlayhead(), 'The playhead is not in a predicted bout.'),
  }),
  ...OVERLAY_COMMANDS,
  view({
    id: 'follow',
    name: 'Follow the subject',
    words: 'zoom center',
    keys: ['f'],
    blocked: () => (useRecording.getState().pose ? undefined : 'There is no pose to follow.'),
    checked: isFollowing,
    run: toggleFollow,
  }),
  view({ id: 'picture-in', name: 'Zoom into the picture', keys: ['e'], repeats: true, run: () => zoomPicture(1.25) }),
  view({
    id: 'picture-out',
    name: 'Zoom out of the picture',
    keys: ['Shift+e'],
    repeats: true,
    run: () => zoomPicture(0.8),
  }),
  view({
    id: 'save-picture',
    name: 'Save this frame as a PNG',
    words: 'screenshot',
    keys: ['Mod+e'],
    run: savePicture,
  }),
];
