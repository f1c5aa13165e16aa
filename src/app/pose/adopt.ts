import { settingsOf, withRecordingSettings } from '../../formats/boutline/settings.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { changeSettings, rescanFolder } from '../session/project-lists.ts';
import { changeSetup } from '../setup/changes.ts';
import { useDialog } from '../state/dialogs.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { currentSession, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';

const WAIT_MS = 250;

export const filesOf = (id: string): RecordingFiles | undefined =>
  useProject.getState().index.recordings.find((files) => files.id === id);

/** Whether the recording's poses are moved, scaled or offset to fit its video. New ones fit it as they are. */
export function isAligned(id: string): boolean {
  const { offset = 0, scale = [1, 1], shift = [0, 0] } = settingsOf(useProject.getState().index.settings, id);
  return [offset, ...shift].some((value) => value !== 0) || scale.some((value) => value !== 1);
}

export function showQualityLane(): void {
  usePreferences.setState(({ signalLanes }) => ({ signalLanes: [...new Set([...signalLanes, 'confidence'])] }));
}

/** New poses open their recording again, which would end a bout that is half labeled. */
function isMidLabel(id: string): boolean {
  const { screen, selection, openBouts } = useView.getState();
  const isBusy = selection ?? useDialog.getState().dialog ?? (openBouts.length > 0 || usePlayback.getState().playing);
  return screen === 'label' && useRecording.getState().id === id && Boolean(isBusy);
}

async function adopt(id: string, pose: string, signal: AbortSignal): Promise<void> {
  while (isMidLabel(id)) await new Promise((resolve) => setTimeout(resolve, WAIT_MS));
  signal.throwIfAborted();
  const isRewritten = filesOf(id)?.pose === pose;
  const unaligned = { offset: undefined, scale: undefined, shift: undefined };
  if (isAligned(id)) await changeSettings((settings) => withRecordingSettings(settings, id, unaligned));
  await rescanFolder();
  if (filesOf(id)?.pose !== pose)
    await changeSetup(`Gave ${id} its new poses`, { recordings: [{ id, pose, poseVideo: undefined }] });
  showQualityLane();
  if (isRewritten) {
    void queryClient.invalidateQueries({ queryKey: ['facts', { id }] });
    if (useRecording.getState().id === id) await showRecording(id, true);
  }
  if (useView.getState().screen !== 'pose') announce(`${id} has its poses now.`);
}

let last: Promise<void> = Promise.resolve();

/** Makes a pose file that was just written the recording's. Resolves at once if that has to wait for the user. */
export function adoptPoses(id: string, pose: string): Promise<void> {
  const { signal } = currentSession();
  last = last.then(() => adopt(id, pose, signal)).catch(reportError);
  return useView.getState().screen === 'label' ? Promise.resolve() : last;
}
