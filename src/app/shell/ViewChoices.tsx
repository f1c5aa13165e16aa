import { closeDialog } from '../state/dialogs.ts';
import { type Appearance, APPEARANCES, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { startTour, tourBlocked } from '../tour/store.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { setLabelingOnly } from './labeling-only.ts';

/** The top of the help: how the app looks, and how much of it shows. */
export function ViewChoices() {
  const { appearance, labelingOnly } = usePreferences();
  const isAnnotator = useProject((state) => Boolean(state.session?.annotator));
  const takeTour = () => {
    closeDialog();
    startTour();
  };
  return (
    <div className="view-choices row">
      <label className="row">
        Appearance
        <select
          value={appearance}
          onChange={({ target }) => usePreferences.setState({ appearance: target.value as Appearance })}
        >
          {Object.entries(APPEARANCES).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <div className="grow">
        {(labelingOnly || !isAnnotator) && (
          <Checkbox checked={labelingOnly} onChange={setLabelingOnly}>
            Labeling only <span className="muted">hides the other screens and the model</span>
          </Checkbox>
        )}
      </div>
      <Button blocked={tourBlocked()} onClick={takeTour}>
        Take the tour
      </Button>
    </div>
  );
}
