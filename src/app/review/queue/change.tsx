import type { Behavior } from '../../../core/labels/behavior.ts';
import { Key } from '../../commands/CommandButton.tsx';
import { BEHAVIOR_COMMAND } from '../../commands/bindings.ts';
import { isMutual } from '../../social/mutual.ts';
import { closeDialog, showDialog } from '../../state/dialogs.ts';
import { useProject } from '../../state/project.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { theme } from '../../ui/theme.ts';
import { announce } from '../../ui/toasts.ts';
import type { Decision, Entry } from './store.ts';
import { subjectAs } from './verdicts.ts';

export const useBehaviorColor = (name: string | undefined): string =>
  useProject(({ behaviors }) => behaviors.find((behavior) => behavior.name === name)?.color) ?? theme.muted;

export const otherBehaviors = (entry: Entry, all: readonly Behavior[]): Behavior[] =>
  all.filter((behavior) => behavior.name !== entry.behavior && subjectAs(entry, behavior));

/** What a behavior's key says of a bout. Its own behavior's key accepts it. */
export function decisionFor(entry: Entry, behavior: Behavior): Decision | undefined {
  if (behavior.name === entry.behavior) return { kind: 'accepted' };
  if (subjectAs(entry, behavior)) return { kind: 'changed', to: behavior };
  const kind =
    behavior.kind === 'point' ? 'a point event' : `about ${behavior.subject === 'pair' ? 'a pair' : 'one animal'}`;
  const reason =
    isMutual(entry.behavior) && behavior.kind === 'state'
      ? 'needs an agent, and this bout has none'
      : `is ${kind}, and this bout is not`;
  announce(`${behavior.name} ${reason}. Label it on the Label screen.`);
  return undefined;
}

export function BehaviorButton({ behavior, ...rest }: { behavior: Behavior; onClick(): void; autoFocus?: boolean }) {
  return (
    <Button look="quiet" icon={<span className="swatch" style={{ background: behavior.color }} />} {...rest}>
      <span className="clipped">{behavior.name}</span>
      <Key of={BEHAVIOR_COMMAND + behavior.name} />
    </Button>
  );
}

export function askForBehavior(entry: Entry, choose: (behavior: Behavior) => void): void {
  const others = otherBehaviors(entry, useProject.getState().behaviors);
  if (others.length === 0) return announce('There is no other behavior that this bout could be.');
  const pick = (behavior: Behavior | undefined) => {
    if (!behavior) return;
    closeDialog();
    choose(behavior);
  };
  showDialog(
    <Dialog title={`Not ${entry.behavior}, but`}>
      <div
        className="behavior-choices"
        onKeyDown={({ key, target }) => {
          const sibling = key === 'ArrowDown' ? 'nextElementSibling' : key === 'ArrowUp' && 'previousElementSibling';
          if (sibling) ((target as HTMLElement)[sibling] as HTMLElement | null)?.focus();
          else pick(others.find((behavior) => behavior.key === key));
        }}
      >
        {others.map((behavior, i) => (
          <BehaviorButton key={behavior.name} behavior={behavior} autoFocus={i === 0} onClick={() => pick(behavior)} />
        ))}
      </div>
    </Dialog>,
  );
}
