import { resample } from '../../core/labels/retime.ts';
import { subtract, union, type Interval } from '../../core/tracks/interval.ts';
import { kindOf, type Subject, type SubjectKind } from '../../core/tracks/subject.ts';
import type { FileLabels, FileSpan, LabelFile } from '../label-file.ts';

/** Far below a frame, and far above the error of a time such as 0.35 in binary. */
const NUDGE = 1e-6;

export const isPrediction = ({ source }: FileSpan): boolean => source === 'model';

/** The file's behaviors and any others that it uses, each with the kind of subject that it has most often. */
export function behaviorsOfFile({
  behaviors,
  recordings,
}: LabelFile): (LabelFile['behaviors'][number] & { subject: SubjectKind })[] {
  const uses = new Map(behaviors.map(({ name }) => [name, { animal: 0, pair: 0, scene: 0 }]));
  for (const { behavior, subject } of recordings.flatMap(({ spans }) => spans)) {
    const counts = uses.get(behavior) ?? { animal: 0, pair: 0, scene: 0 };
    counts[kindOf(subject)]++;
    uses.set(behavior, counts);
  }
  const listed = new Map(behaviors.map((behavior) => [behavior.name, behavior]));
  return [...uses].map(([name, { animal, pair, scene }]) => {
    // Rows that name no animal count as the scene, so any that do name one decide.
    const subject = animal + pair === 0 && scene > 0 ? 'scene' : pair > animal ? 'pair' : 'animal';
    return { name, subject, ...listed.get(name) };
  });
}

/**
 * The labels in frames at `fps`. Each end goes to the nearest frame boundary, halves up, and a bout that would vanish
 * keeps one frame. Frames at an unknown rate stay as they are.
 */
export function inFrames(labels: FileLabels, fps: number, points: ReadonlySet<string> = new Set()): FileLabels {
  const rate = labels.unit === 'seconds' ? 1 : (labels.fps ?? fps);
  if (labels.unit === 'frames' && rate === fps) return { ...labels, fps };
  const down = (seconds: number) => Math.floor(seconds * fps + NUDGE);
  const place = <T extends Interval>(range: T): T =>
    labels.roundsDown ? { ...range, start: down(range.start), end: down(range.end) } : resample(range, rate, fps);
  const spans = labels.spans.flatMap((span) => {
    const placed = place(span);
    const isPoint = span.end === span.start || (labels.unit === 'frames' && points.has(span.behavior));
    // Where times round down, that frame belongs to whatever comes next.
    const keepsFrame = isPoint || (placed.end === placed.start && !labels.roundsDown);
    if (span.present && keepsFrame) return { ...placed, end: placed.start + 1 };
    return placed.end > placed.start ? placed : [];
  });
  const length = labels.length === undefined ? undefined : place({ start: 0, end: labels.length }).end;
  const notes = labels.notes.map(place).filter(({ start, end }) => end > start);
  return { ...labels, unit: 'frames', fps, roundsDown: undefined, length, spans, notes };
}

export type Gaps = 'absent' | 'unknown';

/**
 * Says what the frames without a bout mean, for labels in frames. `absent` marks them so up to `frames`, for each
 * behavior of the file and each subject that has labels here. `unknown` takes away the zeros of a 0/1 table.
 */
export function withGaps(labels: FileLabels, file: LabelFile, gaps: Gaps | undefined, frames: number): FileLabels {
  if (gaps === 'unknown' && file.absence === 'zeros')
    return { ...labels, spans: labels.spans.filter(({ present }) => present) };
  if (gaps !== 'absent') return labels;
  const manual = labels.spans.filter((span) => !isPrediction(span));
  const subjects = new Set<Subject>(manual.map(({ subject }) => subject));
  if (subjects.size === 0) subjects.add('0');
  const labeled = new Map<string, FileSpan[]>();
  for (const span of manual) {
    const key = `${span.subject} ${span.behavior}`;
    if (!labeled.has(key)) labeled.set(key, []);
    labeled.get(key)?.push(span);
  }
  const absences = behaviorsOfFile(file).flatMap(({ name: behavior, subject: kind }) =>
    [...(kind === 'scene' ? ['scene' as const] : subjects)]
      .filter((subject) => kindOf(subject) === kind)
      .flatMap((subject) =>
        subtract(
          [{ behavior, subject, start: 0, end: frames, present: false }],
          union(labeled.get(`${subject} ${behavior}`) ?? []),
        ),
      ),
  );
  return { ...labels, spans: [...labels.spans, ...absences.filter(({ start, end }) => end > start)] };
}
