import type { Behavior } from '../../core/labels/behavior.ts';
import { trackOf } from '../../core/labels/labels.ts';
import type { Box } from '../../core/pose/extent.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import { showsPredictions } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { subjectFor, useView } from '../state/view.ts';
import type { Size } from '../ui/live.ts';
import { inkOn, theme } from '../ui/theme.ts';

/** A word beside an animal. Labels are filled and predictions outlined, so the two never differ by hue alone. */
export interface Badge {
  text: string;
  color: string;
  outlined?: boolean;
}

const MAX_TEXT = 28;
const HEIGHT = 18;
const PADDING = 6;
const GAP = 3;

/** The animal beside which a subject's badges stand: the agent or, for what is mutual, the chosen one of the two. */
function bearerOf(subject: Subject, isMutual = false): number | undefined {
  const [animals, chosen] = [animalsOf(subject), useView.getState().animal];
  return isMutual && animals.includes(chosen) ? chosen : animals.at(0);
}

/** What is labeled, being labeled and predicted in a frame for one animal as the agent, or for the scene. */
export function badgesAt(frame: number, animal: number | undefined): Badge[] {
  const { tracks, predictions, animals } = useRecording.getState();
  const { behavior: current, openBouts } = useView.getState();
  const titleOf = ({ name, mutual }: Behavior, subject: Subject) => {
    const target = animalsOf(subject).find((other) => other !== animal);
    const short = name.length > MAX_TEXT ? `${name.slice(0, MAX_TEXT - 1)}…` : name;
    return target === undefined ? short : `${short} ${mutual ? '↔' : '→'} ${animals.at(target) ?? target}`;
  };
  const badges: Badge[] = [];
  for (const behavior of useProject.getState().behaviors) {
    const { name, color, mutual } = behavior;
    const isAbout = (subject: Subject) => bearerOf(subject, mutual) === animal;
    const open = openBouts.filter((bout) => bout.behavior === name && isAbout(bout.subject));
    for (const { subject } of open) badges.push({ text: `● ${titleOf(behavior, subject)}`, color });
    for (const [subject, track] of tracks.get(name) ?? []) {
      const span =
        isAbout(subject) && open.every((bout) => bout.subject !== subject) ? intervalAt(track, frame) : undefined;
      if (span?.present) badges.push({ text: titleOf(behavior, subject), color });
      else if (span && name === current && (behavior.subject !== 'pair' || subject === subjectFor(behavior)))
        badges.push({ text: `Not ${titleOf(behavior, subject)}`, color: theme.absent });
    }
    for (const [subject, { states, probability }] of predictions.get(name) ?? []) {
      if (!showsPredictions() || !isAbout(subject) || states[frame] !== 1) continue;
      // A pair's badges are long, and would hide the animals.
      if (behavior.subject === 'pair' && intervalAt(trackOf(tracks, name, subject), frame)?.present) continue;
      badges.push({
        text: `${titleOf(behavior, subject)} · ${Math.round(100 * probability[frame])}%`,
        color,
        outlined: true,
      });
    }
  }
  return badges;
}

interface Placing {
  /** Rows that are there already. This one moves up until it is clear of them, and is added. */
  taken?: Box[];
  /** The animal that the row is about, which a thin line points to. */
  owner?: readonly [number, number];
}

/** Draws badges in a row, centered on `x` with their bottom at `y`, but never off the screen. */
export function drawBadges(
  context: CanvasRenderingContext2D,
  badges: Badge[],
  x: number,
  y: number,
  size: Size,
  { taken = [], owner }: Placing = {},
): void {
  context.font = `600 11px ${theme.font}`;
  context.textBaseline = 'middle';
  const widths = badges.map(({ text }) => Math.ceil(context.measureText(text).width) + 2 * PADDING);
  const total = widths.reduce((sum, width) => sum + width + GAP, -GAP);
  let left = Math.round(Math.max(4, Math.min(size.width - total - 4, x - total / 2)));
  let top = Math.round(Math.max(4, Math.min(size.height - 4, y) - HEIGHT));
  for (const other of taken.toSorted((a, b) => b.top - a.top)) {
    const overlaps = left < other.right && left + total > other.left && top < other.bottom && top + HEIGHT > other.top;
    if (overlaps) top = Math.max(4, other.top - HEIGHT - 1);
  }
  taken.push({ left, top, right: left + total, bottom: top + HEIGHT });
  if (owner) {
    context.beginPath();
    context.moveTo(Math.max(left + PADDING, Math.min(left + total - PADDING, owner[0])), top + HEIGHT / 2);
    context.lineTo(...owner);
    context.strokeStyle = 'rgba(128, 133, 141, 0.85)';
    context.lineWidth = 1;
    context.stroke();
  }
  badges.forEach(({ text, color, outlined }, i) => {
    context.beginPath();
    context.roundRect(left + 0.5, top + 0.5, widths[i] - 1, HEIGHT - 1, 5);
    context.fillStyle = outlined ? 'rgba(12, 13, 14, 0.85)' : color;
    context.fill();
    context.strokeStyle = outlined ? color : theme.edge;
    context.lineWidth = 1;
    context.stroke();
    context.fillStyle = outlined ? color : inkOn(color);
    context.fillText(text, left + PADDING, top + HEIGHT / 2 + 0.5);
    left += widths[i] + GAP;
  });
}
