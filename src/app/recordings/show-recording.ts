import { sameJson } from '../../core/collections.ts';
import { isCancellation, messageOf } from '../../core/errors.ts';
import { sameCorrections } from '../../core/labels/corrections.ts';
import { type Labels, listTracks, NO_LABELS } from '../../core/labels/labels.ts';
import { recorrectJoined } from '../../core/pairs/mutual-predictions.ts';
import { mutualNames, shownTracks } from '../../core/pairs/mutual.ts';
import { correctPose } from '../../core/pose/correct.ts';
import { runsOf } from '../../core/tracks/interval.ts';
import { animalSubject, animalsOf } from '../../core/tracks/subject.ts';
import type { RecordingFacts } from '../../formats/boutline/facts.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import { fileProblem } from '../../project/facts.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { type PoseSetup, poseSetupOf, withSetup } from '../../project/setup/pose-setup.ts';
import { timingOf } from '../../project/timing.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { pause, seek } from '../player/transport.ts';
import { lastPlace, savePlace } from '../session/places.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession, type Session, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { resetWindow } from '../timeline/window.ts';
import { reportError } from '../ui/toasts.ts';
import { openVideo, type VideoFrames } from '../video/video-frames.ts';
import { factsQuery } from './facts.ts';

type Media = Pick<OpenRecording, 'files' | 'facts' | 'video' | 'filePose'>;

/** Holding a key down asks for recordings faster than they load; only the last one asked for is read. */
let loading: Promise<void> = Promise.resolve();
let visit = 0;
/** The scale, landmarks and skeleton that the pose on screen has. */
let shownSetup: PoseSetup = {};
/** The behaviors that the tracks on screen take to be mutual. */
let shownMutual = '';

/** Resolves once the recording is on screen, or once another was asked for. Never rejects. */
export function showRecording(id: string, again = false): Promise<void> {
  if (useRecording.getState().id === id && !again) return loading;
  const session = currentSession();
  leaveRecording();
  useRecording.setState({ id });
  const thisVisit = visit;
  loading = loading.then(() => load(session, id, () => thisVisit === visit)).catch(reportError);
  return loading;
}

export function leaveRecording(): void {
  endOpenBouts();
  pause();
  savePlace(currentSession().key);
  visit++;
  useRecording.getState().recording?.video?.close();
  useRecording.setState(useRecording.getInitialState(), true);
  usePlayback.setState({ frame: 0, loop: undefined });
  useView.setState({ selection: undefined, zoom: 1, center: undefined });
}

/** The picture of `firstFrame` is decoded while the poses are still being read. */
async function readMedia({ ref, reader }: Session, files: RecordingFiles, firstFrame: number): Promise<Media> {
  const facts: RecordingFacts = {};
  const orProblem = (key: 'videoProblem' | 'poseProblem', path: string) => (error: unknown) => {
    if (!isCancellation(error)) facts[key] = fileProblem(path, error);
    return undefined;
  };
  const decodeFirst = (video: VideoFrames) => {
    // With the least budget, its neighbors wait until the recording is on screen.
    video.want(Math.max(0, Math.min(video.info.frames - 1, firstFrame)), 0, 1);
    return video;
  };
  const { video: videoPath, pose: posePath } = files;
  const [video, read] = await Promise.all([
    videoPath === undefined
      ? undefined
      : openVideo(ref, videoPath).then(decodeFirst).catch(orProblem('videoProblem', videoPath)),
    posePath === undefined
      ? undefined
      : reader.call((api) => api.pose(ref, { ...files, pose: posePath })).catch(orProblem('poseProblem', posePath)),
  ]);
  return { files, facts: { ...facts, video: video?.info, pose: read?.facts }, video, filePose: read?.pose };
}

function placed(media: Media, settings: Settings): OpenRecording {
  const { scale = [1, 1], shift = [0, 0] } = media.video ? settingsOf(settings, media.files.id) : {};
  return { ...media, ...timingOf(media.files.id, media.facts, settings), scale, shift };
}

async function load(session: Session, id: string, isWanted: () => boolean): Promise<void> {
  const files = useProject.getState().index.recordings.find((recording) => recording.id === id);
  if (!files || !isWanted()) return;
  const position = lastPlace(session.key).positions.find((other) => other.id === id);
  const { offset = 0 } = settingsOf(useProject.getState().index.settings, id);
  // Has the label files parsed meanwhile. Loading them, below, reports whatever is wrong with them.
  session.disk.history(id).catch(() => undefined);
  const media = await readMedia(session, files, (position?.frame ?? 0) + offset);
  let labelProblem: string | undefined;
  if (isWanted()) {
    queryClient.setQueryData(factsQuery(files).queryKey, media.facts);
    session.labels.trim();
    await session.labels.load(id).catch((error: unknown) => (labelProblem = messageOf(error)));
  }
  if (!isWanted()) return media.video?.close();

  const recording = placed(media, useProject.getState().index.settings);
  shownSetup = poseSetupOf(useProject.getState().index.settings, id);
  shownMutual = JSON.stringify(mutualNames(useProject.getState().index.settings.behaviors));
  useRecording.setState({ recording, labelProblem });
  showLabels(id, session.labels.get(id) ?? NO_LABELS, true);
  const animals = useRecording.getState().animals.length;
  useView.setState({ animal: 0, target: 1 });
  choose({ subject: animalSubject(position && position.animal < animals ? position.animal : 0) });
  seek(position?.frame ?? 0);
  resetWindow();
  reloadPredictions().catch(reportError);
}

let latestReload = 0;

/** Reads the saved predictions of the recording on screen. */
export async function reloadPredictions(): Promise<void> {
  const { reader, ref } = currentSession();
  const { id, labels, predictions: before } = useRecording.getState();
  if (id === undefined) return;
  const [thisVisit, thisReload] = [visit, ++latestReload];
  const { index } = useProject.getState();
  const read = await reader.call((api) => api.predictions(ref, index, id));
  const now = useRecording.getState();
  if (thisVisit !== visit || thisReload !== latestReload) return;
  // Predictions that arrived meanwhile come from a model that has just run, and are newer.
  if (now.predictions !== before && sameCorrections(now.labels.corrections, labels.corrections)) return;
  useRecording.setState({
    predictions: recorrectJoined(read, labels.corrections, now.labels.corrections, index.settings.behaviors),
  });
}

/** Puts a recording's labels on screen, if it is the one there, with all that follows from its identity swaps. */
export function showLabels(id: string, labels: Labels, first = false): void {
  const before = useRecording.getState();
  if (before.id !== id || !before.recording) return;
  const { filePose } = before.recording;
  const { behaviors } = useProject.getState().index.settings;
  const tracks = shownTracks(labels, behaviors);
  const labeled = listTracks(tracks).reduce((most, { subject }) => Math.max(most, ...animalsOf(subject)), 0);
  const count = Math.min(1000, Math.max(filePose?.animals.length ?? 0, labeled + 1));
  const animals =
    count === before.animals.length
      ? before.animals
      : Array.from({ length: count }, (_, animal) => filePose?.animals[animal]?.name ?? String(animal));
  if (!first && sameCorrections(before.labels.corrections, labels.corrections)) {
    return useRecording.setState({ labels, tracks, animals });
  }
  const pose = filePose && withSetup(correctPose(filePose, labels.corrections), shownSetup);
  const gaps = pose?.animals.map(({ present }) => runsOf(present, 0)) ?? [];
  const predictions = recorrectJoined(before.predictions, before.labels.corrections, labels.corrections, behaviors);
  useRecording.setState({ labels, tracks, animals, pose, gaps, predictions });
}

const sameFiles = (a: RecordingFiles, b: RecordingFiles) =>
  a.video === b.video && a.pose === b.pose && a.poseVideo === b.poseVideo;

function showSetup({ filePose }: OpenRecording, setup: PoseSetup): void {
  if (!filePose || sameJson(setup, shownSetup)) return;
  shownSetup = setup;
  useRecording.setState(({ pose = filePose }) => ({ pose: withSetup({ ...filePose, animals: pose.animals }, setup) }));
}

/** A behavior that becomes mutual, or stops being so, is read in another way. */
function followMutual({ behaviors }: Settings): void {
  const { id, labels } = useRecording.getState();
  const before = shownMutual;
  shownMutual = JSON.stringify(mutualNames(behaviors));
  if (id === undefined || shownMutual === before) return;
  showLabels(id, labels);
  reloadPredictions().catch(reportError);
}

/** Follows a change of the project's index: a new offset or rate, another pose file, or a removal. */
export function syncRecording(): void {
  const { id, recording } = useRecording.getState();
  const { recordings, settings } = useProject.getState().index;
  const files = recordings.find((other) => other.id === id);
  if (!files) {
    if (recordings.length > 0) void showRecording(recordings[0].id);
    else leaveRecording();
  } else if (recording && !sameFiles(files, recording.files)) {
    void showRecording(files.id, true);
  } else if (recording) {
    previewSettings(settings);
    followMutual(settings);
  }
}

/** Shows the recording as it would be with these settings, without saving them. */
export function previewSettings(settings: Settings): void {
  const { recording } = useRecording.getState();
  if (!recording) return;
  showSetup(recording, poseSetupOf(settings, recording.files.id));
  const next = placed(recording, settings);
  const key = ({ frames, fps, fpsAssumed, offset, scale, shift }: OpenRecording) =>
    [frames, fps, fpsAssumed, offset, scale, shift].join();
  if (key(next) === key(recording)) return;
  useRecording.setState({ recording: next });
  seek(usePlayback.getState().frame);
  if (next.frames !== recording.frames) resetWindow();
}
