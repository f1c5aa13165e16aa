import { ChevronDown } from 'lucide-react';
import { createContext, useContext, useState } from 'react';
import { makeTabStop } from '../ui/tab-stop.ts';
import {
  Autocomplete,
  Button,
  Dialog,
  DialogTrigger,
  Input,
  Menu,
  MenuItem,
  Popover,
  TextField,
} from 'react-aria-components';
import {
  isPoseSignal,
  type SignalInfo,
  signalTitle,
  type Smoothing,
  SMOOTHINGS,
  smoothingText,
  splitSmoothing,
  withSmoothing,
} from '../../core/expressions/signal-info.ts';

const MAX_SHOWN = 80;
const WINDOWS = (Object.keys(SMOOTHINGS) as Smoothing['statistic'][]).flatMap((statistic) =>
  [0.15, 0.5, 2].map((seconds): Smoothing => ({ statistic, seconds })),
);

/** Those of the recording on screen. */
export const Signals = createContext<readonly SignalInfo[]>([]);

/** In plain words, if the recording has it; else as it is written. */
export function titleOf(name: string, signals: readonly SignalInfo[]): string {
  const { base, smoothing } = splitSmoothing(name);
  const info = signals.find((signal) => signal.name === base);
  return info ? [signalTitle(info), ...(smoothing ? [smoothingText(smoothing)] : [])].join(', ') : name;
}

const originOf = (name: string) => (isPoseSignal(name) ? '' : 'JABS');

function SignalSearch({ onPick }: { onPick: (name: string) => void }) {
  const signals = useContext(Signals);
  const [typed, setTyped] = useState('');
  const words = typed.toLowerCase().split(/\s+/);
  const found = signals.filter((signal) => {
    const text = `${signalTitle(signal)} ${signal.name} ${originOf(signal.name)}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return (
    <Autocomplete inputValue={typed} onInputChange={setTyped}>
      <TextField aria-label="Search the signals" autoFocus>
        <Input placeholder="Search: speed, distance, a keypoint…" />
      </TextField>
      <Menu ref={makeTabStop} className="menu" aria-label="Signals" onAction={(name) => onPick(String(name))}>
        {found.slice(0, MAX_SHOWN).map((signal) => (
          <MenuItem key={signal.name} id={signal.name} className="menu-item" textValue={signalTitle(signal)}>
            <span className="grow">{signalTitle(signal)}</span>
            <small className="muted">{originOf(signal.name)}</small>
          </MenuItem>
        ))}
      </Menu>
      {found.length === 0 && <small className="muted">This recording has no such signal.</small>}
      {found.length > MAX_SHOWN && (
        <small className="muted">{found.length - MAX_SHOWN} more. Keep typing to find them.</small>
      )}
    </Autocomplete>
  );
}

export function SignalPicker({ name, onChange }: { name: string; onChange: (name: string) => void }) {
  const [isOpen, setOpen] = useState(false);
  const { base, smoothing } = splitSmoothing(name);
  const title = titleOf(base, useContext(Signals));
  const windows = new Map([...WINDOWS, ...(smoothing ? [smoothing] : [])].map((own) => [smoothingText(own), own]));
  const pick = (picked: string) => {
    setOpen(false);
    onChange(withSmoothing(picked, smoothing));
  };
  return (
    <>
      <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
        <Button className="button signal-button" aria-label={`Signal: ${title}`}>
          <span className="grow">{title}</span>
          <ChevronDown size={13} />
        </Button>
        <Popover className="popover" placement="bottom start">
          <Dialog className="signal-search" aria-label="Choose a signal">
            <SignalSearch onPick={pick} />
          </Dialog>
        </Popover>
      </DialogTrigger>
      {isPoseSignal(name) && (
        <select
          aria-label="Smoothing"
          value={smoothing ? smoothingText(smoothing) : ''}
          onChange={({ target }) => onChange(withSmoothing(base, windows.get(target.value)))}
        >
          <option value="">in each frame</option>
          {[...windows.keys()].map((text) => (
            <option key={text}>{text}</option>
          ))}
        </select>
      )}
    </>
  );
}
