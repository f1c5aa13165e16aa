import { useQuery } from '@tanstack/react-query';
import { useCallback, useMemo } from 'react';
import { DEFAULT_ARRANGEMENT_OPTIONS as USUAL } from '../../core/heatmaps/arrangements.ts';
import type { Table } from '../../core/table.ts';
import { TableCard } from '../results/TableCard.tsx';
import { arenaQuery, goToVideoFrame } from './arena.ts';
import type { Option } from './OptionFields.tsx';
import { useSketch } from './Viewer.tsx';

export const OBJECT_OPTIONS: Option[] = [
  {
    key: 'minDurationSec',
    name: 'Shortest arrangement',
    unit: 's',
    hint: 'Objects must stay in place for this long to count.',
    usual: USUAL.minDurationSec,
    min: 0,
  },
  {
    key: 'minObjectPx',
    name: 'Smallest object',
    unit: 'px²',
    hint: 'Smaller patches are left out.',
    usual: USUAL.minObjectPx,
    min: 1,
    isWhole: true,
  },
  {
    key: 'iouThreshold',
    name: 'Least overlap',
    hint: 'An arrangement lasts while each frame’s mask overlaps it by this much (intersection over union).',
    usual: USUAL.iouThreshold,
    min: 0,
    max: 1,
  },
  {
    key: 'maxGapSec',
    name: 'Longest interruption',
    unit: 's',
    hint: 'Like arrangements that are at most this far apart are one.',
    usual: USUAL.maxGapSec,
    min: 0,
  },
];

export function ObjectResults({ id }: { id: string }) {
  const found = useQuery(arenaQuery(id)).data?.objects;
  useSketch(
    useCallback(
      (shown, at) => {
        const arrangements = shown === id ? found?.arrangements : undefined;
        return { objects: arrangements?.find(({ start, end }) => start <= at && at < end)?.objects };
      },
      [id, found],
    ),
  );
  const table = useMemo(
    (): Table | undefined =>
      found && {
        name: `${id} arrangements`,
        columns: ['arrangement', 'first_frame', 'last_frame', 'start_s', 'duration_s', 'objects'],
        rows: found.arrangements.map(({ start, end, objects }, i) => {
          return [i, start, end - 1, start / found.fps, (end - start) / found.fps, objects.length];
        }),
      },
    [id, found],
  );
  if (!found || !table) return null;
  const opens = (row: number, column: string) =>
    column.endsWith('_frame')
      ? () => goToVideoFrame(Number(table.rows[row][table.columns.indexOf(column)]))
      : undefined;
  const note =
    table.rows.length > 0
      ? 'Each is a stretch in which the objects stay in place. Click a frame to see its masks.'
      : 'The objects never stay in place for long enough. Try a shorter arrangement, or less overlap.';
  return (
    <div className="pose-results">
      <TableCard title="Arrangements" note={note} table={table} opens={opens} />
    </div>
  );
}
