import { type Behavior, newBehavior } from '../../core/labels/behavior.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import { plural } from '../../core/words.ts';
import { type LabelJson, type LabelJsonBout, type LabelJsonRecording, reviewFields } from '../boutline/label-json.ts';
import { FORMAT_VERSION } from '../boutline/versioned.ts';
import type { FileSpan, LabelFile } from '../label-file.ts';
import { checkLimit, limits } from '../limits.ts';
import { describeDropped, stemOf } from './collector.ts';
import { behaviorsOfFile, type Gaps, inFrames, withGaps } from './in-frames.ts';

export interface ToJsonOptions {
  /** The rate of files that state none. Without it, 30 is assumed. */
  fps?: number;
  /** Counts frames at this rate instead of the file's. */
  resample?: number;
  gaps?: Gaps;
  /** For files that name none. */
  annotator?: string;
}

const ASSUMED_FPS = 30;

function toBout(
  { behavior, subject, start, end, present, source = 'manual', confidence, origin }: FileSpan,
  fps: number,
): LabelJsonBout {
  const [agent, target] = animalsOf(subject);
  return {
    behavior,
    subject: agent ?? 'scene',
    ...(target !== undefined && { target }),
    start,
    end,
    startSeconds: start / fps,
    endSeconds: end / fps,
    present,
    source,
    ...(confidence !== undefined && { confidence }),
    ...(origin && reviewFields(origin)),
  };
}

function recordingsOf(path: string, file: LabelFile, options: ToJsonOptions, say: (notice: string) => void) {
  const points = new Set(file.behaviors.filter(({ kind }) => kind === 'point').map(({ name }) => name));
  return file.recordings.map((given): LabelJsonRecording => {
    const rate = given.fps ?? options.fps ?? ASSUMED_FPS;
    const fps = options.resample ?? rate;
    const needsRate = given.unit === 'frames' || !options.resample;
    if (!given.fps && !options.fps && needsRate) say(`It states no rate, so ${ASSUMED_FPS} fps is assumed (--fps).`);
    if (given.fps && options.fps && given.fps !== options.fps)
      say(`It states ${given.fps} fps, which is used instead of ${options.fps}.`);
    const placed = inFrames({ ...given, fps: rate }, fps, points);
    const lost =
      given.spans.filter(({ present }) => present).length - placed.spans.filter(({ present }) => present).length;
    if (lost > 0) say(`At ${fps} fps, ${plural(lost, 'bout')} would cover no frame, and cannot be kept.`);
    const frames = placed.spans.reduce((last, { end }) => Math.max(last, end), placed.length ?? 0);
    checkLimit(path, frames, limits.frames, 'frames');
    const {
      name = stemOf(path),
      annotator = options.annotator,
      video,
      videoOffset,
      animals,
      spans,
      notes,
    } = withGaps(placed, file, options.gaps, frames);
    return {
      name,
      fps,
      frames,
      ...(videoOffset && { videoOffset }),
      ...(video && { video }),
      ...(annotator && { annotator }),
      ...(animals && { animals }),
      bouts: spans.map((span) => toBout(span, fps)).sort((a, b) => a.start - b.start || a.end - b.end),
      ...(notes.length > 0 && { notes: notes.map(({ animal, ...note }) => ({ ...note, subject: animal })) }),
    };
  });
}

/** Label files of any format, by their paths, as one label JSON in frames: what `writeLabels` takes. */
export function toLabelJson(files: Iterable<readonly [string, LabelFile]>, options: ToJsonOptions = {}) {
  const behaviors = new Map<string, Behavior>();
  const recordings: LabelJsonRecording[] = [];
  const notices = new Set<string>();
  for (const [path, file] of files) {
    const say = (notice: string) => void notices.add(`${path}: ${notice}`);
    [...file.notices, ...describeDropped(file.dropped)].forEach(say);
    for (const behavior of behaviorsOfFile(file)) {
      if (behaviors.has(behavior.name)) continue;
      checkLimit(path, behaviors.size + 1, limits.behaviors, 'behaviors or more');
      behaviors.set(behavior.name, { ...newBehavior(behavior.name, [...behaviors.values()]), ...behavior });
    }
    for (const recording of recordingsOf(path, file, options, say)) recordings.push(recording);
  }
  const labels: LabelJson = { formatVersion: FORMAT_VERSION, behaviors: [...behaviors.values()], recordings };
  return { labels, notices: [...notices] };
}
