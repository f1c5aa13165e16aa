import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { messageOf } from '../../core/errors.ts';
import { formatFrames, plural } from '../../core/words.ts';
import { describeDropped } from '../../formats/labels/collector.ts';
import { type ColumnMapping, TIME_UNITS } from '../../formats/tables/mapping.ts';
import type { ChosenFile } from '../../project/exchange/chosen-files.ts';
import type { TaskResult } from '../../project/tasks.ts';
import { runTask } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { type PickedRole, ROLE_NAMES, roleOf, withRole } from './column-roles.ts';
import { setReading, useImport } from './store.ts';
import { withoutFlags } from './wording.ts';

type Preview = TaskResult<'previewLabelTable'>;

const MAX_COLUMNS = 200;

const seconds = (time: number) => Number(time.toFixed(3));

function ReadAs({ preview: { table, problem, bouts, count, dropped } }: { preview: Preview }) {
  return (
    <section className="field" aria-label="Read as">
      <h3 className="section-title">{problem ? 'Not read yet' : `Read as ${plural(count, 'bout')}`}</h3>
      {problem && (
        <p className="problem">
          {problem.includes('name its columns') ? 'Choose the columns that say when and what.' : withoutFlags(problem)}
        </p>
      )}
      <ul className="import-bouts digits">
        {bouts.map((bout, i) => (
          <li key={i}>
            {bout.behavior}{' '}
            <span className="muted">
              {bout.unit === 'frames' ? formatFrames(bout) : `${seconds(bout.start)}–${seconds(bout.end)} s`}
            </span>
          </li>
        ))}
      </ul>
      {[...(problem ? [] : table.doubts), ...describeDropped(dropped)].map((doubt) => (
        <p key={doubt} className="caution">
          {withoutFlags(doubt)}
        </p>
      ))}
    </section>
  );
}

function Picker({ chosen: { id, reading }, preview }: { chosen: ChosenFile; preview: Preview }) {
  const { sheets, rows } = preview.table;
  const columns = preview.table.columns.slice(0, MAX_COLUMNS);
  const mapping = { ...preview.table.mapping, ...reading.mapping };
  const restart = (given: Partial<ColumnMapping>) => setReading([id], { ...reading, mapping: given });
  const set = (given: Partial<ColumnMapping>) =>
    restart({ ...withRole(mapping, '', ''), ...reading.mapping, ...given });
  return (
    <>
      <div className="row exchange-fields">
        {sheets.length > 1 && (
          <Field label="Sheet">
            <select
              value={reading.sheet ?? ''}
              onChange={({ target }) => setReading([id], { sheet: target.value || undefined })}
            >
              <option value="">All</option>
              {sheets.map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </Field>
        )}
        <Field label="Header line">
          <NumberInput value={mapping.headerLine} min={0} step={1} onChange={(headerLine) => restart({ headerLine })} />
        </Field>
        <Field label="Each row is">
          <select
            value={mapping.layout}
            onChange={({ target }) =>
              restart({ headerLine: mapping.headerLine, layout: target.value as ColumnMapping['layout'] })
            }
          >
            <option value="bouts">A bout or event</option>
            <option value="frames">A frame or moment</option>
          </select>
        </Field>
        <Field label="Times are in">
          <select value={mapping.unit} onChange={({ target }) => set({ unit: target.value as ColumnMapping['unit'] })}>
            {TIME_UNITS.map((unit) => (
              <option key={unit}>{unit}</option>
            ))}
          </select>
        </Field>
        {mapping.unit === 'frames' && (
          <Field label="First frame">
            <NumberInput value={mapping.firstFrame} min={0} step={1} onChange={(firstFrame) => set({ firstFrame })} />
          </Field>
        )}
        {mapping.unit === 'frames' && mapping.end !== '' && (
          <Field label="The end frame is">
            <select
              value={Number(mapping.endIncluded)}
              onChange={({ target }) => set({ endIncluded: target.value === '1' })}
            >
              <option value={1}>The last of the bout</option>
              <option value={0}>The first after the bout</option>
            </select>
          </Field>
        )}
      </div>
      <div className="import-table" tabIndex={0} role="group" aria-label="First rows">
        <table className="table">
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column}>
                  <Field label={column}>
                    <select
                      value={roleOf(mapping, column)}
                      onChange={({ target }) => set(withRole(mapping, column, target.value as PickedRole))}
                    >
                      {Object.entries(ROLE_NAMES).map(([role, name]) => (
                        <option key={role} value={role}>
                          {name}
                        </option>
                      ))}
                    </select>
                  </Field>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {columns.map((column, i) => (
                  <td key={column} className={roleOf(mapping, column) ? 'clipped' : 'clipped muted'}>
                    {cells[i]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <ReadAs preview={preview} />
    </>
  );
}

/** Says what each column of a table is, and shows what is then read from it. */
export function ColumnPicker({ chosen, onDone }: { chosen: ChosenFile; onDone: () => void }) {
  const { id, file, reading } = chosen;
  const files = useImport((state) => state.files);
  const { data, error } = useQuery({
    queryKey: ['import columns', id, reading],
    gcTime: 0,
    placeholderData: keepPreviousData,
    queryFn: ({ signal }) => runTask('previewLabelTable', chosen, { signal }),
  });
  const ending = file.name.slice(file.name.lastIndexOf('.'));
  const alike = files.filter((other) => other.file.name.endsWith(ending)).map((other) => other.id);
  const applyToAll = () => {
    setReading(alike, reading);
    onDone();
  };
  return (
    <Dialog
      title={`Columns of ${file.name}`}
      wide
      onSubmit={onDone}
      actions={
        <>
          <Button look="quiet" onClick={() => setReading([id], {})}>
            Guess again
          </Button>
          <span className="grow" />
          {alike.length > 1 && (
            <Button onClick={applyToAll}>
              Read all {alike.length} {ending} files this way
            </Button>
          )}
          <Button look="primary" type="submit">
            Done
          </Button>
        </>
      }
    >
      <div className="exchange columns">
        {error && (
          <p className="problem" role="alert">
            {withoutFlags(messageOf(error))}
          </p>
        )}
        {data ? <Picker chosen={chosen} preview={data} /> : !error && <p className="muted">Reading the table…</p>}
      </div>
    </Dialog>
  );
}
