import { useMemo } from 'react';
import type { AnimalQuery } from '../../../project/mapping/views.ts';
import { useTask } from '../../tasks/use-task.ts';
import { useLanes } from '../../timeline/added-lanes.ts';
import { useDiscover } from '../store.ts';
import { AidStatus } from './AidStatus.tsx';

const turnOff = () => useDiscover.setState({ showsDormancy: false });

export default function DormancyLanes({ recording, animal }: AnimalQuery) {
  const work = useTask('mapStates', { recording, animal });
  const { data } = work;
  const lanes = useMemo(
    () =>
      data
        ? [
            { id: 'dormant', name: 'Dormant', color: '#8e8cd8', track: data.dormant },
            { id: 'active', name: 'Micro-activity', color: '#f2c261', track: data.active },
          ]
        : [],
    [data],
  );
  useLanes('dormancy', lanes);
  return <AidStatus name="Dormancy and micro-activity" work={work} turnOff={turnOff} />;
}
