import { clip } from '../core/tracks/interval.ts';
import { animalsOf } from '../core/tracks/subject.ts';
import type { FileLabels } from '../formats/label-file.ts';
import { stemOf } from '../formats/labels/collector.ts';
import { comparable, type RecordingFiles } from './pairing.ts';
import { baseName } from './paths.ts';
import type { Project } from './project.ts';

// Which recording and which animals a label file means.

/** By id, or else by a name that only one recording has. */
function findByName({ recordings }: Project, name: string): RecordingFiles | undefined {
  const plain = (text: string) => comparable(baseName(text)).replace(/[ ._-](labels?|annotations?|annot)$/, '');
  const named = recordings.filter(({ id }) => plain(id) === plain(name));
  // Files written for one recording each have its folders in their name.
  const flattened = recordings.filter(({ id }) => plain(id.replaceAll('/', '_')) === plain(name));
  return recordings.find(({ id }) => id === name) ?? [named, flattened].find(({ length }) => length === 1)?.[0];
}

/** What the labels' recording may be called, the surest first. */
export function namesOf({ name, video }: FileLabels, path: string, isAlone: boolean): string[] {
  const fromVideo = video === undefined ? [] : [stemOf(video)];
  // An observation may be called anything, but a path is one of our ids.
  const stated = name === undefined ? fromVideo : name.includes('/') ? [name, ...fromVideo] : [...fromVideo, name];
  return isAlone || stated.length === 0 ? [...stated, stemOf(path)] : stated;
}

export function findRecording(project: Project, names: readonly string[]): RecordingFiles | undefined {
  // People re-encode a video so that BORIS can seek in it, and track the original.
  const originals = names.map((name) => name.replace(/(\.\w{3,4})?[._-]re-?encoded?(\.\d+px)?$/i, ''));
  return [...names, ...originals].map((name) => findByName(project, name)).find(Boolean);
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

/**
 * The recording's animal for each of the file's, and a remark where that is a guess. Names are matched first, with
 * `chosen` before the recording's own. An animal without a match is left out of the map.
 */
export function matchAnimals(
  labels: FileLabels,
  animals: readonly string[],
  chosen: ReadonlyMap<string, number> = new Map(),
) {
  const used = [...new Set(labels.spans.flatMap(({ subject }) => animalsOf(subject)))].sort((a, b) => a - b);
  const nameOf = (animal: number) => labels.animals?.[animal] || String(animal);
  const matches = new Map<number, number>();
  for (const animal of used) {
    const named = labels.animals?.[animal]
      ? animals.findIndex((name) => comparable(name) === comparable(nameOf(animal)))
      : -1;
    const match = chosen.get(nameOf(animal)) ?? named;
    if (match >= 0) matches.set(animal, match);
  }
  const taken = new Set(matches.values());
  const free = [...animals.keys()].filter((animal) => !taken.has(animal));
  const open = used.filter((animal) => !matches.has(animal));
  const guesses: string[] = [];
  for (const [i, animal] of open.entries()) {
    const isNamed = Boolean(labels.animals?.[animal]);
    const byPosition = free.includes(animal) && (!isNamed || open.every((other) => free.includes(other)));
    const match = byPosition ? animal : isNamed && open.length <= free.length ? free[i] : undefined;
    if (match === undefined || taken.has(match)) continue;
    taken.add(match);
    matches.set(animal, match);
    if (isNamed) guesses.push(`“${nameOf(animal)}” is taken to be animal ${match}`);
  }
  const unmatched = open
    .filter((animal) => !matches.has(animal))
    .map((animal) => `no animal is known to be “${nameOf(animal)}”`);
  const remarks = [...guesses, ...unmatched];
  return { matches, remark: remarks.length > 0 && `${remarks.join(', ')} (--animal)` };
}
