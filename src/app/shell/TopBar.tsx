import { ChevronDown, Command, Download, Ellipsis, Keyboard, Redo2, Undo2 } from 'lucide-react';
import { commandById } from '../commands/bindings.ts';
import { runCommand } from '../commands/command.ts';
import { CommandButton, commandEntry } from '../commands/CommandButton.tsx';
import { TabProgress } from '../pose/TabProgress.tsx';
import { SaveStatus } from '../saving/SaveStatus.tsx';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { SCREEN_NAMES, SCREENS, useView } from '../state/view.ts';
import { Menu } from '../ui/Menu.tsx';

const PROJECT_MENU = [
  'open',
  'rescan',
  'setup',
  'team',
  'labeling-only',
  'import-labels',
  'merge-project',
  'export-as',
  'export-all',
  'export-poses',
  'archives',
  'unremove',
  'reset-sample',
  'close',
];

// A tick would indent its entry alone, and the bar says when "Labeling only" is on.
const projectEntries = () =>
  PROJECT_MENU.map(commandEntry)
    .filter(({ disabled, checked }) => !disabled && !checked)
    .map((entry) => ({ ...entry, checked: undefined }));

function Screens() {
  const current = useView((state) => state.screen);
  return (
    <nav className="tabs screens" aria-label="Screens">
      {SCREENS.map((screen) => (
        <button
          key={screen}
          aria-current={screen === current && 'page'}
          onClick={() => runCommand(commandById(`screen-${screen}`))}
        >
          {SCREEN_NAMES[screen]}
          {screen === 'pose' && <TabProgress />}
        </button>
      ))}
    </nav>
  );
}

function LabelingOnly() {
  return (
    <div className="labeling-only row">
      <span className="muted">Labeling only</span>
      <CommandButton
        command="labeling-only"
        aria-pressed={undefined}
        title="Bring back the other screens and the model"
      >
        Show everything
      </CommandButton>
    </div>
  );
}

export function TopBar() {
  const session = useProject((state) => state.session);
  const labelingOnly = usePreferences((state) => state.labelingOnly);
  return (
    <header className="top-bar">
      <img src="icon.svg" alt="Boutline" width={22} height={22} />
      <div className="project-name">
        <Menu label={session?.name ?? ''} labeled icon={<ChevronDown size={14} />} entries={projectEntries} />
      </div>
      {session?.isSample && (
        <span
          className="tag"
          title="The mice, poses and labels are simulated. The project is kept in this browser, not in a folder."
        >
          Simulated
        </span>
      )}
      {labelingOnly || session?.annotator ? <LabelingOnly /> : <Screens />}
      <span className="grow" />
      <SaveStatus />
      <CommandButton command="undo" look="quiet" icon={<Undo2 size={15} />} />
      <CommandButton command="redo" look="quiet" icon={<Redo2 size={15} />} />
      <CommandButton command="palette" look="quiet" icon={<Command size={15} />} />
      <CommandButton command="help" look="quiet" icon={<Keyboard size={16} />} />
      <CommandButton command="export" icon={<Download size={14} />}>
        Export labels
      </CommandButton>
      <CommandButton command="export-as" icon={<Ellipsis size={15} />} />
    </header>
  );
}
