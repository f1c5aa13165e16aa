import { tracksIn, type Study } from '../../core/agreement/study.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import type { LabelJson, LabelJsonBout, LabelJsonRecording } from '../../formats/boutline/label-json.ts';
import { FORMAT_VERSION } from '../../formats/boutline/versioned.ts';
import { writeAnnotatorTable } from '../../formats/tables/write-frames.ts';

/** `video,frame,<raters>`, with a behavior's name or NA in each cell. */
export function frameTable({ raters, behaviors, recordings }: Study): { bytes: Uint8Array; notices: string[] } {
  const labeled = recordings.flatMap((recording) =>
    raters.map((annotator, r): LabelJsonRecording => {
      const { id, fps, frames, ratings } = recording;
      const bouts = tracksIn({ ...recording, ratings: [ratings[r]] }).flatMap(({ behavior, subject, track }) => {
        const animals = animalsOf(subject);
        const owner = {
          behavior,
          subject: animals.at(0) ?? ('scene' as const),
          target: animals.at(1),
          present: true,
          source: 'manual',
        };
        return boutsOf(track).map((bout): LabelJsonBout => ({
          ...owner,
          ...bout,
          startSeconds: bout.start / fps,
          endSeconds: bout.end / fps,
        }));
      });
      return { name: id, fps, frames, annotator, bouts: bouts.sort((a, b) => a.start - b.start) };
    }),
  );
  const listed = behaviors.map((behavior) => ({ ...newBehavior(behavior.name, []), ...behavior }));
  const notices: string[] = [];
  const labels: LabelJson = { formatVersion: FORMAT_VERSION, behaviors: listed, recordings: labeled };
  return { bytes: writeAnnotatorTable(labels, (notice) => notices.push(notice)), notices };
}
