import { joinBytes } from '../../core/bytes.ts';
import { plural } from '../../core/words.ts';
import { type LabelJson, type LabelJsonRecording, subjectOfBout } from '../boutline/label-json.ts';
import { listOf } from '../labels/collector.ts';
import { checkOutputSize, encodeLines, frameStates, headerLine, subjectsIn } from '../labels/frame-columns.ts';
import { subjectText, withSubject } from '../labels/subjects.ts';
import { textCell } from '../text/cells.ts';
import { UNLABELED } from './read-frames.ts';

const MARKS = ['NA', '0', '1'];

/** A row per recording, subject and frame, and a column per behavior with 1, 0 or NA. */
export function writeFrameTable({ behaviors, recordings }: LabelJson): Uint8Array {
  const hasAnnotators = recordings.some(({ annotator }) => annotator);
  const names = behaviors.map(({ name }) => name);
  const blocks = recordings.flatMap((recording) => subjectsIn([recording]).map((subject) => ({ recording, subject })));
  checkOutputSize(
    blocks.reduce((rows, { recording }) => rows + recording.frames, 0),
    names.length + 20,
  );
  const header = ['recording', ...(hasAnnotators ? ['annotator'] : []), 'subject', 'frame', 'seconds', ...names];
  const parts = blocks.map(({ recording, subject }) => {
    const { name, annotator = '', animals, frames, fps } = recording;
    const who = animals ? subjectText(subject, animals) : subject;
    const owner = [name, ...(hasAnnotators ? [annotator] : []), who].map(textCell).join(',');
    const states = frameStates(
      recording,
      names.map((behavior) => ({ behavior, subject })),
    );
    return encodeLines(frames, (frame) =>
      [owner, frame, Number((frame / fps).toFixed(6)), ...states.map((column) => MARKS[column[frame] + 1])].join(','),
    );
  });
  return joinBytes([headerLine(header), ...parts]);
}

const annotatorOf = ({ annotator }: LabelJsonRecording) => annotator || 'annotator';

/** `video,frame,<annotators>`, with one behavior's name or NA in each cell. Each subject has its own rows. */
export function writeAnnotatorTable({ behaviors, recordings }: LabelJson, say: (sentence: string) => void): Uint8Array {
  const annotators = [...new Set(recordings.map(annotatorOf))].sort();
  const numbers = new Map(behaviors.map(({ name }, i) => [name, i + 1]));
  const cells = ['NA', ...behaviors.map(({ name }) => textCell(name))];
  const isPlain = subjectsIn(recordings).every((subject) => subject === '0');
  const videos = new Map<string, LabelJsonRecording[]>();
  for (const recording of recordings) {
    // A path keeps apart two videos of one name.
    const video = recording.name.includes('/') ? recording.name : (recording.video ?? recording.name);
    videos.set(video, [...(videos.get(video) ?? []), recording]);
  }
  const blocks = [...videos.keys()].sort().flatMap((video) => {
    const labeled = videos.get(video) ?? [];
    if (new Set(labeled.map(({ fps }) => fps)).size > 1)
      say(`The labels of ${listOf([video])} count frames at different rates (--resample).`);
    const frames = Math.max(...labeled.map((recording) => recording.frames));
    return subjectsIn(labeled).map((subject) => ({ video, labeled, subject, frames }));
  });
  checkOutputSize(
    blocks.reduce((rows, { frames }) => rows + frames, 0),
    4 * annotators.length + 20,
  );
  let covered = 0;
  const parts = blocks.map(({ video, labeled, subject, frames }) => {
    const columns = annotators.map(() => new Uint16Array(frames));
    for (const recording of labeled) {
      const column = columns[annotators.indexOf(annotatorOf(recording))];
      for (const bout of recording.bouts.filter((one) => one.present && subjectOfBout(one) === subject)) {
        const number = numbers.get(bout.behavior) ?? 0;
        for (let frame = bout.start; frame < bout.end; frame++) {
          if (column[frame] !== 0 && column[frame] !== number) covered++;
          column[frame] = number;
        }
      }
    }
    const owner = textCell(isPlain ? video : withSubject(video, subject));
    return encodeLines(frames, (frame) => [owner, frame, ...columns.map((column) => cells[column[frame]])].join(','));
  });
  if (covered > 0)
    say(
      `It holds one behavior at a time, so on ${plural(covered, 'frame')} the bout that starts later replaces another.`,
    );
  const unreadable = behaviors.map(({ name }) => name).filter((name) => UNLABELED.test(name));
  if (unreadable.length > 0) say(`The behavior ${listOf(unreadable)} will read as unlabeled.`);
  return joinBytes([headerLine(['video', 'frame', ...annotators]), ...parts]);
}
