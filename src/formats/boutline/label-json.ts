import { z } from 'zod';
import { groupBy } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { IMPLIED } from '../../core/pairs/implied.ts';
import { originOf, readOrigin } from '../../core/review/verdict.ts';
import { subtract, union } from '../../core/tracks/interval.ts';
import { type Subject, subjectOf } from '../../core/tracks/subject.ts';
import type { FileSpan, LabelFile } from '../label-file.ts';
import { formatVersion, frame, noteFields } from './schemas.ts';
import { parseVersioned } from './versioned.ts';

const bout = z.object({
  behavior: z.string(),
  subject: z.union([frame, z.literal('scene')]).describe('The animal, counted from 0, or the whole scene.'),
  target: frame.optional().describe('The animal that the subject acts on.'),
  start: frame.describe('The first frame, counted from 0.'),
  end: frame.describe('The frame after the last.'),
  startSeconds: z.number().describe('start / fps'),
  endSeconds: z.number().describe('end / fps'),
  present: z.boolean().describe('False for frames marked as not the behavior. Frames in no bout are unlabeled.'),
  source: z.string().describe('"manual" for a label, "model" for a prediction.'),
  predictedBy: z
    .string()
    .optional()
    .describe('For a prediction that is not a classifier\'s: its source, such as "rule" or "map:clusters".'),
  confidence: z.number().optional().describe("A predicted bout's mean probability."),
  review: z
    .string()
    .optional()
    .describe(
      'For a label made by judging a bout: "accepted", "rejected", or "changed" from another behavior. "adjudicated" where someone settled a disagreement between annotators, and "consensus" for the result of their vote, whose rule and annotators are in reviewedSource. "implied" for an absence that follows from fullyLabeled.',
    ),
  reviewedBy: z.string().optional().describe('Who judged it.'),
  reviewedAt: z.string().optional().describe('When, in ISO 8601.'),
  reviewedSource: z.string().optional().describe('Whose bout was judged, such as "model" or "annotator:NAME".'),
});

const triple = bout.pick({ behavior: true, subject: true, target: true });

const note = z.object({
  ...noteFields,
  subject: frame.optional().describe('Left out for a note about the whole recording.'),
});

const behavior = z.object({
  name: z.string(),
  kind: z.enum(['state', 'point']).describe('A state lasts; a point event is one frame.'),
  subject: z.enum(['animal', 'pair', 'scene']),
  mutual: z.boolean().optional().describe('A symmetric behavior of a pair: each bout is listed once for both.'),
  color: z.string(),
  key: z.string().optional(),
  description: z.string().optional(),
  group: z.string().optional().describe('Behaviors of one group exclude each other.'),
});

export const labelJsonSchema = z
  .object({
    formatVersion,
    behaviors: z.array(behavior),
    recordings: z.array(
      z.object({
        name: z.string().describe("The recording's path in the project, without its extension."),
        fps: z.number().positive(),
        frames: frame,
        videoOffset: z.int().optional().describe('Frame N here is frame N + videoOffset of the video.'),
        video: z.string().optional().describe("The video's file name, where another tool's file gave it."),
        annotator: z.string().optional().describe('Who labeled it. A recording is listed once for each annotator.'),
        animals: z.array(z.string()).optional().describe('The names of animals 0, 1 and so on; "" for none.'),
        bouts: z.array(bout),
        fullyLabeled: z.array(triple).optional().describe('For these, frames in no bout are not the behavior.'),
        notes: z.array(note).optional(),
      }),
    ),
  })
  .meta({ title: 'Boutline label JSON' });

/** The default export. */
export type LabelJson = z.infer<typeof labelJsonSchema>;

export type LabelJsonBout = z.infer<typeof bout>;

export type LabelJsonRecording = LabelJson['recordings'][number];

export function subjectOfBout({ subject, target }: z.infer<typeof triple>): Subject {
  return subjectOf(subject === 'scene' ? [] : target === undefined ? [subject] : [subject, target]);
}

/** The fields that stand for a label's origin. */
export function reviewFields(origin: string): Partial<LabelJsonBout> {
  const { verdict, by, at, source } = readOrigin(origin);
  return {
    review: verdict,
    ...(by && { reviewedBy: by }),
    ...(at && { reviewedAt: at }),
    ...(source && { reviewedSource: source }),
  };
}

/** The absences that a recording's `fullyLabeled` implies, where its bouts do not list them. */
function impliedSpans({ fullyLabeled = [], bouts, frames }: LabelJsonRecording): FileSpan[] {
  const keyOf = (one: z.infer<typeof triple>) => `${subjectOfBout(one)} ${one.behavior}`;
  const labeled = groupBy(
    bouts.filter(({ source }) => source !== 'model'),
    keyOf,
  );
  return [...groupBy(fullyLabeled, keyOf)].flatMap(([key, [one]]) => {
    const whole = { behavior: one.behavior, subject: subjectOfBout(one), start: 0, end: frames, ...IMPLIED };
    return subtract<FileSpan>([whole], union(labeled.get(key) ?? []));
  });
}

export function readLabelJson(bytes: Uint8Array, file: string): LabelFile {
  const { behaviors, recordings } = parseVersioned(labelJsonSchema, bytes, file);
  return {
    format: 'boutline-labels',
    behaviors,
    absence: 'marked',
    dropped: [],
    notices: [],
    recordings: recordings.map(({ frames, bouts, notes = [], fullyLabeled, ...rest }) => ({
      ...rest,
      unit: 'frames',
      length: frames,
      notes: notes.map(({ subject: animal, ...note }) => ({ ...note, ...(animal !== undefined && { animal }) })),
      spans: bouts
        .map((one): FileSpan => {
          const { behavior, start, end, present, source, confidence, review } = one;
          if (end <= start)
            throw fileError(file, `a bout of “${behavior}” in ${rest.name} starts at ${start} and ends at ${end}.`);
          const subject = subjectOfBout(one);
          const origin =
            review && originOf(review, { by: one.reviewedBy, at: one.reviewedAt, source: one.reviewedSource });
          return { behavior, subject, start, end, present, source, confidence, ...(origin && { origin }) };
        })
        .concat(impliedSpans({ ...rest, frames, bouts, fullyLabeled })),
    })),
  };
}
