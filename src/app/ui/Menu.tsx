import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Dialog, DialogTrigger, Menu as AriaMenu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';

export interface MenuEntry {
  name: string;
  run(): void;
  hidden?: boolean;
  disabled?: boolean;
  checked?: boolean;
  /** Shown at the right, such as a key. */
  detail?: ReactNode;
}

interface TriggerProps {
  label: string;
  icon: ReactNode;
  /** Shows the label beside the icon. */
  labeled?: boolean;
}

function Trigger({ label, icon, labeled }: TriggerProps) {
  return (
    <Button className={labeled ? 'button quiet' : 'button quiet icon'} aria-label={label}>
      {icon}
      {labeled && <span className="clipped">{label}</span>}
    </Button>
  );
}

/** `entries` is called when the menu opens, so they are always current. */
export function Menu({ entries, ...trigger }: TriggerProps & { entries: () => MenuEntry[] }) {
  return (
    <MenuTrigger>
      <Trigger {...trigger} />
      <Popover className="popover" placement="bottom end">
        <Entries entries={entries} />
      </Popover>
    </MenuTrigger>
  );
}

function Entries({ entries }: { entries: () => MenuEntry[] }) {
  return (
    <AriaMenu className="menu">
      {entries()
        .filter(({ hidden }) => !hidden)
        .map(({ name, run, disabled, checked, detail }) => (
          <MenuItem key={name} className="menu-item" textValue={name} isDisabled={disabled} onAction={run}>
            {checked !== undefined && <span className="tick">{checked && <Check size={14} aria-label="on" />}</span>}
            <span className="grow">{name}</span>
            {detail}
          </MenuItem>
        ))}
    </AriaMenu>
  );
}

/** A button that opens a small panel of controls. */
export function Flyout({ children, ...trigger }: TriggerProps & { children: ReactNode }) {
  return (
    <DialogTrigger>
      <Trigger {...trigger} />
      <Popover className="popover" placement="top end">
        <Dialog className="flyout" aria-label={trigger.label}>
          {children}
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
