import { byName } from '../../../core/collections.ts';
import { groupOf } from '../../../core/summaries/groups.ts';
import type { Slot } from '../../../core/summaries/periods.ts';
import { boutsAt, isObserved } from '../../../core/summaries/scored.ts';
import { ethogramFigure } from '../../../plots/ethogram.ts';
import type { Figure } from '../../../plots/figure.ts';
import { chunks, colorOf, slotName, type Style } from './style.ts';

const LANES_PER_PAGE = 60;

/** The subjects about whom anything is known, by group, as many to a page as fit a sheet of paper. */
export function ethogramPages(slots: readonly Slot[], tag?: string): Slot[][] {
  const seen = slots
    .filter(({ recording, subject }) => subject.tracks.some((track) => isObserved(track, recording)))
    .sort((a, b) => byName(groupOf(a.recording, tag), groupOf(b.recording, tag)));
  const lanes = seen.reduce((most, { subject }) => Math.max(most, subject.tracks.length), 1);
  return chunks(seen, Math.max(1, Math.floor(LANES_PER_PAGE / (lanes + 0.7))));
}

export function ethogramOf(name: string, slots: readonly Slot[], style: Style, tag?: string, period?: string): Figure {
  const { open } = style;
  const rows = slots.map((slot) => ({
    label: [slot.recording.id, slot.subject.name + (tag === undefined ? '' : `, ${groupOf(slot.recording, tag)}`)].join(
      slot.subject.tracks.length > 1 ? '\n' : ', ',
    ),
    fps: slot.recording.fps,
    range: slot.range,
    lanes: slot.subject.tracks.map((track) => {
      const pick = (frame: number) => {
        const bouts = boutsAt(slot, track);
        const distances = bouts.map(({ start, end }) => Math.max(start - frame, frame - end));
        const nearest = distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
        open?.(`${track.behavior}, ${slotName(slot)}`, bouts, nearest);
      };
      const { behavior, bouts, unknown } = track;
      return { name: behavior, color: colorOf(style, behavior), bouts, unknown, pick: open && pick };
    }),
  }));
  return ethogramFigure(name, rows, period === undefined ? 'Time' : `Time in ${period}`);
}
