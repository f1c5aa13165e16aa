import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Landmark } from '../../core/pose/pose.ts';
import { plural } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { idsWithPoses, landmarksFor } from '../../project/setup/change.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { announce } from '../ui/toasts.ts';
import { changeSetup } from './changes.ts';
import type { PoseViewProps } from './OnPose.tsx';
import type { Point } from './picture-view.ts';
import { Marks, Picture } from './Picture.tsx';

const USUAL_NAMES = ['corners', 'object', 'lixit', 'food_hopper', 'nest'];

const blank = (name: string): Landmark => ({ name, points: [], polygon: ['corners', 'food_hopper'].includes(name) });

export function LandmarksTab(view: PoseViewProps) {
  const { files, filePose } = view.recording;
  const { landmarks } = view.pose;
  const { id } = files;
  const index = useProject((state) => state.index);
  const [typed, setTyped] = useState(USUAL_NAMES.find((usual) => !landmarks.some((own) => own.name === usual)) ?? '');
  const name = typed.trim();
  const active = landmarks.find((landmark) => landmark.name === name) ?? blank(name);
  const others = idsWithPoses(index).filter((other) => other !== id);

  function edit(what: string, which: string, update: (landmark: Landmark) => Partial<Landmark>): Promise<void> {
    usePreferences.setState({ showLandmarks: true });
    return changeSetup(what, (settings) => {
      const inFile = filePose?.landmarks.find((landmark) => landmark.name === which);
      const own = settingsOf(settings, id).landmarks?.find((landmark) => landmark.name === which);
      const before = own ?? inFile ?? blank(which);
      const after = { ...before, ...update(before) };
      // One of the file's is hidden by keeping its name without points.
      const isGone = after.points.length === 0 && !inFile;
      return landmarksFor(settings, [id], isGone ? [] : [after], isGone ? [which] : []);
    });
  }

  function pick(point: Point, handle: number): void {
    if (name === '') announce('Give the landmark a name first.');
    else if (handle < 0) void edit(`Added a point to ${name}`, name, ({ points }) => ({ points: [...points, point] }));
    else void edit(`Took a point from ${name}`, name, ({ points }) => ({ points: points.toSpliced(handle, 1) }));
  }

  const move = (handle: number, point: Point) =>
    edit(`Moved a point of ${name}`, name, ({ points }) => ({
      points: points.map((old, i) => (i === handle ? [...point, ...old.slice(2)] : old)),
    }));

  const copy = () =>
    changeSetup(`Copied the landmarks to ${plural(others.length, 'recording')}`, (settings) =>
      landmarksFor(settings, others, landmarks),
    );

  return (
    <div className="setup-split">
      <Picture {...view} handles={active.points} onPick={pick} onMove={move}>
        {(handles, project) =>
          landmarks.map((landmark) => (
            <Marks
              key={landmark.name}
              name={landmark.name}
              points={landmark === active ? handles : landmark.points.map(project)}
              shape={landmark.polygon ? 'outline' : undefined}
              faint={landmark !== active}
            />
          ))
        }
      </Picture>
      <div className="stack">
        <p>
          Click what never moves, such as the arena's corners or an object. Drag a point to move it, or click it to take
          it away.
        </p>
        <Field label="Landmark" hint="Type a new name to start another.">
          <input
            value={typed}
            list="landmark-names"
            maxLength={100}
            onChange={({ target }) => setTyped(target.value)}
          />
        </Field>
        <datalist id="landmark-names">
          {USUAL_NAMES.map((usual) => (
            <option key={usual}>{usual}</option>
          ))}
        </datalist>
        {active.points.length > 2 && (
          <Checkbox
            checked={active.polygon}
            onChange={(polygon) => void edit(`Changed ${name}`, name, () => ({ polygon }))}
          >
            The points outline an area
          </Checkbox>
        )}
        <ul className="setup-list" aria-label="Landmarks">
          {landmarks.map((landmark) => (
            <li key={landmark.name} className="row">
              <Button
                look="quiet"
                className="grow"
                aria-pressed={landmark === active}
                onClick={() => setTyped(landmark.name)}
              >
                <span className="grow clipped">{landmark.name}</span>
                {plural(landmark.points.length, 'point')}
              </Button>
              <Button
                look="quiet"
                icon={<Trash2 size={14} />}
                aria-label={`Remove ${landmark.name}`}
                onClick={() => void edit(`Removed ${landmark.name}`, landmark.name, () => ({ points: [] }))}
              />
            </li>
          ))}
        </ul>
        <small className="muted">Models use the distances to landmarks. Train again after changing them.</small>
        {others.length > 0 && (
          <Button
            blocked={landmarks.length > 0 ? undefined : 'Place a landmark first.'}
            title="For recordings with the same view. It replaces their landmarks of these names."
            onClick={() => void copy()}
          >
            Copy to all recordings
          </Button>
        )}
      </div>
    </div>
  );
}
