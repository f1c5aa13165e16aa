import type { BoutRef } from '../../core/bouts/bout.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import type { Command } from '../commands/command.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { currentPrediction, currentTarget, playhead, runAtPlayhead } from '../labeling/current.ts';
import { pause } from '../player/transport.ts';
import { reviewActions } from '../review/actions.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange, useView } from '../state/view.ts';
import { announce } from '../ui/toasts.ts';
import { type DiscoverActions, discoverActions } from './actions.ts';
import { useDiscover } from './store.ts';

const WITH_PLAYER = ['label', 'discover'] as const;

/** The selection, or else the labeled or predicted bout under the playhead. */
function boutInPlayer(): BoutRef | undefined {
  const { id } = useRecording.getState();
  const [target, run, prediction] = [currentTarget(), runAtPlayhead(), currentPrediction()];
  const bout = run?.present ? run : prediction && intervalAt(predictedBouts(prediction), playhead());
  const range = selectedRange() ?? bout;
  if (id === undefined || !range) return undefined;
  const { start, end } = range;
  const isThatBout = bout && bout.start < end && start < bout.end;
  const subject = animalSubject(useView.getState().animal);
  return { recording: id, subject, start, end, behavior: isThatBout ? target?.behavior : undefined };
}

function findMoreLike({ recording, subject, behavior, start, end }: BoutRef): void {
  const { screen } = useView.getState();
  endOpenBouts();
  pause();
  useDiscover.setState(({ page, example }) => ({
    page: 'similar',
    example: {
      bout: { recording, subject, behavior, start, end },
      from: screen === 'discover' && page === 'similar' && example ? example.from : screen,
    },
  }));
  useView.setState({ screen: 'discover', selection: undefined });
}

function moreLikeThis(): void {
  const { screen, selection } = useView.getState();
  const tile = selection ? undefined : discoverActions().bout?.();
  const bout = screen === 'review' ? reviewActions().bout?.() : (tile ?? boutInPlayer());
  if (bout) findMoreLike(bout);
  else announce('Select some frames, or go to a bout, to find more like it.');
}

function dropChoice(): void {
  if (useView.getState().selection) useView.setState({ selection: undefined });
  else useDiscover.setState({ region: undefined });
}

function aid(id: string, name: string, key: 'skipsStill' | 'showsSpectrogram' | 'showsDormancy'): Command {
  const checked = () => useDiscover.getState()[key];
  return {
    id,
    name,
    group: 'View',
    screen: WITH_PLAYER,
    blocked: () => (checked() || useRecording.getState().pose ? undefined : 'This needs a pose file.'),
    checked,
    run: () => useDiscover.setState({ [key]: !checked() }),
  };
}

function onMap(id: string, name: string, keys: string[], run: (actions: DiscoverActions) => unknown): Command {
  return { id: `map-${id}`, name, keys, group: 'Discover', screen: 'discover', run: () => run(discoverActions()) };
}

export const discoverCommands: Command[] = [
  {
    id: 'more-like-this',
    name: 'Find more like this',
    words: 'similar search bout discover',
    group: 'Predictions',
    keys: ['Shift+m'],
    screen: [...WITH_PLAYER, 'review'],
    blocked: () =>
      useProject.getState().index.recordings.some(({ pose }) => pose) ? undefined : 'The project has no pose file.',
    run: moreLikeThis,
  },
  {
    ...aid('skip-still', 'Skip the still parts', 'skipsStill'),
    group: 'Playback',
    words: 'sleep dormant inactive jump',
    keys: ['Shift+k'],
  },
  { ...aid('lane-spectrogram', 'Spectrogram lane', 'showsSpectrogram'), words: 'wavelet frequency timeline' },
  { ...aid('lane-dormancy', 'Dormancy and micro-activity lanes', 'showsDormancy'), words: 'sleep still timeline' },
  onMap('next-cluster', 'Next cluster', ['c'], ({ stepCluster }) => stepCluster?.(1)),
  onMap('previous-cluster', 'Previous cluster', ['Shift+c'], ({ stepCluster }) => stepCluster?.(-1)),
  {
    ...onMap('lasso', 'Lasso, or drag the map', ['s'], () =>
      useDiscover.setState(({ tool }) => ({ tool: tool === 'lasso' ? 'pan' : 'lasso' })),
    ),
    checked: () => useDiscover.getState().tool === 'lasso',
  },
  onMap('clear', 'Drop the selection, or the cluster or region', ['Escape'], dropChoice),
  onMap('in', 'Zoom into the map', ['z'], ({ zoom }) => zoom?.(1.6)),
  onMap('out', 'Zoom out of the map', ['Shift+z'], ({ zoom }) => zoom?.(1 / 1.6)),
  onMap('fit', 'Show the whole map', ['x'], ({ fit }) => fit?.()),
  onMap('next-page', 'Next page of bouts', [']'], ({ turnPage }) => turnPage?.(1)),
  onMap('previous-page', 'Previous page of bouts', ['['], ({ turnPage }) => turnPage?.(-1)),
  onMap('name', 'Name these bouts, and review them', ['n'], ({ name }) =>
    name ? name() : announce('Pick a cluster, or lasso a region, first.'),
  ),
];
