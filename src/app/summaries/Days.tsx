import { useMemo } from 'react';
import { dailyPoints, dailyRows, dailyTable, pointTable, type Samples } from '../../core/summaries/daily.ts';
import { boutsOfRows } from '../../core/summaries/samples.ts';
import { dailyFigures } from '../../project/results/figures/days.ts';
import type { Style } from '../../project/results/figures/style.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { announce, reportError } from '../ui/toasts.ts';
import { setChoices, useChoices } from './choices.ts';
import { editResultsSetting, useResultsSettings } from './settings.ts';
import { Empty } from './SummaryPage.tsx';

const QUARTERS = Array.from({ length: 96 }, (_, quarter) => quarter / 4);

const clockText = (hours: number) => new Date(Math.round(hours * 60) * 60_000).toISOString().slice(11, 16);

export function LightChoices() {
  const { lights } = useResultsSettings();
  const { dropFirstDay } = useChoices();
  function set(edge: 'on' | 'off', hours: number): void {
    // Taking the other edge's time is how a reversed cycle is begun.
    const isReversed = hours === lights[edge === 'on' ? 'off' : 'on'];
    if (isReversed) announce('The light cycle is reversed.');
    const next = isReversed ? { on: lights.off, off: lights.on } : { ...lights, [edge]: hours };
    editResultsSetting('lights', next).catch(reportError);
  }
  return (
    <>
      {(['on', 'off'] as const).map((edge) => (
        <Field key={edge} label={`Lights ${edge}`}>
          <select value={lights[edge]} onChange={({ target }) => set(edge, Number(target.value))}>
            {[...new Set([...QUARTERS, lights[edge]])].map((hours) => (
              <option key={hours} value={hours}>
                {clockText(hours)}
              </option>
            ))}
          </select>
        </Field>
      ))}
      <Checkbox checked={dropFirstDay} onChange={(checked) => setChoices({ dropFirstDay: checked })}>
        Drop the first 24 h
      </Checkbox>
    </>
  );
}

const TITLES = { hours: 'day by day', zeitgeber: 'average day' };
const NOTES = {
  hours: 'Mean ± SEM of the subjects.',
  zeitgeber: 'Each subject’s days are pooled first. The lights come on at 0.',
};

/** The multi-day plots and their tables, from a project or from summary tables. */
export function Days({ table: { samples, binSeconds }, style }: { table: Samples; style: Style }) {
  const { lights } = useResultsSettings();
  const { dropFirstDay } = useChoices();
  const { rows, bySubject, views } = useMemo(() => {
    const rows = dailyRows(samples, { lights, dropFirstDay });
    const views = (['hours', 'zeitgeber'] as const).map((clock) => {
      const points = dailyPoints(rows, clock);
      const figures = dailyFigures(points, { clock, binSeconds, lights }, style);
      return { clock, points, figures, table: pointTable(points, clock) };
    });
    return { rows, bySubject: dailyTable(rows), views };
  }, [samples, binSeconds, lights, dropFirstDay, style]);
  if (views[0].figures.length === 0) {
    return dropFirstDay && samples.length > 0 ? (
      <Empty title="Nothing is left">No experiment has data after its first 24 hours.</Empty>
    ) : (
      <Empty title="No observed time">These plots need a behavior that lasts, with frames marked absent too.</Empty>
    );
  }
  const opener = (title: string, behind: typeof rows) =>
    style.open && behind.some(({ present }) => present > 0)
      ? () => style.open?.(title, boutsOfRows(behind))
      : undefined;
  return (
    <>
      {views[0].figures.map(({ behavior }, i) => (
        <div key={behavior} className="day-figures">
          {views.map(({ clock, figures }) => (
            <FigureCard
              key={clock}
              title={`${behavior}, ${TITLES[clock]}`}
              note={NOTES[clock]}
              figure={figures[i].figure}
            />
          ))}
        </div>
      ))}
      <div className="card-grid">
        {views.map(({ clock, points, table }) => (
          <TableCard
            key={clock}
            title={`Means, ${TITLES[clock]}`}
            note="The share of observed time, from 0 to 1."
            table={table}
            opens={(row, column) => (column === 'mean' ? opener(points[row].behavior, points[row].rows) : undefined)}
          />
        ))}
      </div>
      <TableCard
        title="Each subject"
        table={bySubject}
        opens={(row, column) => (column === 'rel_time_behavior' ? opener(rows[row].behavior, [rows[row]]) : undefined)}
      />
    </>
  );
}
