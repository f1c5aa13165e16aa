import { Crosshair, FastForward, Layers, Repeat, SlidersHorizontal } from 'lucide-react';
import { useRef } from 'react';
import { CommandButton, commandEntry } from '../commands/CommandButton.tsx';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { formatTime } from '../ui/format.ts';
import { changeDetector, useDrawing } from '../ui/live.ts';
import { Flyout, Menu } from '../ui/Menu.tsx';
import { PlayButtons } from './PlayButtons.tsx';
import { OVERLAY_COMMANDS } from './commands.ts';
import { goTo, setSpeed, SPEEDS } from './transport.ts';

function frameReadout(input: HTMLInputElement) {
  const hasChanged = changeDetector();
  return {
    draw() {
      const { frame } = usePlayback.getState();
      const isTyping = document.activeElement === input && input.value !== input.dataset.shown;
      if (hasChanged(frame) && !isTyping) input.value = input.dataset.shown = String(frame);
    },
  };
}

function timeReadout(element: HTMLElement) {
  return {
    draw() {
      const { recording } = useRecording.getState();
      const text = formatTime(recording ? usePlayback.getState().frame / recording.fps : 0);
      if (element.textContent !== text) element.textContent = text;
    },
  };
}

function Position() {
  const input = useRef<HTMLInputElement>(null);
  const time = useRef<HTMLSpanElement>(null);
  const last = useRecording((state) => Math.max(0, (state.recording?.frames ?? 1) - 1));
  useDrawing(input, frameReadout);
  useDrawing(time, timeReadout);
  return (
    <div className="row digits">
      <input
        ref={input}
        className="frame-input"
        type="number"
        aria-label="Frame"
        title="Type a frame and press Enter"
        min={0}
        max={last}
        onFocus={({ target }) => target.select()}
        onBlur={({ target }) => (target.value = target.dataset.shown = String(usePlayback.getState().frame))}
        onKeyDown={(event) => {
          const { key, currentTarget } = event;
          if (key !== 'Enter' && key !== 'Escape') return;
          // The browser's own handling of the key would lay the page out again while the picture is awaited.
          event.preventDefault();
          if (key === 'Enter') goTo(currentTarget.valueAsNumber);
          currentTarget.blur();
        }}
      />
      <span className="muted">/ {last}</span>
      <span ref={time} className="time" />
    </div>
  );
}

function PictureSettings() {
  const { brightness, contrast, jump } = usePreferences();
  const slider = (key: 'brightness' | 'contrast', value: number) => (
    <input
      type="range"
      min={0.4}
      max={3}
      step={0.05}
      value={value}
      onChange={({ target }) => usePreferences.setState({ [key]: target.valueAsNumber })}
    />
  );
  return (
    <>
      <Field label="Brightness">{slider('brightness', brightness)}</Field>
      <Field label="Contrast">{slider('contrast', contrast)}</Field>
      <Button onClick={() => usePreferences.setState({ brightness: 1, contrast: 1 })}>Reset the picture</Button>
      <Field label="Frames per jump" hint="For the up and down keys.">
        <NumberInput min={1} value={jump} onChange={(frames) => usePreferences.setState({ jump: frames })} />
      </Field>
    </>
  );
}

export function TransportBar() {
  const speed = usePlayback((state) => state.speed);
  const backward = usePlayback((state) => state.playing && state.direction < 0);
  return (
    <div className="transport">
      <PlayButtons />
      <Position />
      <span className="grow" />
      <select aria-label="Speed" title="Speed" value={speed} onChange={({ target }) => setSpeed(Number(target.value))}>
        {SPEEDS.map((option) => (
          <option key={option} value={option}>
            {backward && '−'}
            {option}×
          </option>
        ))}
      </select>
      <CommandButton command="loop" look="quiet" icon={<Repeat size={15} />} />
      <CommandButton command="skip-still" look="quiet" icon={<FastForward size={15} />} />
      <CommandButton command="follow" look="quiet" icon={<Crosshair size={15} />} />
      <Menu
        label="Overlays"
        icon={<Layers size={15} />}
        entries={() => OVERLAY_COMMANDS.map(({ id }) => commandEntry(id))}
      />
      <Flyout label="Picture and steps" icon={<SlidersHorizontal size={15} />}>
        <PictureSettings />
      </Flyout>
    </div>
  );
}
