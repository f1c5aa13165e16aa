import './tour.css';
import { useEffect } from 'react';
import { Key } from '../commands/CommandButton.tsx';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useCurrentBehavior } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { stepsFor } from './steps.tsx';
import { endTour, stepTour, useTour } from './store.ts';

function ring(selector: string): () => void {
  const targets = document.querySelectorAll(selector);
  for (const target of targets) target.setAttribute('data-toured', '');
  return () => targets.forEach((target) => target.removeAttribute('data-toured'));
}

/** A card with room of its own under the recordings, so it covers nothing. It never takes the focus. */
export default function Tour() {
  const index = useTour((state) => state.step);
  const isAnnotator = useProject((state) => Boolean(state.session?.annotator));
  const labelingOnly = usePreferences((state) => state.labelingOnly);
  const steps = stepsFor({ behavior: useCurrentBehavior()?.name, canTrain: !isAnnotator && !labelingOnly });
  const step = steps.at(index);
  const target = step?.target;
  useEffect(() => void usePreferences.setState({ hasSeenTour: true }), []);
  useEffect(() => (target ? ring(target) : endTour()), [target]);
  if (!step) return null;
  return (
    <section className="tour" aria-label="Tour">
      <div aria-live="polite" aria-atomic>
        <p className="section-title digits">
          Tour · {index + 1} of {steps.length}
        </p>
        <strong>{step.title}</strong>
        <p>{step.text}</p>
      </div>
      <Button look="primary" onClick={() => stepTour(1)}>
        {index === steps.length - 1 ? 'Finish' : 'Continue'} <Key of="tour-next" />
      </Button>
      <Button look="quiet" onClick={endTour}>
        End the tour <Key of="tour-end" />
      </Button>
    </section>
  );
}
