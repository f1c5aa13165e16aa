import type { LabelReadOptions } from '../label-file.ts';
import { type Collector, type Draft, fileNameOf, quoted } from '../labels/collector.ts';
import { namesIn } from '../labels/subjects.ts';

// What BORIS's projects and exports share. Times are seconds from the start of the observation.

export interface Observation {
  id?: string;
  /** The first player's files, in the order of playing. */
  videos: string[];
  lengths: number[];
  rates: number[];
  /** BORIS adds this to every time that it stores. */
  offset: number;
}

export function openObservation({ id, videos, lengths, rates, offset }: Observation, collector: Collector): Draft {
  const name = quoted(id ?? 'the observation');
  const [names, known] = [videos.map(fileNameOf), rates.filter((rate) => rate > 0 && Number.isFinite(rate))];
  const isMeasured = lengths.length > 0 && lengths.every((length) => length > 0 && Number.isFinite(length));
  const isPlaylist = videos.length > 1 && isMeasured && lengths.length === videos.length;
  if (videos.length > 1) {
    const unknown = isPlaylist ? '' : ' The file does not say where each ends.';
    collector.notices.add(`In ${name}, time runs on across ${videos.length} videos.${unknown}`);
  }
  if (new Set(known).size > 1)
    collector.notices.add(`The videos of ${name} differ in rate; the first has ${known[0]} fps.`);
  if (offset !== 0)
    collector.notices.add(
      `The time offset of ${name}, ${offset} s, is taken off, so that times count from the start of the video.`,
    );
  return collector.recording({
    name: id,
    video: videos.length === 1 ? names[0] : undefined,
    playlist: isPlaylist ? names.map((video, i) => ({ video, seconds: lengths[i] })) : undefined,
    unit: 'seconds',
    fps: known[0],
    length: isMeasured ? lengths.reduce((a, b) => a + b) : undefined,
  });
}

export const subjectNames = (subject: string): string[] => namesIn(/^no focal subject$/i.test(subject) ? '' : subject);

export function joinModifiers(modifiers: readonly string[]): string {
  const parts = modifiers.flatMap((text) => text.split('|')).map((part) => part.trim());
  return parts.filter((part) => !/^(|None|NA)$/.test(part)).join(', ');
}

export function behaviorName(code: string, modifiers: string, options: LabelReadOptions, collector: Collector): string {
  if (modifiers === '' || code === '') return code;
  if (options.modifiers) return `${code} (${modifiers})`;
  collector.notices.add('Its modifiers are left out; --modifiers makes them part of the names.');
  return code;
}
