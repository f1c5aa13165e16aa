import type { BoutRef } from '../../core/bouts/bout.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { raterColor } from '../../plots/agreement/raters.ts';
import { UNKNOWN_COLOR } from '../../plots/figure.ts';
import type { ReadStudy } from '../../project/agreement/read-project.ts';
import type { PersonReport } from '../../project/agreement/report.ts';
import { openBouts, useBrowsing } from '../bouts/browsing.ts';
import { useRecording } from '../state/recording.ts';
import { type AddedLane, setLanes } from '../timeline/added-lanes.ts';
import { announce } from '../ui/toasts.ts';

type Played = ReadStudy & Partial<Pick<PersonReport, 'model'>>;

const OWNER = 'agreement';

/** What each rater, and the model, said about a bout's behavior and subject. */
function lanesOf({ study, model }: Played, { recording, subject, behavior }: BoutRef): AddedLane[] {
  const ratings = study.recordings.find(({ id }) => id === recording)?.ratings ?? [];
  const sides = [
    ...study.raters.map((name, r) => ({ name, color: raterColor(r), tracks: ratings[r]?.tracks })),
    { name: 'Model, held out', color: UNKNOWN_COLOR, tracks: model?.get(recording) },
  ];
  return (behavior === undefined ? study.behaviors.map(({ name }) => name) : [behavior]).flatMap((detail) =>
    sides.flatMap(({ name, color, tracks }, side) =>
      tracks
        ? {
            id: `${side} ${detail}`,
            name,
            detail: behavior === undefined ? detail : undefined,
            color,
            track: trackOf(tracks, detail, subject).filter(({ present }) => present),
          }
        : [],
    ),
  );
}

/** Keeps those lanes on the timeline for as long as these bouts are being played. */
function showSides(read: Played, bouts: readonly BoutRef[]): void {
  let shown: { bout: BoutRef; lanes: AddedLane[] } | undefined;
  function update(): void {
    const { list } = useBrowsing.getState();
    if (list?.bouts !== bouts) {
      for (const stop of subscriptions) stop();
      return setLanes(OWNER, []);
    }
    const [bout, { id, addedLanes }] = [list.bouts[list.at], useRecording.getState()];
    if (shown?.bout !== bout) shown = { bout, lanes: lanesOf(read, bout) };
    if (id === bout.recording && shown.lanes.length > 0 && addedLanes.get(OWNER) !== shown.lanes)
      setLanes(OWNER, shown.lanes);
  }
  const subscriptions = [useBrowsing.subscribe(update), useRecording.subscribe(update)];
  update();
}

export function play(read: Played, title: string, bouts: readonly BoutRef[]): void {
  const own = bouts.filter(({ recording }) => read.playable?.includes(recording) ?? true);
  if (own.length === 0 && bouts.length > 0)
    return announce('These recordings are not in this project, so they cannot be played.');
  openBouts(title, own);
  if (own.length > 0) showSides(read, own);
}
