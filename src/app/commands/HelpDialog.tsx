import { changeBehavior } from '../behaviors/actions.ts';
import { ViewChoices } from '../shell/ViewChoices.tsx';
import { type KeyPreset, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { announce, reportError } from '../ui/toasts.ts';
import { allCommands, BEHAVIOR_COMMAND, commandForKey, keysOf, remap } from './bindings.ts';
import { type Command, COMMAND_GROUPS, screensOf } from './command.ts';
import { printedKey } from './CommandButton.tsx';
import { KeyInput } from './KeyInput.tsx';

const POINTER = [
  ['Click an animal', 'make it the subject; with Shift, the target'],
  ['Wheel or drag on the picture', 'zoom or pan; a double click fits it again'],
  ['Click or drag on the ruler', 'move the playhead'],
  ['Drag in a lane', 'select frames; a double click selects a bout'],
  ["Drag a bout's edge", 'move it, while the video follows'],
  ['Wheel on the timeline', 'zoom about the pointer; with Shift, scroll'],
];

function giveKey(command: Command, key: string | undefined): void {
  const holder =
    key === undefined
      ? undefined
      : screensOf(command)
          .map((screen) => commandForKey(key, screen))
          .find(Boolean);
  const behavior = useProject.getState().behaviors.find(({ name }) => BEHAVIOR_COMMAND + name === command.id);
  if (key && holder && holder !== command) {
    const isKept = !behavior && holder.id.startsWith(BEHAVIOR_COMMAND);
    announce(`${printedKey(key)} ${isKept ? 'belongs to' : 'was taken from'} “${holder.name}”.`);
    if (isKept) return;
  }
  if (behavior) changeBehavior(behavior, { ...behavior, key }).catch(reportError);
  else remap(command.id, key);
}

export function HelpDialog() {
  const { keyPreset, keys } = usePreferences();
  useProject((state) => state.behaviors);
  const groups = COMMAND_GROUPS.filter((group) => allCommands().some((command) => command.group === group));
  return (
    <Dialog title="Keys and help" wide>
      <ViewChoices />
      <div className="row">
        <label className="row">
          Preset
          <select
            value={keyPreset}
            onChange={({ target }) => usePreferences.setState({ keyPreset: target.value as KeyPreset })}
          >
            <option value="jabs">JABS</option>
            <option value="editor">Editor</option>
          </select>
        </label>
        <span className="muted grow">
          {keyPreset === 'jabs'
            ? 'L shows landmarks, as in JABS.'
            : 'J, K and L shuttle, so landmarks move to Shift+L.'}{' '}
          Click a key to change it; Backspace removes it.
        </span>
        <Button
          blocked={Object.keys(keys).length === 0 ? 'You have changed no key.' : undefined}
          onClick={() => usePreferences.setState({ keys: {} })}
        >
          Reset keys
        </Button>
      </div>
      <div className="help-columns">
        {groups.map((group) => (
          <section key={group}>
            <h3 className="section-title">{group}</h3>
            {allCommands()
              .filter((command) => command.group === group)
              .map((command) => (
                <div key={command.id} className="row">
                  <span className="grow">{command.name}</span>
                  <KeyInput
                    aria-label={`Key for ${command.name}: ${keysOf(command.id).map(printedKey).join(' or ') || 'none'}`}
                    keys={keysOf(command.id)}
                    onChange={(key) => giveKey(command, key)}
                  />
                </div>
              ))}
          </section>
        ))}
        <section>
          <h3 className="section-title">Pointer</h3>
          {POINTER.map(([gesture, effect]) => (
            <p key={gesture}>
              {gesture}: <span className="muted">{effect}</span>
            </p>
          ))}
        </section>
      </div>
    </Dialog>
  );
}
