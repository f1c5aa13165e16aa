import { useMemo } from 'react';
import type { AnimalQuery, MapStates } from '../../../project/mapping/views.ts';
import { useTask } from '../../tasks/use-task.ts';
import { type TrackLane, useLanes } from '../../timeline/added-lanes.ts';
import { useDiscover } from '../store.ts';
import { AidStatus } from './AidStatus.tsx';

const turnOff = () => useDiscover.setState({ showsDormancy: false });

function lanesOf({ dormant, active }: MapStates): TrackLane[] {
  const lanes = [
    { id: 'dormant', name: 'Dormant', color: '#8e8cd8', track: dormant },
    { id: 'active', name: 'Micro-activity', color: '#f2c261', track: active },
  ];
  // Micro-activity is looked for only where the plan says that the animals sleep.
  return active.length > 0 ? lanes : lanes.slice(0, 1);
}

export default function DormancyLanes(query: AnimalQuery) {
  const work = useTask('mapStates', query, true, true);
  const { data } = work;
  useLanes(
    'dormancy',
    useMemo(() => (data ? lanesOf(data) : []), [data]),
  );
  return data ? null : <AidStatus name="Dormancy and micro-activity" work={work} turnOff={turnOff} />;
}
