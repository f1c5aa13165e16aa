import { create } from 'zustand';
import type { Suggestion } from '../../core/learn/suggest.ts';
import type { Backend } from '../../formats/onnx/runner.ts';
import { useProject } from '../state/project.ts';

export interface RunningJob {
  /** While it is `classifying`, training again may take its place. */
  kind: 'training' | 'classifying' | 'measuring' | 'exporting';
  stage: string;
  fraction: number;
}

interface LearningState {
  job?: RunningJob;
  /** What the last classification ran on. */
  backend?: Backend;
  /** "Why this frame?" is open. */
  why: boolean;
  /** The features that have a lane, by their words. */
  lanes: readonly string[];
  /** The suggestions for one version and behavior, and which of them was visited last. */
  suggestions?: { key: string; behavior: string; list: readonly Suggestion[]; at: number };
  searching: boolean;
}

export const useLearning = create<LearningState>(() => ({ why: false, lanes: [], searching: false }));

useProject.subscribe(({ session }, before) => {
  if (session !== before.session) useLearning.setState(useLearning.getInitialState(), true);
});

export function toggleLane(feature: string): void {
  useLearning.setState(({ lanes }) => ({
    lanes: lanes.includes(feature) ? lanes.filter((other) => other !== feature) : [...lanes, feature],
  }));
}

export const toggleWhy = (): void => useLearning.setState(({ why }) => ({ why: !why }));
