import { fileError } from '../../core/errors.ts';
import { paintAll } from '../../core/tracks/track.ts';
import type { LabelFile, LabelReadOptions } from '../label-file.ts';
import { Collector, type Draft, fileNameOf, listOf, type NamedSpan, quoted } from '../labels/collector.ts';
import { namesIn } from '../labels/subjects.ts';
import { recordingNamed } from '../tables/row-owner.ts';
import { parseNumber } from '../text/table.ts';
import { childrenOf, type XmlElement } from '../text/xml.ts';

export const LABEL_ATTRIBUTE = 'step';
export const SUBJECT_ATTRIBUTE = 'subject';

export const isAnvil = (root: XmlElement): boolean => root.name === 'annotation' && childrenOf(root, 'body').length > 0;

const nameOf = (element: XmlElement) => element.attributes.get('name') ?? '';
const valueOf = (element: XmlElement, name: string) =>
  childrenOf(element, 'attribute').find((one) => nameOf(one) === name)?.text;
const secondsOf = (element: XmlElement, name: string) => parseNumber(element.attributes.get(name)?.trim() ?? '') ?? NaN;

function readTrack(track: XmlElement, draft: Draft, collector: Collector): void {
  const elements = childrenOf(track, 'el');
  const attributes = new Set(elements.flatMap((element) => childrenOf(element, 'attribute').map(nameOf)));
  attributes.delete(SUBJECT_ATTRIBUTE);
  const label = attributes.has(LABEL_ATTRIBUTE) ? LABEL_ATTRIBUTE : [...attributes].at(0);
  if (attributes.size > 1)
    collector.notices.add(`In the track ${quoted(nameOf(track))}, only the attribute ${quoted(label ?? '')} is read.`);

  const bouts: { span: NamedSpan; where: string }[] = [];
  for (const [i, element] of elements.entries()) {
    const where = `element ${i + 1} of ${quoted(nameOf(track))}`;
    const isPoint = element.attributes.has('time');
    const [start, end] = (isPoint ? ['time', 'time'] : ['start', 'end']).map((name) => secondsOf(element, name));
    const behavior = label === undefined ? nameOf(track) : (valueOf(element, label) ?? '');
    const span = { behavior, named: namesIn(valueOf(element, SUBJECT_ATTRIBUTE) ?? ''), start, end, present: true };
    if (end > start && behavior !== '') bouts.push({ span, where });
    else collector.add(draft, span, where, isPoint ? 'point' : 'state');
  }

  // A track has one label at a time.
  const painted = paintAll(
    bouts.map(({ span: { start, end } }, i) => ({ start, end, present: true, origin: String(i) })),
  );
  const isWhole =
    painted.length === bouts.length &&
    painted.every(({ start, end, origin }) => {
      const { span } = bouts[Number(origin)];
      return span.start === start && span.end === end;
    });
  if (!isWhole)
    collector.notices.add(`Elements of the track ${quoted(nameOf(track))} overlap; there, the later one counts.`);
  for (const { start, end, origin } of painted) {
    const { span, where } = bouts[Number(origin)];
    collector.add(draft, { ...span, start, end }, where);
  }
}

/** One coder's labels of one video, in seconds. Of the tracks, the first is read, and any that name their subject. */
export function readAnvil(root: XmlElement, file: string, options: LabelReadOptions): LabelFile {
  const collector = new Collector(file);
  const [head] = childrenOf(root, 'head');
  const videos = childrenOf(head, 'video');
  const path = (videos.find(({ attributes }) => attributes.get('master') === 'true') ?? videos.at(0))?.attributes.get(
    'src',
  );
  const annotator =
    childrenOf(head, 'info').find(({ attributes }) => attributes.get('key') === 'coder')?.text || undefined;
  if (!annotator) collector.notices.add('It names no coder.');
  const draft = collector.recording({
    ...(path && recordingNamed(fileNameOf(path))),
    annotator,
    unit: 'seconds',
    roundsDown: true,
  });

  const tracks = childrenOf(childrenOf(root, 'body')[0], 'track');
  const missing = options.tracks?.find((name) => !tracks.some((track) => nameOf(track) === name));
  if (missing !== undefined)
    throw fileError(file, `it has no track ${quoted(missing)}. Choose from ${listOf(tracks.map(nameOf))}.`);
  const namesSubject = (track: XmlElement) =>
    childrenOf(track, 'el').some((element) => valueOf(element, SUBJECT_ATTRIBUTE));
  const passedOver: string[] = [];
  for (const [i, track] of tracks.entries()) {
    if (options.tracks?.includes(nameOf(track)) ?? (i === 0 || namesSubject(track))) {
      // The elements of these have the numbers of another track's elements in place of times.
      if (/^(span|singleton)$/.test(track.attributes.get('type') ?? ''))
        throw fileError(
          file,
          `the track ${quoted(nameOf(track))} has no times of its own. Choose a primary track (--track).`,
        );
      readTrack(track, draft, collector);
    } else if (track.children.length > 0) passedOver.push(nameOf(track));
  }
  if (passedOver.length > 0) collector.notices.add(`These tracks are not read (--track): ${listOf(passedOver)}.`);
  return collector.finish('anvil', 'none');
}
