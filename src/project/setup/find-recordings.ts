import { comparable, isVideoName, mayBePose, poseStem, type RecordingFiles } from '../pairing.ts';
import { withoutExtension } from '../paths.ts';

/** Spreadsheets and web pages bring in spaces that do not break. */
const plain = (name: string) => comparable(name).replace(/\s/g, ' ');

/** "a/b/c", "b/c", "c" */
function endingsOf(path: string): string[] {
  const steps = path.split('/');
  return steps.map((_, from) => steps.slice(from).join('/'));
}

const wordsOf = (text: string) =>
  ` ${text
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .join(' ')} `;

function indexBy(recordings: readonly RecordingFiles[], keysOf: (files: RecordingFiles) => (string | undefined)[]) {
  const index = new Map<string, string[]>();
  for (const files of recordings) {
    for (const key of new Set(keysOf(files).flatMap((name) => (name ? plain(name) : []))))
      index.set(key, [...(index.get(key) ?? []), files.id]);
  }
  return index;
}

/**
 * Finds the ids of the recordings that a person may mean by a name: an id or a file's name, in any case, with or
 * without folders and extension. With `partial`, also whole words of an id, such as "M12" in "day1_M12".
 */
export function recordingFinder(recordings: readonly RecordingFiles[], partial = false): (name: string) => string[] {
  const namesOf = ({ id, video, pose, poseVideo }: RecordingFiles) => [
    id,
    ...(video ? [video, withoutExtension(video)] : []),
    ...(pose && !poseVideo ? [pose, withoutExtension(pose)] : []),
  ];
  const byId = indexBy(recordings, ({ id }) => [id]);
  const byFile = indexBy(recordings, ({ video, pose }) => [video, pose]);
  const byEnding = indexBy(recordings, (files) => namesOf(files).flatMap(endingsOf));
  const words = recordings.map(({ id }) => ({ id, words: wordsOf(comparable(id)) }));
  const known = new Map<string, string[]>();

  function find(name: string): string[] {
    const path = plain(name).replaceAll('\\', '/');
    const forms = isVideoName(path) || mayBePose(path) ? [path, poseStem(path)] : [path];
    for (const form of forms) {
      // A longer path, from another computer, must end in the recording's whole path.
      const found =
        byFile.get(form) ??
        byId.get(form) ??
        byEnding.get(form) ??
        endingsOf(form)
          .map((ending) => byFile.get(ending) ?? byId.get(ending))
          .find(Boolean);
      if (found) return found;
    }
    const part = wordsOf(path);
    return partial && part.trim() ? words.filter((own) => own.words.includes(part)).map(({ id }) => id) : [];
  }

  return (name) => {
    if (!known.has(name)) known.set(name, name === '' || name.length > 1000 ? [] : find(name));
    return known.get(name)!;
  };
}
