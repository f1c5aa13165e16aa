import { fileError } from '../../core/errors.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { isBorisProject, readBorisProject } from '../boris/project.ts';
import { readLabelJson } from '../boutline/label-json.ts';
import { parseAnnotations } from '../jabs/annotations.ts';
import { entriesOf, isObject, type JsonObject, own, parseJsonObject } from '../json.ts';
import type { LabelFile, LabelReadOptions } from '../label-file.ts';
import { limits } from '../limits.ts';
import { fileNameOf, listOf, stemOf } from './collector.ts';
import { notLabels } from './not-labels.ts';

function checkNesting(text: string, file: string): void {
  let [depth, inString] = [0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (inString && character === '\\') i++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > limits.nesting)
      throw fileError(file, `its JSON is nested over ${limits.nesting} deep, which is the limit. Export it again.`);
  }
}

function readJabsLabels(bytes: Uint8Array, file: string): LabelFile {
  const { tracks, notes, document } = parseAnnotations(bytes, file);
  const { file: video, num_frames: frames, labeler } = document;
  const spans = listTracks(tracks).flatMap(({ track, ...owner }) => track.map((span) => ({ ...span, ...owner })));
  const recording = {
    ...(typeof video === 'string' && { name: stemOf(video), video: fileNameOf(video) }),
    ...(typeof labeler === 'string' && labeler !== '' && { annotator: labeler }),
    length: Number.isSafeInteger(frames) && Number(frames) > 0 ? Number(frames) : undefined,
  };
  return {
    format: 'jabs-annotations',
    behaviors: [...tracks.keys()].map((name) => ({ name })),
    recordings: [{ ...recording, unit: 'frames', spans, notes: [...notes] }],
    absence: 'marked',
    dropped: [],
    notices: [],
  };
}

const isJabs = (document: JsonObject) =>
  isObject(document.unfragmented_labels ?? document.labels) &&
  (own(document, 'num_frames') !== undefined || entriesOf(document.labels).some(([key]) => /^\d+$/.test(key)));

export function readJsonLabels(text: string, bytes: Uint8Array, file: string, options: LabelReadOptions): LabelFile {
  checkNesting(text, file);
  const document = parseJsonObject(bytes, file);
  if (isBorisProject(document)) return readBorisProject(document, file, options);
  if ('recordings' in document) return readLabelJson(bytes, file);
  if (isJabs(document)) return readJabsLabels(bytes, file);
  throw notLabels(file, `JSON that holds ${listOf(Object.keys(document)) || 'nothing'}, and not label JSON`);
}
