import { useQuery } from '@tanstack/react-query';
import type { Anatomy } from '../../core/pose/anatomy.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { Choice } from './Choice.tsx';
import { ask } from './client.ts';

interface Props {
  overrides: Partial<Anatomy>;
  onChange: (overrides: Partial<Anatomy>) => void;
}

/** Shows what was inferred about the skeleton on screen, and takes corrections. */
export function AnatomyFields({ overrides, onChange }: Props) {
  const id = useRecording((state) => state.pose && state.id);
  const keypoints = useRecording((state) => state.pose?.keypoints) ?? [];
  const { data } = useQuery({ queryKey: ['survey', id], queryFn: () => (id ? ask('survey', id) : null), gcTime: 0 });
  if (!data) return null;
  const { front, back, sides, fixed } = { ...data.anatomy, ...overrides };
  const names = keypoints.map((name) => [name, name] as const);
  const change = (update: Partial<Anatomy>) => onChange({ ...overrides, ...update });
  const partnerOf = (name: string) => sides.find((pair) => pair.includes(name))?.find((other) => other !== name) ?? '';
  const pair = (name: string, partner: string) => {
    const others = sides.filter((own) => !own.includes(name) && !own.includes(partner));
    change({ sides: partner ? [...others, [name, partner]] : others });
  };

  return (
    <details>
      <summary>
        Anatomy: facing from {back} to {front}
      </summary>
      <div className="stack anatomy">
        <div className="fields">
          <Choice label="Front" value={front} options={names} onChange={(front) => change({ front })} />
          <Choice label="Back" value={back} options={names} onChange={(back) => change({ back })} />
        </div>
        <table className="table">
          <thead>
            <tr>
              <th>Keypoint</th>
              <th>Mirror image</th>
              <th>Never moves</th>
            </tr>
          </thead>
          <tbody>
            {keypoints.map((name) => (
              <tr key={name}>
                <td>{name}</td>
                <td>
                  <select
                    aria-label={`Mirror image of ${name}`}
                    value={partnerOf(name)}
                    onChange={({ target }) => pair(name, target.value)}
                  >
                    <option value="">None</option>
                    {keypoints.flatMap((other) =>
                      other === name ? (
                        []
                      ) : (
                        <option key={other} value={other}>
                          {other}
                        </option>
                      ),
                    )}
                  </select>
                </td>
                <td>
                  <Checkbox
                    checked={fixed.includes(name)}
                    onChange={(on) =>
                      change({ fixed: on ? [...fixed, name] : fixed.filter((other) => other !== name) })
                    }
                  >
                    Landmark
                  </Checkbox>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <Button
          onClick={() => onChange({})}
          blocked={Object.keys(overrides).length ? undefined : 'Nothing is corrected.'}
        >
          Infer from the poses again
        </Button>
      </div>
    </details>
  );
}
