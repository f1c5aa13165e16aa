import { type LabelJsonBout, type LabelJsonRecording, subjectOfBout } from '../boutline/label-json.ts';
import { subjectText } from '../labels/subjects.ts';
import { escapeXml } from '../text/xml.ts';
import { LABEL_ATTRIBUTE, SUBJECT_ATTRIBUTE } from './read.ts';

const encodeXml = (lines: string[]) =>
  new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n')}\n`);

const trackName = (track: number) => (track === 0 ? 'labels' : `labels ${track + 1}`);

/** A track has one element at a time, so each bout goes in the first that is free. */
export function anvilTracks({ bouts }: LabelJsonRecording): LabelJsonBout[][] {
  const tracks: LabelJsonBout[][] = [[]];
  for (const bout of bouts.filter(({ present }) => present).sort((a, b) => a.start - b.start)) {
    const free = tracks.find((track) => (track.at(-1)?.end ?? 0) <= bout.start);
    if (free) free.push(bout);
    else tracks.push([bout]);
  }
  return tracks;
}

/** Anvil opens an annotation only with the specification of its tracks. */
export function anvilSpecification(tracks: number): { name: string; bytes: Uint8Array } {
  const specs = Array.from({ length: tracks }, (_, track) => [
    `    <track-spec name="${trackName(track)}" type="primary">`,
    ...[LABEL_ATTRIBUTE, SUBJECT_ATTRIBUTE].map(
      (name) => `      <attribute name="${name}" valuetype="String" display="true" />`,
    ),
    '    </track-spec>',
  ]);
  const bytes = encodeXml(['<annotation-spec>', '  <body>', ...specs.flat(), '  </body>', '</annotation-spec>']);
  return { name: `anvil-spec-${tracks}.xml`, bytes };
}

export function writeAnvil(recording: LabelJsonRecording, specification: string): Uint8Array {
  const { name, video = `${name}.mp4`, annotator = 'annotator', animals, fps } = recording;
  // Rounded up, since a time is read as the frame that it falls in.
  const time = (frame: number) => Math.max(0, Math.ceil((frame * 1e6) / fps - 1e-4)) / 1e6;
  const tracks = anvilTracks(recording).flatMap((bouts, track) => [
    `    <track name="${trackName(track)}" type="primary">`,
    ...bouts.flatMap((bout, index) => [
      `      <el index="${index}" start="${time(bout.start)}" end="${time(bout.end)}">`,
      `        <attribute name="${LABEL_ATTRIBUTE}">${escapeXml(bout.behavior)}</attribute>`,
      `        <attribute name="${SUBJECT_ATTRIBUTE}">${escapeXml(subjectText(subjectOfBout(bout), animals))}</attribute>`,
      '      </el>',
    ]),
    '    </track>',
  ]);
  return encodeXml([
    '<annotation>',
    '  <head>',
    `    <specification src="${specification}" />`,
    `    <video src="${escapeXml(video)}" master="true" />`,
    `    <info key="coder" type="String">${escapeXml(annotator)}</info>`,
    '  </head>',
    '  <body>',
    ...tracks,
    '  </body>',
    '</annotation>',
  ]);
}
