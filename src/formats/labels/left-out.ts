import { plural } from '../../core/words.ts';
import type { LabelJson } from '../boutline/label-json.ts';
import { listOf } from './collector.ts';
import { type Feature, LABEL_FORMATS, type LabelFormat } from './formats.ts';

/** What these labels have and the format has no place for, in whole sentences. */
export function describeLeftOut({ behaviors, recordings }: LabelJson, format: LabelFormat): string[] {
  const { perRecording } = LABEL_FORMATS[format];
  const holds: readonly Feature[] = LABEL_FORMATS[format].holds;
  const bouts = recordings.flatMap((recording) => recording.bouts);
  const count = (test: (bout: (typeof bouts)[number]) => unknown) => bouts.filter(test).length;
  const used = new Set(bouts.map(({ behavior }) => behavior));
  const points = behaviors.filter(({ name, kind }) => kind === 'point' && used.has(name)).map(({ name }) => name);
  const notes = recordings.reduce((total, recording) => total + (recording.notes?.length ?? 0), 0);
  const [absent, scene] = [
    count(({ present }) => !present),
    count(({ subject, present }) => subject === 'scene' && present),
  ];
  const sentences: Record<Feature, string | false> = {
    absence:
      absent > 0 &&
      `It cannot tell absent from unlabeled, so it leaves out ${plural(absent, 'range')} marked as absent.`,
    points: points.length > 0 && `It has no point events, so those of ${listOf(points)} become bouts of one frame.`,
    notes: notes > 0 && `It leaves out ${plural(notes, 'note')}.`,
    annotators: recordings.some(({ annotator }) => annotator) && 'It has no place for the names of annotators.',
    sources:
      count(({ source, confidence, review }) => source !== 'manual' || confidence !== undefined || review) > 0 &&
      'It does not say which bouts were predicted or reviewed, nor their confidence.',
    rate: 'It does not state the frame rate.',
    names:
      recordings.some(({ animals }) =>
        animals?.some((name, i) => name && !(format.startsWith('mabe') && name === `mouse${i + 1}`)),
      ) && 'It has numbers in place of the names of animals.',
    scene: scene > 0 && `It leaves out ${plural(scene, 'bout')} of the whole scene.`,
    settings: 'It leaves out the colors, keys, descriptions and groups of behaviors.',
  };
  const lacking = Object.entries(sentences).flatMap(
    ([feature, sentence]) => (!holds.includes(feature as Feature) && sentence) || [],
  );
  const hasRow = ({ present }: { present: boolean }) => present || holds.includes('absence');
  const empty = recordings.filter((recording) => !recording.bouts.some(hasRow)).map(({ name }) => name);
  if (format !== 'json' && !perRecording && empty.length > 0) lacking.push(`It has no labels for ${listOf(empty)}.`);
  if (format !== 'json' && recordings.some(({ videoOffset }) => videoOffset))
    lacking.push("Frames count as in the pose file: the video's offset is left out.");
  return lacking;
}
