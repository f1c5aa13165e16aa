import { useEffect, useMemo, useState } from 'react';
import type { Interval } from '../../../core/tracks/interval.ts';
import type { AnimalQuery, Spectrogram } from '../../../project/mapping/views.ts';
import { useRecording } from '../../state/recording.ts';
import { useView } from '../../state/view.ts';
import { useTask } from '../../tasks/use-task.ts';
import { type HeatLane, useLanes } from '../../timeline/added-lanes.ts';
import { useDiscover } from '../store.ts';
import { AidStatus } from './AidStatus.tsx';

const COLUMNS = 4096;
const SETTLE_MS = 150;

const turnOff = () => useDiscover.setState({ showsSpectrogram: false });

/** The timeline's frames and some to both sides. It stays the same through small moves and zooms. */
function stretchAround({ start, end }: Interval, frames: number): Interval {
  const unit = Math.max(COLUMNS / 4, 2 ** Math.ceil(Math.log2(end - start)));
  const first = Math.max(0, Math.floor(start / unit) - 1) * unit;
  return { start: first, end: Math.min(frames, first + 4 * unit) };
}

function useStretch(frames: number): Interval {
  const [shown, setShown] = useState(useView.getState().window);
  const window = useView((state) => state.window);
  useEffect(() => {
    const timer = setTimeout(setShown, SETTLE_MS, window);
    return () => clearTimeout(timer);
  }, [window]);
  return stretchAround(shown, frames);
}

function laneOf(whole: Spectrogram, part?: Spectrogram): HeatLane {
  const [high, low] = [0, -1].map((at) => Number(whole.frequencies.at(at)?.toPrecision(2)));
  return { id: 'power', name: 'Spectrogram', detail: `${low} to ${high} Hz`, heat: part ? [whole, part] : [whole] };
}

/** The whole recording coarsely, and over it the part in view in detail. */
export default function SpectrogramLane(animal: AnimalQuery) {
  const frames = useRecording((state) => state.pose?.frames ?? 0);
  const query = { ...animal, columns: COLUMNS };
  const stretch = useStretch(frames);
  const whole = useTask('spectrogram', { ...query, start: 0, end: frames }, true, true);
  const part = useTask('spectrogram', { ...query, ...stretch }, frames > COLUMNS && whole.data !== undefined);
  useLanes(
    'spectrogram',
    useMemo(() => (whole.data ? [laneOf(whole.data, part.data)] : []), [whole.data, part.data]),
  );
  return (
    <AidStatus name="Spectrogram" work={whole.data ? { ...part, progress: undefined } : whole} turnOff={turnOff} />
  );
}
