import { tagsOf } from '../../project/learning/tags.ts';
import { useProject } from '../state/project.ts';

interface Props {
  tag: string;
  /** By recording, the values typed since the dialog opened. */
  typed: ReadonlyMap<string, string>;
  onChange: (typed: ReadonlyMap<string, string>) => void;
}

/** The value of one tag for each labeled recording. */
export function TagValues({ tag, typed, onChange }: Props) {
  const index = useProject((state) => state.index);
  const summaries = useProject((state) => state.summaries);
  const labeled = index.recordings.filter(({ id }) => summaries.get(id)?.labeledFrames);
  return (
    <div className="field" role="group" aria-label={`Values of ${tag}`}>
      <div className="choice-list">
        {labeled.map((files) => (
          <label key={files.id} className="row">
            <span className="grow">{files.id}</span>
            <input
              size={10}
              placeholder={tag}
              value={typed.get(files.id) ?? tagsOf(index, files).get(tag) ?? ''}
              onChange={({ target }) => onChange(new Map(typed).set(files.id, target.value))}
            />
          </label>
        ))}
      </div>
      <small>Recordings with the same value are held out together. One without a value stands alone.</small>
    </div>
  );
}
