import { useState } from 'react';
import { formatCount, plural } from '../../core/words.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import { findRecording } from '../../project/project.ts';
import type { MetadataPlan } from '../../project/setup/metadata.ts';
import { importedTags } from '../../project/setup/tags.ts';
import { useProject } from '../state/project.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { changeSetup } from './changes.ts';
import { Rows } from './Rows.tsx';

const MOST_LISTED = 200;

function Leftovers({ title, lines }: { title: string; lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <details open={lines.length <= 3}>
      <summary className="caution">{title}</summary>
      <p className="muted setup-unused">{lines.slice(0, MOST_LISTED).join('\n')}</p>
    </details>
  );
}

function Matches(props: { plan: MetadataPlan; leftOut: string[]; setLeftOut: (names: string[]) => void }) {
  const { plan, leftOut, setLeftOut } = props;
  const index = useProject((state) => state.index);
  const heads = plan.tags.map((name) => (
    <Checkbox
      key={name}
      checked={!leftOut.includes(name)}
      onChange={(on) => setLeftOut(on ? leftOut.filter((other) => other !== name) : [...leftOut, name])}
    >
      {name}
    </Checkbox>
  ));
  function row({ id, values }: MetadataPlan['matched'][number]) {
    const now = tagsOf(index, findRecording(index, id));
    return (
      <tr key={id}>
        <td>{id}</td>
        {plan.tags.map((name, i) => (
          <td key={name} className={leftOut.includes(name) ? 'left-out' : undefined}>
            {values[i]}
            {values[i] && now.has(name) && now.get(name) !== values[i] && (
              <span className="caution"> (was {now.get(name)})</span>
            )}
          </td>
        ))}
      </tr>
    );
  }
  return (
    <>
      <Rows label="Preview" heads={['Recording', ...heads]} items={plan.matched} row={row} />
      <Leftovers title="Some values look alike" lines={plan.doubts} />
      <Leftovers
        title={`${plural(plan.skipped.length, 'row')} passed over`}
        lines={plan.skipped.map(({ line, name, reason }) => `Line ${line}, “${name}”: ${reason}`)}
      />
      <Leftovers title={`${plural(plan.unmatched.length, 'recording')} without a row`} lines={plan.unmatched} />
    </>
  );
}

export function MetadataPreview({ file, onClose }: { file: File; onClose: () => void }) {
  const total = useProject((state) => state.index.recordings.length);
  const [keyColumn, setKeyColumn] = useState<string>();
  const [partial, setPartial] = useState(false);
  const [leftOut, setLeftOut] = useState<string[]>([]);
  // A file looks like any other as JSON; a task's result is not kept once its view is gone, so that does no harm.
  const task = useTask('planMetadata', { file, keyColumn, partial });
  const plan = task.data;
  const blocked =
    task.progress || !plan
      ? 'The table has not been read.'
      : plan.matched.length === 0
        ? 'No row names a recording.'
        : plan.tags.every((name) => leftOut.includes(name))
          ? 'Choose a column to import.'
          : undefined;

  async function save(found: MetadataPlan): Promise<void> {
    await changeSetup(`Imported tags from ${file.name}`, (settings) => importedTags(settings, found, leftOut));
    onClose();
  }

  return (
    <div className="setup-column setup-tags">
      <div className="row">
        <p className="grow clipped">
          <b>{file.name}</b>
          {plan && ` has rows for ${formatCount(plan.matched.length)} of ${plural(total, 'recording')}.`}
        </p>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="primary" blocked={blocked} onClick={() => plan && void save(plan)}>
          Import tags
        </Button>
      </div>
      <TaskStatus work={task} />
      {plan && (
        <>
          <div className="row">
            <label className="row">
              Recordings are named in
              <select value={plan.keyColumn} onChange={({ target }) => setKeyColumn(target.value)}>
                {[...new Set([plan.keyColumn, ...plan.columns])].map((name) => (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ))}
              </select>
            </label>
            <Checkbox checked={partial} onChange={setPartial}>
              It holds a part of their names, such as an animal's id
            </Checkbox>
          </div>
          <Matches plan={plan} leftOut={leftOut} setLeftOut={setLeftOut} />
        </>
      )}
    </div>
  );
}
