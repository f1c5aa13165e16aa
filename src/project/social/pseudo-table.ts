import { groupBy } from '../../core/collections.ts';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { correctTracks } from '../../core/labels/corrections.ts';
import { listTracks, toTracks } from '../../core/labels/labels.ts';
import { type ActionBout, tripleText } from '../../core/social/metric.ts';
import { clip, union } from '../../core/tracks/interval.ts';
import { plural } from '../../core/words.ts';
import { readPseudoLabels } from '../../formats/mabe/tables.ts';
import { readFacts } from '../facts.ts';
import { mapLimited } from '../files.ts';
import type { Labeled, ProjectLabels } from '../learning/labeled.ts';
import { baseName } from '../paths.ts';
import type { Project } from '../project.ts';
import { subjectIn } from './mabe-layout.ts';

async function withBouts({ folder }: Project, recording: Labeled, bouts: ActionBout[]) {
  const { animals = [], frames = 0 } = (await readFacts(folder, recording.files)).pose ?? {};
  // Other trackers' animals are counted from 1, as the challenge counts its mice.
  const mice = animals.some((name) => /^mouse\d+$/.test(name)) ? animals : animals.map((_, i) => `mouse${i + 1}`);
  const tracks = [...groupBy(bouts, tripleText).values()].flatMap((own) => {
    const subject = subjectIn(mice, own[0]);
    const track = clip(union(own), { start: 0, end: frames }).map(({ start, end }) => ({ start, end, present: true }));
    return subject ? { behavior: own[0].action, subject, track } : [];
  });
  return { ...recording, pseudoTracks: listTracks(correctTracks(toTracks(tracks), recording.corrections)) };
}

/** Adds a table's frames as pseudo labels. Training uses those that nobody labeled, so none of a whitelisted triple. */
export async function withPseudoTable(
  project: Project,
  labels: ProjectLabels,
  source: ByteSource,
): Promise<ProjectLabels> {
  const names = new Map(labels.behaviors.map(({ name }) => [name.toLowerCase(), name]));
  const rows = await readPseudoLabels(source);
  const known = rows.flatMap((row) => (names.has(row.action) ? { ...row, action: names.get(row.action)! } : []));
  const byVideo = groupBy(known, ({ video }) => video);
  const used = new Set<ActionBout[]>();
  const recordings = await mapLimited(labels.recordings, 2, async (own) => {
    const bouts = byVideo.get(own.id) ?? byVideo.get(baseName(own.id));
    if (bouts) used.add(bouts);
    return bouts ? withBouts(project, own, bouts) : own;
  });
  const unused = [...used].reduce((left, { length }) => left - length, rows.length);
  if (used.size === 0) throw fileError(source.name, 'no row names a recording and a behavior of this project.');
  const warning = `${source.name}: left out ${plural(unused, 'row')} of unknown recordings or behaviors.`;
  return { ...labels, recordings, warnings: [...labels.warnings, ...(unused > 0 ? [warning] : [])] };
}
