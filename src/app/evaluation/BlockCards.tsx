import { useMemo } from 'react';
import { type Evaluation, seriesOf } from '../../core/evaluation/evaluation.ts';
import { blockAccuracies } from '../../core/evaluation/tables.ts';
import type { Table } from '../../core/table.ts';
import { blockAccuracyFigure } from '../../plots/evaluation/blocks.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { runShown } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from '../ui/choose-files.ts';
import { reportError } from '../ui/toasts.ts';
import { type Choices, TABLE_TYPES } from './store.ts';

interface Props {
  evaluation: Evaluation;
  table: Table;
  choices: Choices;
  onChange: (change: Choices) => void;
}

export function BlockCards({ evaluation, table, choices: { recording, durations }, onChange }: Props) {
  const figure = useMemo(
    () => blockAccuracyFigure(table.name, blockAccuracies(seriesOf(evaluation, recording), evaluation.durations)),
    [evaluation, recording, table.name],
  );
  async function chooseIntervals(): Promise<void> {
    const [file] = await chooseFiles(TABLE_TYPES);
    onChange({ durations: await runShown(`Reading ${file.name}`, 'readDurations', file) });
  }
  const controls = durations ? (
    <Button look="quiet" onClick={() => onChange({ durations: undefined })}>
      Reset intervals
    </Button>
  ) : (
    <Button
      look="quiet"
      title="A table with the columns start and end, in seconds"
      onClick={() => chooseIntervals().catch(reportError)}
    >
      Load intervals
    </Button>
  );
  return (
    <>
      <FigureCard
        title="Accuracy by block duration"
        note="A block is a run of one true label; n counts them."
        figure={figure}
      />
      <TableCard
        title="Block durations"
        note="In seconds. Accuracy is weighted by frames."
        table={table}
        controls={controls}
      />
    </>
  );
}
