import './postprocess.css';
import { type ComponentProps, type ReactNode, useMemo } from 'react';
import type { Cell, Table } from '../../core/table.ts';
import { formatCount, plural } from '../../core/words.ts';
import type { TablePreview } from '../../project/postprocess/preview.ts';
import { TableCard } from '../results/TableCard.tsx';
import { useProject } from '../state/project.ts';
import { choose } from '../state/view.ts';
import { Field, NumberInput } from '../ui/Field.tsx';
import { GoTo } from '../ui/GoTo.tsx';

export function Choice<Value extends string>(props: {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
}) {
  return (
    <Field label={props.label}>
      <select value={props.value} onChange={({ target }) => props.onChange(target.value as Value)}>
        {props.options.map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** The same behavior as on the Label screen. */
export function BehaviorChoice({ value, onChange }: { value: string; onChange?: () => void }) {
  const options = useProject((state) => state.behaviors).map(({ name }) => [name, name] as const);
  const change = (behavior: string) => {
    choose({ behavior });
    onChange?.();
  };
  return <Choice label="Behavior" value={value} options={options} onChange={change} />;
}

export function BinField({ value, onChange }: { value: number; onChange: (minutes: number) => void }) {
  return (
    <Field label="Bin (minutes)">
      <NumberInput value={value} onChange={onChange} min={0.02} step="any" />
    </Field>
  );
}

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="empty postprocess-empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export const NoBehaviors = () => (
  <Empty title="No behaviors yet">
    <p>Add one on the Label screen, and label a few of its bouts.</p>
    <GoTo screen="label" />
  </Empty>
);

/** On screen these come first. A file has them last, where they would be out of sight. */
const WHO = ['video_name', 'exp_prefix', 'longterm_idx', 'target_longterm_idx'];

/** A file dates a video without a start to 1970, as its layout demands. On screen, its times count from its start. */
function withoutEpoch(cell: Cell): Cell {
  const [, day, hour, rest] = /^1970-01-(\d\d) (\d\d)(:.*)$/.exec(String(cell)) ?? [];
  return day ? `+${24 * (Number(day) - 1) + Number(hour)}${rest}` : cell;
}

function whoFirst({ kind, columns, rows }: TablePreview): Table {
  const leads = (i: number) => Number(kind === 'summaries' ? WHO.includes(columns[i]) : columns[i] === WHO[0]);
  const order = [...columns.keys()].sort((a, b) => leads(b) - leads(a));
  const shown = (row: readonly Cell[]) => order.map((i) => (columns[i] === 'time' ? withoutEpoch(row[i]) : row[i]));
  return { name: kind, columns: order.map((i) => columns[i]), rows: rows.map(shown) };
}

type PreviewProps = Omit<ComponentProps<typeof TableCard>, 'table' | 'note'> & { preview: TablePreview; note: string };

export function PreviewCard({ preview, note, ...card }: PreviewProps) {
  const { total, rows } = preview;
  const table = useMemo(() => whoFirst(preview), [preview]);
  const extent = `${plural(total, 'row')}${total > rows.length ? `; the first ${formatCount(rows.length)} are here, and all are saved` : ''}.`;
  return <TableCard {...card} table={table} note={`${note} ${extent}`} />;
}
