import { ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { usePlayback } from '../state/playback.ts';

export function PlayButtons() {
  const playing = usePlayback((state) => state.playing);
  return (
    <>
      <CommandButton command="step-back" look="quiet" icon={<ChevronLeft size={17} />} />
      <CommandButton
        command="play"
        aria-label={playing ? 'Pause' : 'Play'}
        icon={playing ? <Pause size={15} /> : <Play size={15} />}
      />
      <CommandButton command="step-forward" look="quiet" icon={<ChevronRight size={17} />} />
    </>
  );
}
