import { create } from 'zustand';
import type { Interval } from '../../core/tracks/interval.ts';

/** `frame` changes up to 60 times a second, so subscribe to it outside React. */
interface PlaybackState {
  frame: number;
  playing: boolean;
  /** Times real time; always above 0. */
  speed: number;
  direction: 1 | -1;
  loop?: Interval;
  /** Where a play-through of one bout ends. */
  stopAt?: number;
  /** Frames that playback jumps over. */
  skips?: readonly Interval[];
}

export const usePlayback = create<PlaybackState>(() => ({ frame: 0, playing: false, speed: 1, direction: 1 }));
