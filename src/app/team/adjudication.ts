import { create } from 'zustand';
import type { EditTarget } from '../../core/labels/edits.ts';
import { type Labels, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { originOf } from '../../core/review/verdict.ts';
import { ADJUDICATED, type Dispute, isSettled, keepEdit, takeSide } from '../../core/team/disputes.ts';
import { clip } from '../../core/tracks/interval.ts';
import type { Command } from '../commands/command.ts';
import { editingBlocked, targetOf, withLeadIn } from '../labeling/current.ts';
import { editLabels } from '../labeling/edit.ts';
import { visit } from '../learning/go-to.ts';
import { pause, playRange } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';
import { useAdjudicating } from './modes.ts';

export type Queued = Dispute & { settled: boolean };

interface Queue {
  raters: readonly string[];
  disputes: readonly Queued[];
  /** -1 when none is on screen. */
  at: number;
}

const NO_QUEUE: Queue = { raters: [], disputes: [], at: -1 };

export const useQueue = create<Queue>(() => NO_QUEUE);

/** The project's labels as they were when the current dispute came up. */
let unedited: Tracks = new Map();

const current = (): Queued | undefined => useQueue.getState().disputes[useQueue.getState().at];

const findBehavior = (name: string) => useProject.getState().behaviors.find((behavior) => behavior.name === name);

export async function showDispute(at: number): Promise<void> {
  useQueue.setState({ at });
  const dispute = current();
  if (!dispute) return stopLooping();
  if (findBehavior(dispute.behavior)) choose({ behavior: dispute.behavior });
  await visit(dispute.recording, dispute);
  if (useRecording.getState().id !== dispute.recording || useQueue.getState().at !== at) return;
  unedited = useRecording.getState().tracks;
  playRange(withLeadIn(dispute), true);
}

function stopLooping(): void {
  pause();
  usePlayback.setState({ loop: undefined });
  useView.setState({ selection: undefined });
}

function showNextOpen(): Promise<void> {
  const { disputes, at } = useQueue.getState();
  const ahead = disputes.findIndex(({ settled }, i) => !settled && i > at);
  return showDispute(ahead >= 0 ? ahead : disputes.findIndex(({ settled }) => !settled));
}

/** Reads from the labels on screen what is settled. A dispute that undo has opened again becomes the current one. */
function syncSettled(): void {
  const { id, recording, tracks } = useRecording.getState();
  const before = useQueue.getState().disputes;
  if (!recording) return;
  const disputes = before.map((one) => {
    const settled = one.recording === id ? isSettled(trackOf(tracks, one.behavior, one.subject), one) : one.settled;
    return settled === one.settled ? one : { ...one, settled };
  });
  if (disputes.every((one, i) => one === before[i])) return;
  const reopened = disputes.findIndex((one, i) => !one.settled && before[i].settled);
  if (reopened >= 0 && reopened !== useQueue.getState().at) unedited = tracks;
  useQueue.setState({ disputes, ...(reopened >= 0 && { at: reopened }) });
}

/** Goes to the first open dispute, and follows the labels until the returned function is called. */
export function startQueue({ raters, disputes }: Omit<Queue, 'at'>): () => void {
  useQueue.setState({ raters, disputes, at: -1 });
  const stop = useRecording.subscribe(({ tracks }, before) => tracks !== before.tracks && syncSettled());
  showNextOpen().catch(reportError);
  return () => {
    stop();
    useQueue.setState(NO_QUEUE);
  };
}

function verdictBlocked(): string | undefined {
  const dispute = current();
  if (!dispute) return 'No disagreement is on screen.';
  const isShown = dispute.recording === useRecording.getState().id;
  if (!findBehavior(dispute.behavior)) return `The project has no behavior “${dispute.behavior}”. Add it first.`;
  return (
    editingBlocked() ?? (isShown ? undefined : `This disagreement is in ${dispute.recording}. Click it to go back.`)
  );
}

async function settle(
  action: string,
  source: string | undefined,
  change: (labels: Labels, target: EditTarget, dispute: Dispute, origin: string) => Labels,
): Promise<void> {
  const dispute = current();
  const behavior = dispute && findBehavior(dispute.behavior);
  if (!dispute || !behavior) return;
  const origin = originOf(ADJUDICATED, { by: usePreferences.getState().name, source });
  const { subject, start, end } = dispute;
  editLabels(`${action} on ${behavior.name}`, { behavior: behavior.name, subject, range: { start, end } }, (labels) =>
    change(labels, targetOf(behavior, subject), dispute, origin),
  );
  if (current()?.settled) await showNextOpen();
  else announce('That annotator left some of these frames unlabeled. Label them, and keep your edit.');
}

const MAX_KEYED = 9;

function sideCommand(name: string, rater: number): Command {
  return {
    id: `take-side-${rater + 1}`,
    name: `Take the side of ${name}`,
    group: 'Labeling',
    keys: rater < MAX_KEYED ? [`${rater + 1}`] : [],
    blocked: () =>
      verdictBlocked() ?? (current()?.sides[rater].length ? undefined : `${name} has not labeled these frames.`),
    run: () =>
      settle(`Sided with ${name}`, `annotator:${name}`, (labels, target, { sides }, origin) =>
        takeSide(labels, target, sides[rater], origin),
      ),
  };
}

function editBlocked(): string | undefined {
  const dispute = current();
  const drawn = dispute && clip(trackOf(useRecording.getState().tracks, dispute.behavior, dispute.subject), dispute);
  return verdictBlocked() ?? (drawn?.length ? undefined : 'Label these frames first, or take a side.');
}

function step(direction: 1 | -1): Promise<void> | void {
  const { disputes, at } = useQueue.getState();
  if (disputes.length > 0)
    return showDispute((Math.max(at, -Math.max(direction, 0)) + direction + disputes.length) % disputes.length);
}

export const adjudicationCommands = (raters: readonly string[]): Command[] => [
  ...raters.map(sideCommand),
  {
    id: 'keep-edit',
    name: 'Settle it with my edit',
    group: 'Labeling',
    keys: ['Enter'],
    blocked: editBlocked,
    run: () =>
      settle('Settled a disagreement', undefined, (labels, target, dispute, origin) =>
        keepEdit(labels, target, dispute, origin, trackOf(unedited, target.behavior, target.subject)),
      ),
  },
  { id: 'next-dispute', name: 'Next disagreement', group: 'Going places', keys: ['d'], run: () => step(1) },
  {
    id: 'previous-dispute',
    name: 'Previous disagreement',
    group: 'Going places',
    keys: ['Shift+d'],
    run: () => step(-1),
  },
  {
    id: 'stop-adjudicating',
    name: 'Stop adjudicating',
    group: 'Going places',
    run() {
      stopLooping();
      useAdjudicating.setState({ isOn: false });
    },
  },
];
