import { type LabelJson, type LabelJsonRecording, subjectOfBout } from '../boutline/label-json.ts';
import { listOf } from '../labels/collector.ts';
import { subjectsIn } from '../labels/frame-columns.ts';
import { channelOf } from './channels.ts';

const oneLine = (text: string) => text.replace(/[\r\n]+/g, ' ');

/** In frames, with a channel for each subject. */
export function writeBentoAnnot(
  recording: LabelJsonRecording,
  { behaviors }: LabelJson,
  say: (sentence: string) => void,
): Uint8Array {
  const names = behaviors.map(({ name }) => name);
  const odd = names.filter((name) => !/^[a-z][\w ]*$/i.test(name));
  if (odd.length > 0)
    say(`Bento's MATLAB version takes only names of plain letters, digits and spaces, unlike ${listOf(odd)}.`);
  if (names.some((name) => oneLine(name) !== name)) say('Line breaks in names become spaces.');
  const bouts = recording.bouts.filter(({ present }) => present);
  const subjects = subjectsIn([{ ...recording, bouts }]);
  const isPlain = subjects.every((subject) => subject === '0');
  const channels = isPlain
    ? [{ name: 'Ch1', subject: '0' }]
    : subjects.map((subject) => ({ name: channelOf(subject), subject }));
  const sections = channels.flatMap(({ name, subject }) => {
    const own = bouts.filter((bout) => subjectOfBout(bout) === subject);
    const lists = names.flatMap((behavior) => {
      const rows = own
        .filter((bout) => bout.behavior === behavior)
        .map(({ start, end }) => `${start + 1}\t${end}\t${end - start}`);
      return rows.length === 0 ? [] : [`>${oneLine(behavior)}`, 'Start\t Stop\t Duration ', ...rows, ''];
    });
    return [`${name}----------`, ...lists, ''];
  });
  const lines = [
    'Bento annotation file',
    `Movie file(s): ${oneLine(recording.video ?? '')}`,
    '',
    'Stimulus name: ',
    'Annotation start frame: 1',
    `Annotation stop frame: ${recording.frames}`,
    `Annotation framerate: ${recording.fps}`,
    '',
    'List of channels:',
    ...channels.map(({ name }) => name),
    '',
    'List of annotations:',
    ...names.map(oneLine),
    '',
    ...sections,
  ];
  return new TextEncoder().encode(`${lines.join('\n')}\n`);
}
