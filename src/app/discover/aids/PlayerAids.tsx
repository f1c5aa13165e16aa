import { lazy, Suspense } from 'react';
import { useRecording } from '../../state/recording.ts';
import { useView } from '../../state/view.ts';
import { useDiscover } from '../store.ts';

const Skipping = lazy(() => import('./Skipping.tsx'));
const SpectrogramLane = lazy(() => import('./SpectrogramLane.tsx'));
const DormancyLanes = lazy(() => import('./DormancyLanes.tsx'));

/** Goes under the picture. Nothing is loaded or shown until an aid is turned on. */
export function PlayerAids() {
  const { skipsStill, showsSpectrogram, showsDormancy } = useDiscover();
  const recording = useRecording((state) => state.pose && state.id);
  const animals = useRecording((state) => state.pose?.animals.length ?? 0);
  const swaps = useRecording((state) => JSON.stringify(state.labels.corrections));
  const animal = useView((state) => state.animal);
  if (recording === undefined || animal >= animals) return null;
  // With the key, what was worked out for one animal is never shown for another, nor for the same before a swap.
  const query = { recording, animal, swaps };
  return (
    <Suspense key={JSON.stringify(query)}>
      {showsSpectrogram && <SpectrogramLane {...query} />}
      {showsDormancy && <DormancyLanes {...query} />}
      {skipsStill && <Skipping {...query} />}
    </Suspense>
  );
}
