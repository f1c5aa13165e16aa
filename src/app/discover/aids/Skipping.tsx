import { FastForward } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import { totalFrames } from '../../../core/tracks/interval.ts';
import type { AnimalQuery } from '../../../project/mapping/views.ts';
import { usePlayback } from '../../state/playback.ts';
import { useRecording } from '../../state/recording.ts';
import { useTask } from '../../tasks/use-task.ts';
import { useLanes } from '../../timeline/added-lanes.ts';
import { Button } from '../../ui/Button.tsx';
import { animalName, formatTime } from '../../ui/format.ts';
import { useDiscover } from '../store.ts';
import { AidStatus } from './AidStatus.tsx';

const turnOff = () => useDiscover.setState({ skipsStill: false });

/** Has playback jump over the parts in which the chosen animal is still, and says so. */
export default function Skipping(query: AnimalQuery) {
  const work = useTask('stillParts', query, true, true);
  const parts = work.data?.parts;
  const animals = useRecording((state) => state.animals);
  const fps = useRecording((state) => state.recording?.fps ?? 1);
  useEffect(() => {
    usePlayback.setState({ skips: parts });
    return () => usePlayback.setState({ skips: undefined });
  }, [parts]);
  const lanes = useMemo(() => {
    const track = parts?.map((part) => ({ ...part, present: true }));
    return track?.length ? [{ id: 'still', name: 'Skipped', color: '#5d646f', track }] : [];
  }, [parts]);
  useLanes('skipping', lanes);
  if (!work.data) return <AidStatus name="Finding the still parts" work={work} turnOff={turnOff} />;
  const [still, whose] = [totalFrames(work.data.parts), animalName(animals, query.animal)];
  const length = (frames: number) => formatTime(frames / fps, 0);
  return (
    <div className="banner aid on" role="status" aria-label="Skipping">
      <FastForward size={14} />
      <p className="grow clipped digits">
        {still > 0
          ? `Skipping the still parts of ${whose}: ${length(still)} of ${length(work.data.frames)}`
          : `Nothing to skip: ${whose} is never still for long`}
      </p>
      <Button look="quiet" onClick={turnOff}>
        Turn off
      </Button>
    </div>
  );
}
