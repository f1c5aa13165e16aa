import { Button, type ButtonProps } from '../ui/Button.tsx';
import { useLive } from '../ui/live.ts';
import type { MenuEntry } from '../ui/Menu.tsx';
import { commandById, isHidden, keysOf } from './bindings.ts';
import { runCommand } from './command.ts';
import { keyLabel } from './keys.ts';

const isMac = /Mac|iPad/.test(navigator.userAgent);

export const printedKey = (key: string): string => keyLabel(key, isMac);

/** A command's key as it is bound now. It is not part of a button's accessible name. */
export function Key({ of }: { of: string }) {
  const key = useLive(() => keysOf(of).at(0));
  return key ? <kbd aria-hidden>{printedKey(key)}</kbd> : null;
}

/** A button for a command. With only an icon, it takes the command's name; with children, it shows its key. */
export function CommandButton({ command: id, children, ...rest }: ButtonProps & { command: string }) {
  const command = commandById(id);
  const blocked = useLive(() => command.blocked?.());
  const checked = useLive(() => command.checked?.());
  const key = useLive(() => keysOf(id).at(0));
  if (useLive(() => isHidden(id))) return null;
  return (
    <Button
      aria-label={children ? undefined : command.name}
      aria-pressed={checked}
      title={key ? `${command.name} (${printedKey(key)})` : command.name}
      blocked={blocked}
      onClick={() => runCommand(command)}
      {...rest}
    >
      {children && (
        <>
          {children}
          <Key of={id} />
        </>
      )}
    </Button>
  );
}

export function commandEntry(id: string): MenuEntry {
  const command = commandById(id);
  return {
    name: command.name,
    hidden: command.hidden,
    disabled: Boolean(command.blocked?.()),
    checked: command.checked?.(),
    detail: <Key of={id} />,
    run: () => runCommand(command),
  };
}
