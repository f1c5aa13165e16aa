import { useState } from 'react';
import { plural } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { idsWithPoses, scaleFor } from '../../project/setup/change.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { changeSetup } from './changes.ts';
import { CommitInput, numberOrNone } from './CommitInput.tsx';
import type { PoseViewProps } from './OnPose.tsx';
import type { Point } from './picture-view.ts';
import { Marks, Picture } from './Picture.tsx';

const CM_IN = new Map(Object.entries({ cm: 1, mm: 0.1, m: 100, in: 2.54 }));

const rounded = (value: number, digits = 4) => Number(value.toPrecision(digits));

export function ScaleTab(view: PoseViewProps) {
  const { id } = view.recording.files;
  const { cmPerPixel } = view.pose;
  const index = useProject((state) => state.index);
  const [ends, setEnds] = useState<Point[]>([]);
  const [length, setLength] = useState('');
  const [unit, setUnit] = useState('cm');
  const own = settingsOf(index.settings, id).cmPerPixel;
  const others = idsWithPoses(index).filter((other) => other !== id);
  const pixels = ends.length === 2 ? Math.hypot(ends[0][0] - ends[1][0], ends[0][1] - ends[1][1]) : 0;
  const blocked = pixels === 0 ? 'Draw a line first.' : Number(length) > 0 ? undefined : 'Enter its real length.';
  const caption = `${rounded(pixels)} px${cmPerPixel ? ` = ${rounded(pixels * cmPerPixel, 3)} cm` : ''}`;

  function set(scale: number | undefined): Promise<void> {
    if (scale) usePreferences.setState({ showScale: true });
    return changeSetup(`${scale ? 'Set' : 'Cleared'} the scale of ${id}`, scaleFor([id], scale));
  }
  const setByLine = () => !blocked && void set(rounded((Number(length) * CM_IN.get(unit)!) / pixels, 6));

  return (
    <div className="setup-split">
      <Picture
        {...view}
        handles={ends}
        onPick={(point) => setEnds(ends.length === 1 ? [ends[0], point] : [point])}
        onMove={(end, point) => setEnds(ends.with(end, point))}
        onDraw={(from, to) => setEnds([from, to])}
      >
        {(points) => <Marks points={points} shape="line" name={pixels > 0 ? caption : undefined} />}
      </Picture>
      <div className="stack">
        <p>Draw a line along something of known length at the animals' height, such as a side of the floor.</p>
        <div className="fields">
          <Field label="Real length">
            <input
              type="number"
              step="any"
              min={0}
              value={length}
              onChange={({ target }) => setLength(target.value)}
              onKeyDown={({ key }) => key === 'Enter' && setByLine()}
            />
          </Field>
          <Field label="Unit">
            <select value={unit} onChange={({ target }) => setUnit(target.value)}>
              {[...CM_IN.keys()].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </Field>
        </div>
        <Button look="primary" blocked={blocked} onClick={setByLine}>
          Set the scale
        </Button>
        <hr />
        <Field
          label="Centimeters per pixel"
          hint={
            own
              ? 'Set by you. Empty it to take it away.'
              : cmPerPixel
                ? 'From the pose file.'
                : 'Without a scale, distances are in pixels.'
          }
        >
          <CommitInput
            type="number"
            step="any"
            min={1e-9}
            value={own}
            placeholder={cmPerPixel ? String(rounded(cmPerPixel)) : 'Not set'}
            onCommit={(text) => set(numberOrNone(text))}
          />
        </Field>
        {others.length > 0 && (
          <Button
            blocked={cmPerPixel ? undefined : 'Set the scale first.'}
            title="For recordings that were filmed from the same distance. It replaces their scales."
            onClick={() =>
              void changeSetup(
                `Copied the scale to ${plural(others.length, 'recording')}`,
                scaleFor(others, cmPerPixel),
              )
            }
          >
            Copy to all recordings
          </Button>
        )}
      </div>
    </div>
  );
}
