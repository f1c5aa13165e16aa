import { type Screen, SCREEN_NAMES, useView } from '../state/view.ts';
import { Button } from './Button.tsx';

/** The way out of an empty page, to the screen where what it lacks is made. */
export function GoTo({ screen }: { screen: Screen }) {
  return (
    <Button look="primary" onClick={() => useView.setState({ screen })}>
      Go to {SCREEN_NAMES[screen]}
    </Button>
  );
}
