import { clip } from '../../core/tracks/interval.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import { fileNamePart } from '../../core/words.ts';
import type { FileLabels } from '../../formats/label-file.ts';
import { stemOf } from '../../formats/labels/collector.ts';
import { comparable, isVideoName, poseStem, type RecordingFiles } from '../pairing.ts';
import { baseName, withoutExtension } from '../paths.ts';

// Which recording and which animals a label file means.

/** Without folders, a video's ending, and what trackers and labeling tools add. */
function plain(name: string): string {
  const stem = baseName(isVideoName(name) ? withoutExtension(name) : name);
  return comparable(poseStem(`${stem}.csv`)).replace(/[ ._-](labels?|annotations?|annot|behavior)$/, '');
}

/** People re-encode a video so that BORIS can seek in it, and track the original. */
const original = (name: string) => name.replace(/(\.\w{3,4})?[._-]re-?encoded?(\.\d+px)?$/i, '');

const words = (text: string) => ` ${text.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;

export function recordingFinder(recordings: readonly RecordingFiles[]) {
  const indexBy = (keyOf: (recording: RecordingFiles) => string | undefined) => {
    const index = new Map<string | undefined, string | null>();
    for (const recording of recordings) index.set(keyOf(recording), index.has(keyOf(recording)) ? null : recording.id);
    return index;
  };
  const ids = new Set(recordings.map(({ id }) => id));
  const exact = indexBy(({ id }) => comparable(baseName(id)));
  const loose = [
    indexBy(({ id }) => plain(id)),
    // Files written for one recording each have its folders in their name.
    indexBy(({ id }) => plain(fileNamePart(id))),
    indexBy(({ video }) => video && plain(video)),
    indexBy(({ pose }) => pose && plain(pose)),
  ];
  const spelled = recordings.map(({ id }) => ({ id, text: words(plain(id)) })).filter(({ text }) => text.trim());
  const byName = (name: string) =>
    ids.has(name)
      ? name
      : (exact.get(comparable(baseName(name))) ??
        loose.map((index) => index.get(plain(name))).find(Boolean) ??
        undefined);
  return {
    /** By id, or else by a name that only one recording has. */
    find: (names: readonly string[]): string | undefined =>
      [...names, ...names.map(original)].map(byName).find(Boolean),
    /** The one recording whose name is within one of these. It is only offered: "cage_2" need not be "cage". */
    suggest(names: readonly string[]): string | undefined {
      const texts = names.map((name) => words(comparable(name)));
      const [best, next] = spelled
        .filter(({ text }) => texts.some((name) => name.includes(text)))
        .sort((a, b) => b.text.length - a.text.length) as ((typeof spelled)[number] | undefined)[];
      return best?.text.length === next?.text.length ? undefined : best?.id;
    },
  };
}

/** What the labels' recording may be called, the surest first. */
export function namesOf({ name, video }: FileLabels, path: string, isAlone: boolean): string[] {
  const fromVideo = video === undefined ? [] : [stemOf(video)];
  // An observation may be called anything, but a path is one of our ids.
  const stated = name === undefined ? fromVideo : name.includes('/') ? [name, ...fromVideo] : [...fromVideo, name];
  return isAlone || stated.length === 0 ? [...stated, stemOf(path)] : stated;
}

/** An observation of several videos in a row, as the labels of each. */
export function splitPlaylist(labels: FileLabels): FileLabels[] {
  let from = 0;
  const { playlist = [] } = labels;
  return playlist.map(({ video, seconds }, i) => {
    const [start, end] = [from, i === playlist.length - 1 ? Infinity : from + seconds];
    from = end;
    const spans = labels.spans
      .flatMap((span) =>
        span.start === span.end
          ? span.start >= start && span.start < end
            ? [span]
            : []
          : clip([span], { start, end }),
      )
      .map((span) => ({ ...span, start: span.start - start, end: span.end - start }));
    return { ...labels, name: undefined, playlist: undefined, video, length: seconds, spans };
  });
}

export interface AnimalMatch {
  name: string;
  /** Null where it is skipped, or none is known. */
  to: number | null;
  isGuess: boolean;
}

/** The recording's animal for each of the file's. Names are matched first, with `chosen` before the recording's own. */
export function matchAnimals(
  labels: FileLabels,
  animals: readonly string[],
  chosen: ReadonlyMap<string, number | null> = new Map(),
): Map<number, AnimalMatch> {
  const subjects = new Set(labels.spans.map(({ subject }) => subject));
  const noted = labels.notes.flatMap(({ animal }) => animal ?? []);
  const used = [...new Set([...[...subjects].flatMap(animalsOf), ...noted])].sort((a, b) => a - b);
  const nameOf = (animal: number) => labels.animals?.[animal] || String(animal);
  const matches = new Map<number, AnimalMatch>();
  for (const animal of used) {
    const name = nameOf(animal);
    const named = labels.animals?.[animal] ? animals.findIndex((own) => comparable(own) === comparable(name)) : -1;
    const to = chosen.has(name) ? (chosen.get(name) ?? null) : named;
    if (to !== -1) matches.set(animal, { name, to: to !== null && to < animals.length ? to : null, isGuess: false });
  }
  const taken = new Set([...matches.values()].map(({ to }) => to));
  const free = [...animals.keys()].filter((animal) => !taken.has(animal));
  const open = used.filter((animal) => !matches.has(animal));
  for (const [i, animal] of open.entries()) {
    const isNamed = Boolean(labels.animals?.[animal]);
    const byPosition = free.includes(animal) && (!isNamed || open.every((other) => free.includes(other)));
    const match = byPosition ? animal : isNamed && open.length <= free.length ? free[i] : null;
    const to = taken.has(match) ? null : match;
    taken.add(to);
    matches.set(animal, { name: nameOf(animal), to, isGuess: isNamed || to === null });
  }
  return matches;
}
