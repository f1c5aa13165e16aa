import { plural } from '../../core/words.ts';
import { ArchiveDialog } from '../behaviors/ArchiveDialog.tsx';
import { BehaviorDialog } from '../behaviors/BehaviorDialog.tsx';
import type { Command } from '../commands/command.ts';
import { HelpDialog } from '../commands/HelpDialog.tsx';
import { Palette } from '../commands/Palette.tsx';
import { editingBlocked } from '../labeling/current.ts';
import { pause } from '../player/transport.ts';
import { ShiftDialog } from '../recordings/LabelLength.tsx';
import { goToRecording } from '../recordings/listing.ts';
import { changeRecording, RecordingDialog } from '../recordings/RecordingDialog.tsx';
import { downloadLabels } from '../saving/export.ts';
import { HistoryDialog } from '../saving/HistoryDialog.tsx';
import { canPickFolders, openSample, pickFolder, removeSample } from '../session/opening.ts';
import { rescanFolder } from '../session/project-lists.ts';
import { closeProject } from '../session/session.ts';
import { showDialog } from '../state/dialogs.ts';
import { type Appearance, APPEARANCES, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, type Screen, SCREEN_NAMES, SCREENS, useView } from '../state/view.ts';
import { tourCommands } from '../tour/commands.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { announce, reportError } from '../ui/toasts.ts';
import { setLabelingOnly } from './labeling-only.ts';

const project = (command: Omit<Command, 'group'>): Command => ({ group: 'Project', screen: 'any', ...command });
const going = (command: Omit<Command, 'group'>): Command => ({ group: 'Going places', ...command });

const removedRecordings = () => useProject.getState().index.settings.recordings.filter(({ removed }) => removed);

async function bringBackRecordings(): Promise<void> {
  for (const { id } of removedRecordings()) await changeRecording(id, { removed: undefined }, '');
}

async function rescan(): Promise<void> {
  await rescanFolder();
  announce(`The folder holds ${plural(useProject.getState().index.recordings.length, 'recording')}.`);
}

function confirmSampleReset(): void {
  const reset = () => closeProject().then(removeSample).then(openSample).catch(reportError);
  const confirm = (
    <Button look="primary" onClick={reset}>
      Delete and start over
    </Button>
  );
  showDialog(
    <Dialog title="Start the sample over?" actions={confirm}>
      This deletes the labels and models that you added to the sample. It cannot be undone.
    </Dialog>,
  );
}

function openRecordingSettings(): void {
  const { recording } = useRecording.getState();
  pause();
  if (recording) showDialog(<RecordingDialog recording={recording} />);
}

function showScreen(screen: Screen): void {
  pause();
  useView.setState({ screen });
}

const appearanceCommand = (appearance: Appearance): Command => ({
  id: `appearance-${appearance}`,
  name: `Appearance: ${APPEARANCES[appearance].toLowerCase()}`,
  group: 'View',
  words: 'theme mode colors',
  screen: 'any',
  checked: () => usePreferences.getState().appearance === appearance,
  run: () => usePreferences.setState({ appearance }),
});

export const shellCommands: Command[] = [
  going({ id: 'next-recording', name: 'Next recording', words: 'video', keys: ['.'], run: () => goToRecording(1) }),
  going({
    id: 'previous-recording',
    name: 'Previous recording',
    words: 'video',
    keys: [','],
    run: () => goToRecording(-1),
  }),
  going({
    id: 'search',
    name: 'Search the recordings',
    words: 'find video',
    keys: ['Mod+f'],
    run: () => setTimeout(() => document.getElementById('recording-search')?.focus()),
  }),
  going({
    id: 'go-to-frame',
    name: 'Go to a frame',
    keys: ['Mod+g'],
    run: () => setTimeout(() => document.querySelector<HTMLElement>('.frame-input')?.focus()),
  }),
  ...SCREENS.map((screen, index) =>
    going({
      id: `screen-${screen}`,
      name: `${SCREEN_NAMES[screen]} screen`,
      screen: 'any',
      keys: [`Alt+${index + 1}`],
      run: () => showScreen(screen),
    }),
  ),
  project({
    id: 'palette',
    name: 'Find a command',
    words: 'palette',
    keys: ['Mod+k'],
    run: () => showDialog(<Palette />),
  }),
  project({
    id: 'help',
    name: 'Keys and help',
    words: 'shortcuts remap preset preferences',
    keys: ['h', 'Mod+u'],
    run: () => showDialog(<HelpDialog />),
  }),
  ...tourCommands,
  ...(Object.keys(APPEARANCES) as Appearance[]).map(appearanceCommand),
  {
    id: 'labeling-only',
    name: 'Labeling only',
    group: 'View',
    words: 'simple view hide leave show everything all screens',
    screen: 'any',
    checked: () => usePreferences.getState().labelingOnly,
    run: () => setLabelingOnly(!usePreferences.getState().labelingOnly),
  },
  project({ id: 'add-behavior', name: 'Add behavior', words: 'new', run: () => showDialog(<BehaviorDialog />) }),
  project({
    id: 'edit-behavior',
    name: 'Edit this behavior',
    words: 'rename color describe archive group key',
    blocked: () => (currentBehavior() ? undefined : 'Add a behavior first.'),
    run: () => showDialog(<BehaviorDialog behavior={currentBehavior()} />),
  }),
  project({ id: 'archives', name: 'Archived behaviors', words: 'restore', run: () => showDialog(<ArchiveDialog />) }),
  project({
    id: 'history',
    name: 'History of these labels',
    words: 'restore earlier version who',
    keys: ['Shift+h'],
    screen: 'label',
    blocked: editingBlocked,
    run: () => showDialog(<HistoryDialog id={useRecording.getState().id ?? ''} />),
  }),
  project({
    id: 'recording-settings',
    name: 'Settings of this recording',
    words: 'align offset scale rate fps pose file remove exclude training',
    screen: 'label',
    blocked: () => (useRecording.getState().recording ? undefined : 'Open a recording first.'),
    run: openRecordingSettings,
  }),
  project({
    id: 'shift-labels',
    name: "Shift this recording's labels",
    words: 'offset align move',
    screen: 'label',
    blocked: editingBlocked,
    run() {
      const { recording } = useRecording.getState();
      if (recording) showDialog(<ShiftDialog recording={recording} />);
    },
  }),
  project({ id: 'export', name: 'Export labels', words: 'json download', run: () => downloadLabels({}) }),
  project({
    id: 'export-all',
    name: 'Export with predicted bouts',
    words: 'json download labels',
    run: () => downloadLabels({ source: 'all' }),
  }),
  project({ id: 'rescan', name: 'Look for new files', words: 'refresh rescan', run: rescan }),
  project({
    id: 'unremove',
    name: 'Bring back removed recordings',
    blocked: () => (removedRecordings().length > 0 ? undefined : 'No recording has been removed.'),
    run: bringBackRecordings,
  }),
  project({
    id: 'open',
    name: 'Open a folder',
    keys: ['Mod+o'],
    blocked: () => (canPickFolders ? undefined : 'This browser cannot open folders. Run “boutline open FOLDER”.'),
    run: pickFolder,
  }),
  project({
    id: 'reset-sample',
    name: 'Start the sample over',
    blocked: () => (useProject.getState().session?.isSample ? undefined : 'This is not the sample project.'),
    run: confirmSampleReset,
  }),
  project({ id: 'close', name: 'Close the project', run: closeProject }),
];
