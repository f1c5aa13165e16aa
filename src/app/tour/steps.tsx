import type { ReactNode } from 'react';
import { BEHAVIOR_COMMAND, commandById, keysOf } from '../commands/bindings.ts';
import { printedKey } from '../commands/CommandButton.tsx';
import { useLive } from '../ui/live.ts';

export interface Step {
  title: string;
  /** Selects the controls that the step is about. */
  target: string;
  text: ReactNode;
}

/** A command's key as it is bound now, or its name if it has none. Unlike a button's key, it is read aloud. */
function Press({ command }: { command: string }) {
  const key = useLive(() => keysOf(command).at(0));
  return key ? <kbd>{printedKey(key)}</kbd> : `“${commandById(command).name}”`;
}

const WATCH: Step = {
  title: 'Find a bout',
  target: '.transport',
  text: (
    <>
      <Press command="play" /> plays and pauses. <Press command="step-back" /> and <Press command="step-forward" /> move
      by one frame, and <Press command="next-recording" /> opens the next recording.
    </>
  ),
};

const choosing = (hasBehaviors: boolean): Step => ({
  title: 'Say what, and who',
  target: '.behaviors',
  text: (
    <>
      {hasBehaviors ? 'Choose a behavior on the right, or add your own.' : 'Name a behavior on the right.'} Then click
      an animal in the picture, or press <Press command="next-animal" />.
    </>
  ),
});

const labeling = (behavior: string | undefined): Step => ({
  title: 'Label it',
  target: '.hint-bar',
  text: (
    <>
      Press <Press command="mark-present" /> on its first frame. On its last, press <Press command="mark-present" /> for
      the behavior, or <Press command="mark-absent" /> for not.{' '}
      {behavior !== undefined && keysOf(BEHAVIOR_COMMAND + behavior).length > 0 && (
        <>
          Or hold <Press command={BEHAVIOR_COMMAND + behavior} /> while it plays.
        </>
      )}
    </>
  ),
});

const CORRECT: Step = {
  title: 'Change your mind',
  target: '.timeline',
  text: (
    <>
      Labels appear below. Drag a bout’s edge to move it, and scroll to zoom. <Press command="undo" /> undoes. Every
      edit is stored as you go.
    </>
  ),
};

const LEARN: Step = {
  title: 'Let a model learn',
  target: '.train-panel',
  text: (
    <>
      After a few bouts of each kind, <Press command="train" /> trains. <Press command="next-predicted" /> goes to a
      predicted bout; <Press command="accept" /> accepts it and <Press command="reject" /> rejects it.
    </>
  ),
};

const THE_REST: Step = {
  title: 'Find the rest',
  target: '.top-bar > [aria-label="Find a command"], .top-bar > [aria-label="Keys and help"]',
  text: (
    <>
      <Press command="palette" /> finds any command. <Press command="help" /> lists the keys, and has the appearance,
      the “Labeling only” view and this tour.
    </>
  ),
};

export function stepsFor({ behavior, canTrain }: { behavior?: string; canTrain: boolean }): Step[] {
  return [WATCH, choosing(behavior !== undefined), labeling(behavior), CORRECT, ...(canTrain ? [LEARN] : []), THE_REST];
}
