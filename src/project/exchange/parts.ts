import type { FileLabels, LabelFile } from '../../formats/label-file.ts';
import type { RecordingFiles } from '../pairing.ts';
import { namesOf, recordingFinder, splitPlaylist } from './match.ts';
import type { ImportOptions, PartReport, ReadFile } from './plan.ts';

export interface Part {
  report: PartReport;
  path: string;
  file: LabelFile;
  source: FileLabels;
}

/** Each recording of each file, with the project's recording that it is about if there is one. */
export function findParts(
  recordings: readonly RecordingFiles[],
  files: readonly ReadFile[],
  options: ImportOptions,
): Part[] {
  const finder = recordingFinder(recordings);
  const ids = new Set(recordings.map(({ id }) => id));
  return files.flatMap((read) => {
    if (!('labels' in read)) return [];
    const { id, path, labels: file } = read;
    const isAlone = new Set(file.recordings.map(({ name, video }) => name ?? video)).size === 1;
    const named = (source: FileLabels, isWhole: boolean) => {
      const names = namesOf(source, path, isWhole && isAlone);
      const renamed = names.map((name) => options.recordings?.get(name)).find((to) => to !== undefined);
      const found = (isWhole && isAlone ? options.recording : undefined) ?? finder.find(names);
      return { source, names, found: renamed === undefined ? found : renamed };
    };
    const all = file.recordings.flatMap((source) => {
      const [videos, whole] = [splitPlaylist(source).map((video) => named(video, false)), named(source, true)];
      const splits = videos.some(({ found }) => found) || (videos.length > 1 && !whole.found);
      return splits && !(isAlone && options.recording) ? videos : whole;
    });
    return all.map(({ source, names, found }, i): Part => {
      const key = JSON.stringify([id, i, names[0]]);
      const { recording = found } = options.parts?.get(key) ?? {};
      const report = {
        key,
        file: id,
        name: names[0],
        alias: source.name === names[0] ? undefined : source.name,
        annotator: source.annotator,
        bouts: source.spans.filter(({ present }) => present).length,
        recording: recording && ids.has(recording) ? recording : undefined,
        isSkipped: recording === null,
        suggestion: recording === undefined ? finder.suggest(names) : undefined,
      };
      return { report, path, file, source };
    });
  });
}

/** Whether several annotators labeled one recording. */
export function ratersOverlap(parts: readonly Part[]): boolean {
  const first = new Map<string, string>();
  return parts.some(({ report: { recording, annotator } }) => {
    if (!recording || !annotator) return false;
    if (!first.has(recording)) first.set(recording, annotator);
    return first.get(recording) !== annotator;
  });
}
