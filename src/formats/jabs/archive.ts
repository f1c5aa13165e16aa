import { gzipSync } from 'fflate';
import { listTracks, type NamedTrack, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { subtract } from '../../core/tracks/interval.ts';
import { isSubject } from '../../core/tracks/subject.ts';
import { encodeJson, entriesOf, isObject, type JsonObject, own, parseJsonObject, withKey } from '../json.ts';
import { type AnnotatedRecording, parseBlocks, toBlocks } from './annotations.ts';

// `jabs/archive/<safe name>_<time>.json.gz` nests behavior, then animal: the reverse of an annotation file.

/** The archived tracks by video file name. Reads the current layout and the old one. */
export function parseArchive(bytes: Uint8Array, file: string): Map<string, Tracks> {
  const videos = entriesOf(parseJsonObject(bytes, file)).map(([videoName, video]): [string, Tracks] => {
    const isCurrent = isObject(own(video, 'labels')) && !Array.isArray(entriesOf(own(video, 'labels')).at(0)?.[1]);
    const byBehavior = isCurrent ? (own(video, 'unfragmented_labels') ?? own(video, 'labels')) : video;
    const tracks = entriesOf(byBehavior).flatMap(([behavior, byAnimal]) =>
      entriesOf(byAnimal).flatMap(([subject, blocks]): NamedTrack[] =>
        isSubject(subject) ? [{ behavior, subject, track: parseBlocks(blocks, file, `“${videoName}”`) }] : [],
      ),
    );
    return [videoName, toTracks(tracks)];
  });
  return new Map(videos);
}

export function encodeArchive(videos: readonly { recording: AnnotatedRecording; tracks: Tracks }[]): Uint8Array {
  const entries = videos.map(({ recording, tracks }) => {
    let marked: JsonObject = {};
    let visible: JsonObject = {};
    for (const { behavior, subject, track } of listTracks(tracks)) {
      const seen = subtract(track, recording.gaps[Number(subject)] ?? []);
      marked = withKey(marked, behavior, withKey(own(marked, behavior), subject, toBlocks(track)));
      visible = withKey(visible, behavior, withKey(own(visible, behavior), subject, toBlocks(seen)));
    }
    return [recording.videoName, { num_frames: recording.frames, labels: visible, unfragmented_labels: marked }];
  });
  return gzipSync(encodeJson(Object.fromEntries(entries)));
}

/** The local time as JABS puts it in file names: 20260131_140509. */
export function fileTimestamp(time: Date): string {
  const two = (value: number) => String(value).padStart(2, '0');
  const day = `${time.getFullYear()}${two(time.getMonth() + 1)}${two(time.getDate())}`;
  return `${day}_${two(time.getHours())}${two(time.getMinutes())}${two(time.getSeconds())}`;
}
