import { createElement, type ReactNode } from 'react';
import { SHARED_FILES } from '../../project/team/annotator-view.ts';
import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { closePanel } from '../rules/panel.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { useAdjudicating, usePanelCommands } from './modes.ts';

const session = () => useProject.getState().session;

const dialog = (load: () => Promise<{ default: () => ReactNode }>) => async () => {
  pause();
  showDialog(createElement((await load()).default));
};

const team = (command: Omit<Command, 'group'>): Command => ({ group: 'Project', screen: 'any', ...command });

export function startAdjudicating(): void {
  closeDialog();
  closePanel();
  useAdjudicating.setState({ isOn: true });
  useView.setState({ screen: 'label' });
}

export const teamCommands: Command[] = [
  team({
    id: 'team',
    name: 'Work as a team…',
    words: 'annotators raters assign progress blind',
    run: dialog(() => import('./TeamDialog.tsx')),
  }),
  team({
    id: 'switch-labels',
    name: 'Switch whose labels are open…',
    words: 'team annotator name who',
    run: dialog(() => import('./SwitchDialog.tsx')),
  }),
  team({
    id: 'adjudicate',
    name: 'Adjudicate',
    words: 'team raters disagreements disputes',
    run: startAdjudicating,
  }),
  team({
    id: 'consensus',
    name: 'Make a consensus…',
    words: 'team raters majority union intersection',
    run: dialog(() => import('./ConsensusDialog.tsx')),
  }),
];

const TEAM_ONLY = ['switch-labels', 'adjudicate', 'consensus'];

/** Of the groups that reach beyond a recording's labels, an annotator has only these. */
const FOR_ANNOTATORS =
  /^(team|switch-labels|palette|help|history|shift-labels|import-labels|export(?!-all|-training).*|save-clip|rescan|open|close)$/;
const UNLESS_BLIND = /^(next-predicted|previous-predicted|accept|reject|loop-reviews|export-all)$/;

function refusal({ id, group }: Command): string | undefined {
  const annotator = session()?.annotator;
  if (!annotator || !['Project', 'Predictions', 'Review'].includes(group) || FOR_ANNOTATORS.test(id)) return undefined;
  if (UNLESS_BLIND.test(id)) return annotator.blind ? 'Blind mode hides the predictions.' : undefined;
  return group === 'Project' && !TEAM_ONLY.includes(id)
    ? SHARED_FILES
    : 'This works on the project’s labels. Switch to them first.';
}

/** The commands as the open set of labels has them. */
export function forLabelSet(all: readonly Command[]): Command[] {
  const own = usePanelCommands.getState().commands;
  const taken = own.flatMap(({ keys = [] }) => keys);
  const others = all
    .filter(({ id }) => session()?.hasTeam || useAdjudicating.getState().isOn || !TEAM_ONLY.includes(id))
    .map((command) => {
      const refused = refusal(command);
      // A behavior keeps a letter that the user gave it, but not a digit that stands for a rater.
      const keys = command.keys?.filter((key) => !(/^\d$/.test(key) && taken.includes(key)));
      return { ...command, keys, ...(refused && { blocked: () => refused }) };
    });
  return [...own, ...others];
}

/** Calls `relist` when `forLabelSet` would answer differently. */
export function onLabelSetChange(relist: () => void): void {
  usePanelCommands.subscribe(relist);
  useAdjudicating.subscribe(relist);
  // An import can give the open session a team.
  let hadTeam = session()?.hasTeam;
  useProject.subscribe((now, before) => {
    if (now.session === before.session && now.session?.hasTeam === hadTeam) return;
    hadTeam = now.session?.hasTeam;
    relist();
  });
}
