import { useMemo } from 'react';
import {
  boutsBy,
  type Durations,
  durationsTable,
  labelDurations,
  videosTable,
} from '../../core/agreement/durations.ts';
import { boxFigure } from '../../plots/agreement/boxes.ts';
import type { ReadStudy } from '../../project/agreement/read-project.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { useRemembered } from '../results/remembered.ts';
import { TableCard } from '../results/TableCard.tsx';
import { Empty } from '../summaries/SummaryPage.tsx';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Checkbox, Field } from '../ui/Field.tsx';
import { GoTo } from '../ui/GoTo.tsx';
import { PROJECT_LABELS, useChoices, useQuery } from './choices.ts';
import { AddFiles, ChosenFiles } from './controls.tsx';
import { useLabelDrop } from './files.ts';
import { play } from './play.ts';
import { Report } from './Report.tsx';

const MEANINGS = new Map([
  ['sd', 'Standard deviation, with n − 1'],
  ['Q1', 'First quartile'],
  ['med', 'Median'],
  ['Q3', 'Third quartile'],
  ['mad', '1.4826 × the median absolute deviation'],
]);

function Labels({ read, rater, log }: { read: ReadStudy; rater: number; log: boolean }) {
  const unit = read.rateUnknown ? 'frames' : 'seconds';
  const shown = useMemo(() => {
    const { raters, recordings } = read.study;
    const rows = labelDurations(read.study, rater, unit);
    const open = (behavior: string, only?: string) => {
      const bouts = recordings.filter(({ id }) => id === (only ?? id)).flatMap((own) => boutsBy(own, rater, behavior));
      play(read, `${behavior}, ${raters[rater]}`, bouts);
    };
    if (rows.length === 0) return undefined;
    const table = durationsTable(`durations_${raters[rater]}`, rows);
    return {
      rows,
      open,
      table,
      figure: boxFigure(rows, { name: table.name, what: 'Total per recording', unit, log, open }),
    };
  }, [read, rater, unit, log]);
  if (!shown)
    return (
      <Empty title="No bouts from this source yet" action={<GoTo screen="label" />}>
        Label some bouts, or choose another source above.
      </Empty>
    );
  const { rows, open, table, figure } = shown;
  return (
    <>
      <FigureCard
        title="Labels"
        note="A dot is one recording's total, over all its animals; a recording without the behavior has none. The box holds the middle half."
        figure={figure}
      />
      <TableCard
        title={`Total per recording, in ${unit}`}
        table={table}
        meanings={MEANINGS}
        missing="undefined"
        opens={(row, column) => (column === 'annotation' ? () => open(rows[row].name) : undefined)}
      />
    </>
  );
}

const openVideo = (_: string, recording: string) =>
  openBouts(recording, [{ recording, subject: '0', start: 0, end: 1 }]);

function Videos({ videos, log }: { videos: Durations; log: boolean }) {
  const { table, figure } = useMemo(() => {
    const own = videosTable(videos);
    return {
      table: own,
      figure: boxFigure([videos], { name: own.name, what: 'Length', unit: 'seconds', log, open: openVideo }),
    };
  }, [videos, log]);
  return (
    <div className="card-grid">
      <FigureCard title="Videos" figure={figure} />
      <TableCard title="Length of the videos, in seconds" table={table} />
    </div>
  );
}

export default function DurationsPage() {
  const { chosen } = useChoices();
  const [source, setSource] = useRemembered('source of the lengths', PROJECT_LABELS);
  const [name, setName] = useRemembered('rater of the lengths', '');
  const [log, setLog] = useRemembered('log axis of the lengths', false);
  const task = useTask('readLabelDurations', useQuery([source]), true, true);
  useLabelDrop();
  const raters = task.data?.study.raters ?? [];
  const rater = Math.max(0, raters.indexOf(name));
  return (
    <>
      <ChosenFiles />
      <div className="toolbar">
        {chosen ? (
          <Field label="Annotator">
            <select value={raters.at(rater)} onChange={({ target }) => setName(target.value)}>
              {raters.map((one) => (
                <option key={one}>{one}</option>
              ))}
            </select>
          </Field>
        ) : (
          <SourceSelect value={source} onChange={setSource} />
        )}
        <Checkbox checked={log} onChange={setLog}>
          Log axis
        </Checkbox>
        <span className="grow" />
        {!chosen && <AddFiles />}
      </div>
      <Report task={task}>
        {task.data && <Labels read={task.data} rater={rater} log={log} />}
        {task.data?.videos?.values.length ? <Videos videos={task.data.videos} log={log} /> : null}
      </Report>
    </>
  );
}
