import { Field } from '../ui/Field.tsx';

/** The keypoints that a model needs, and those that a pose file offers. */
interface Keypoints {
  needed: readonly string[];
  offered: readonly string[];
}

type Mapping = ReadonlyMap<string, string>;

const sourceOf = ({ offered }: Keypoints, mapping: Mapping, name: string) =>
  mapping.get(name) ?? (offered.includes(name) ? name : '');

export function mappingProblem(fit: Keypoints, mapping: Mapping): string | undefined {
  if (fit.offered.length < fit.needed.length)
    return `The model needs ${fit.needed.length} keypoints, and these poses have ${fit.offered.length}. Train a model on these poses instead.`;
  const sources = fit.needed.map((name) => sourceOf(fit, mapping, name));
  const open = fit.needed.filter((_, i) => sources[i] === '');
  if (open.length > 0) return `Choose a keypoint for ${open.join(', ')}.`;
  const twice = sources.find((source, i) => sources.indexOf(source) !== i);
  return twice && `“${twice}” stands for two keypoints. Give each its own.`;
}

interface Props {
  fit: Keypoints;
  mapping: Mapping;
  onChange: (name: string, source: string) => void;
}

export function KeypointMapping({ fit, mapping, onChange }: Props) {
  return (
    <div className="stack" role="group" aria-label="Keypoint mapping">
      <p>
        <strong>Keypoint mapping.</strong>{' '}
        <span className="muted">The model knows the keypoints by other names. Choose which of yours is each.</span>
      </p>
      <div className="fields">
        {fit.needed.map((name) => (
          <Field key={name} label={name}>
            <select value={sourceOf(fit, mapping, name)} onChange={({ target }) => onChange(name, target.value)}>
              <option value="">Choose…</option>
              {fit.offered.map((own) => (
                <option key={own} value={own}>
                  {own}
                </option>
              ))}
            </select>
          </Field>
        ))}
      </div>
    </div>
  );
}
