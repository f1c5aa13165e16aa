import { useQuery } from '@tanstack/react-query';
import { useCallback, useMemo } from 'react';
import { DEFAULT_BOLI_THRESHOLD } from '../../core/heatmaps/arena.ts';
import { boliTable } from '../../core/heatmaps/boli-counts.ts';
import { boliFigure } from '../../plots/boli.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { arenaQuery, goToVideoFrame } from './arena.ts';
import type { Option } from './OptionFields.tsx';
import { useSketch } from './Viewer.tsx';

export const BOLI_OPTIONS: Option[] = [
  {
    key: 'sampleIntervalMin',
    name: 'Count every',
    unit: 'min',
    hint: 'One frame is looked at this often, from the first.',
    usual: 1,
    min: 0.001,
  },
  {
    key: 'minHeatmapVal',
    name: 'Least confidence of a bolus',
    hint: 'Lower it if boli are missed, and raise it if other things are counted.',
    usual: DEFAULT_BOLI_THRESHOLD,
  },
];

export function BoliResults({ id }: { id: string }) {
  const counts = useQuery(arenaQuery(id)).data?.boli;
  useSketch(
    useCallback(
      (shown, at) => ({ boli: (shown === id && counts?.samples.find(({ frame }) => frame === at)?.points) || [] }),
      [id, counts],
    ),
  );
  const views = useMemo(() => {
    if (!counts) return undefined;
    const figure = boliFigure(id, counts, ({ frame }) => goToVideoFrame(frame));
    return { figure, table: boliTable(id, counts) };
  }, [id, counts]);
  if (!counts || !views) return null;
  return (
    <div className="pose-results">
      <FigureCard title="Boli over time" note="Click a count to see its boli." figure={views.figure} />
      <TableCard
        title="Counts"
        table={views.table}
        opens={(row, column) => (column === 'boli' ? () => goToVideoFrame(counts.samples[row].frame) : undefined)}
      />
    </div>
  );
}
