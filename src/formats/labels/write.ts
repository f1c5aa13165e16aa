import { newBehavior } from '../../core/labels/behavior.ts';
import { fileNamePart } from '../../core/words.ts';
import { anvilSpecification, anvilTracks, writeAnvil } from '../anvil/write.ts';
import { writeBentoAnnot } from '../bento/write.ts';
import { aggregatedEvents } from '../boris/write.ts';
import type { LabelJson, LabelJsonRecording } from '../boutline/label-json.ts';
import { writeDeepEthogram } from '../deepethogram/write.ts';
import { encodeJson } from '../json.ts';
import { writeSimba } from '../simba/write.ts';
import { boutTable } from '../tables/bout-table.ts';
import { encodeCsv } from '../tables/write-csv.ts';
import { writeAnnotatorTable, writeFrameTable } from '../tables/write-frames.ts';
import { LABEL_FORMATS, type LabelFormat } from './formats.ts';
import { trackColumns } from './frame-columns.ts';
import { describeLeftOut } from './left-out.ts';

export interface WrittenFile {
  /** A file's name, without folders, safe on any system, and unlike the others'. */
  name: string;
  bytes: Uint8Array;
}

export interface WrittenLabels {
  files: WrittenFile[];
  /** Files that must lie beside the others under these very names. */
  companions: WrittenFile[];
  /** What the format could not hold, in whole sentences. */
  leftOut: string[];
}

export interface WriteOptions {
  /** Of the tables `csv`, `boris` and `mabe-csv`. */
  separator?: ',' | '\t';
}

function fileNames(recordings: readonly LabelJsonRecording[], format: LabelFormat): string[] {
  const taken = new Set<string>();
  const ending = `${format === 'deepethogram' ? '_labels' : ''}.${LABEL_FORMATS[format].extension}`;
  const hasSeveral = new Set(recordings.map(({ annotator }) => annotator)).size > 1;
  return recordings.map(({ name, annotator }) => {
    const stem = fileNamePart(hasSeveral && annotator ? `${name}_${annotator}` : name);
    let unique = stem;
    for (let copy = 2; taken.has(unique.normalize().toLowerCase()); copy++) unique = `${stem}_${copy}`;
    taken.add(unique.normalize().toLowerCase());
    return unique + ending;
  });
}

/** Lists every behavior that a bout has, so that no writer passes over one. */
function withAllBehaviors(labels: LabelJson): LabelJson {
  const behaviors = new Map(labels.behaviors.map((behavior) => [behavior.name, behavior]));
  for (const { behavior } of labels.recordings.flatMap(({ bouts }) => bouts)) {
    if (!behaviors.has(behavior)) behaviors.set(behavior, newBehavior(behavior, []));
  }
  return { ...labels, behaviors: [...behaviors.values()] };
}

/** Labels in any format: one file, or one per recording where the format holds no more. */
export async function writeLabels(
  given: LabelJson,
  format: LabelFormat,
  options: WriteOptions = {},
): Promise<WrittenLabels> {
  const labels = withAllBehaviors(given);
  const { recordings } = labels;
  const leftOut = new Set(describeLeftOut(labels, format));
  const say = (sentence: string) => void leftOut.add(sentence);
  const companions: WrittenFile[] = [];
  const each = async (): Promise<Uint8Array[]> => {
    switch (format) {
      case 'json':
        return [encodeJson(labels)];
      case 'csv':
        return [encodeCsv(boutTable(labels), options)];
      case 'xlsx':
        return [await (await import('../tables/write-xlsx.ts')).encodeXlsx([boutTable(labels)])];
      case 'frames':
        return [writeFrameTable(labels)];
      case 'annotators':
        return [writeAnnotatorTable(labels, say)];
      case 'boris':
        return [encodeCsv(aggregatedEvents(labels), options)];
      case 'bento':
        return recordings.map((recording) => writeBentoAnnot(recording, labels, say));
      case 'simba':
      case 'deepethogram': {
        const [write, columns] = [format === 'simba' ? writeSimba : writeDeepEthogram, trackColumns(labels)];
        return recordings.map((recording) => write(recording, columns, say));
      }
      case 'anvil': {
        const tracks = recordings.reduce((most, recording) => Math.max(most, anvilTracks(recording).length), 1);
        companions.push(anvilSpecification(tracks));
        if (recordings.some(({ video }) => !video))
          say("Where a video's name is not known, it is given as the recording's with “.mp4”.");
        return recordings.map((recording) => writeAnvil(recording, companions[0].name));
      }
      case 'mabe':
        return recordings.map((await import('../mabe/write-annotations.ts')).writeMabeAnnotations);
      case 'mabe-csv':
        return [encodeCsv((await import('../mabe/write-annotations.ts')).mabeSubmission(labels), options)];
    }
  };
  const { perRecording, extension } = LABEL_FORMATS[format];
  const names = perRecording ? fileNames(recordings, format) : [`labels.${extension}`];
  const files = (await each()).map((bytes, i) => ({ name: names[i], bytes }));
  return { files, companions, leftOut: [...leftOut] };
}
