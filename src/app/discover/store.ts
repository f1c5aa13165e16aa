import { create } from 'zustand';
import type { BoutRef } from '../../core/bouts/bout.ts';
import { useProject } from '../state/project.ts';
import type { Screen } from '../state/view.ts';

export type Place = readonly [x: number, y: number];

/** A part of the map: a cluster, or what a lasso went around. */
export type Region = { cluster: number } | { polygon: readonly Place[] };

/** What the user is looking at on the Discover screen, and the aids that the player shares with Label. */
interface DiscoverState {
  page: 'map' | 'similar' | 'voting';
  /** Which map, where the plan makes one for each recording or pair. */
  view: number;
  /** "cluster", "recording", "source:ID" or "tag:NAME". */
  colorBy: string;
  tool: 'pan' | 'lasso';
  region?: Region;
  /** The bout that others are compared with, and the screen on which it was chosen. */
  example?: { bout: BoutRef; from: Screen };
  skipsStill: boolean;
  showsSpectrogram: boolean;
  showsDormancy: boolean;
}

export const useDiscover = create<DiscoverState>(() => ({
  page: 'map',
  view: 0,
  colorBy: 'cluster',
  tool: 'pan',
  skipsStill: false,
  showsSpectrogram: false,
  showsDormancy: false,
}));

useProject.subscribe(
  ({ session }, before) => session !== before.session && useDiscover.setState(useDiscover.getInitialState(), true),
);
