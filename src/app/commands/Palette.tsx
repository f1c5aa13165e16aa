import { Autocomplete, Dialog, Input, Menu, MenuItem, Modal, ModalOverlay, TextField } from 'react-aria-components';
import { closeDialog } from '../state/dialogs.ts';
import { makeTabStop } from '../ui/tab-stop.ts';
import { allCommands } from './bindings.ts';
import { runCommand } from './command.ts';
import { Key } from './CommandButton.tsx';
import { worksHere } from './keyboard.ts';

function hasEveryWord(text: string, query: string): boolean {
  const words = query.toLowerCase().split(/\s+/);
  return words.every((word) => text.toLowerCase().includes(word));
}

export function Palette() {
  const commands = allCommands().filter((command) => worksHere(command) && command.id !== 'palette');
  return (
    <ModalOverlay className="scrim" isOpen isDismissable onOpenChange={closeDialog}>
      <Modal className="dialog palette">
        <Dialog aria-label="Commands">
          <Autocomplete filter={hasEveryWord}>
            <TextField aria-label="Find a command" autoFocus>
              <Input placeholder="Find a command…" />
            </TextField>
            <Menu
              ref={makeTabStop}
              className="menu"
              renderEmptyState={() => <p className="empty">No command has these words.</p>}
            >
              {commands.map((command) => (
                <MenuItem
                  key={command.id}
                  id={command.id}
                  className="menu-item"
                  textValue={`${command.name} ${command.words ?? ''}`}
                  onAction={() => {
                    closeDialog();
                    runCommand(command);
                  }}
                >
                  <span className={command.blocked?.() ? 'grow muted' : 'grow'}>{command.name}</span>
                  <Key of={command.id} />
                </MenuItem>
              ))}
            </Menu>
          </Autocomplete>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
