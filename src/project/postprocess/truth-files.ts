import { fileError } from '../../core/errors.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import { isSubject, type Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { parseBlocks } from '../../formats/jabs/annotations.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { entriesOf, isObject, parseJsonObject } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles } from '../files.ts';
import { poseStem } from '../pairing.ts';
import { baseName, directoryOf } from '../paths.ts';
import { orProblem } from './gather.ts';

/** One behavior in one of JABS's annotation files. */
export interface TruthFile {
  path: string;
  /** The video's name without its extension, behind the subfolder that it has in its project. */
  id: string;
  tracks: Map<Subject, Track>;
}

const NOT_TRUTH = /(^|\/)(boutline|node_modules|(jabs|rotta)\/(archive|cache|features|predictions|session))$/;
const PROJECT_PART = /(?<=^|\/)(jabs|rotta)\/annotations\//;

const simplified = (name: string) => (nameProblem(name, []) ? name : safeName(name));

/** Every annotation file below a folder. Other JSON files are passed over. */
export async function readTruthFiles(folder: Folder, behavior: string, problems: string[]): Promise<TruthFile[]> {
  const all = new Set(await listFiles(folder, '', (path) => NOT_TRUTH.test(path)));
  // An old project that has been opened holds its labels twice.
  const isCopied = (path: string) => /(^|\/)rotta\//.test(path) && all.has(path.replace(/(?<=^|\/)rotta\//, 'jabs/'));
  const available = new Set<string>();
  const read = async (path: string): Promise<TruthFile | undefined> => {
    const { file, labels } = parseJsonObject((await folder.read(path)) ?? new Uint8Array(), path);
    if (typeof file !== 'string' || !isObject(labels)) return undefined;
    const tracks = new Map<Subject, Track>();
    for (const [subject, byBehavior] of entriesOf(labels)) {
      const entries = entriesOf(byBehavior);
      for (const [name] of entries) available.add(name);
      const found =
        entries.find(([name]) => name === behavior) ?? entries.find(([name]) => simplified(name) === behavior);
      if (found && isSubject(subject))
        tracks.set(subject, parseBlocks(found[1], path, `“${found[0]}” of animal ${subject}`));
    }
    const name = poseStem(baseName(file.replaceAll('\\', '/')));
    return { path, id: directoryOf(path.replace(PROJECT_PART, '')) + name, tracks };
  };
  const files: TruthFile[] = [];
  for (const path of [...all].filter((one) => /\.json$/i.test(one) && !isCopied(one)).sort()) {
    const file = await orProblem(problems, read(path));
    if (file) files.push(file);
  }
  if (files.some(({ tracks }) => tracks.size > 0)) return files;
  const problem =
    available.size > 0
      ? `there are no labels of “${behavior}”. There are labels of: ${[...available].sort().join(', ')}.`
      : 'there is no JABS annotation file with labels in this folder or below.';
  throw fileError(folder.name, [problem, ...problems].join('\n'));
}
