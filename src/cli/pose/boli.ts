import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { BOLI_SUFFIX } from '../../formats/pose-inference/boli.ts';
import { boliFigure } from '../../plots/boli.ts';
import { encodeFigure } from '../../plots/figure-file.node.ts';
import { boliFiles, type BoliOptions, boliPictures, countBoli } from '../../project/pose-inference/boli.ts';
import type { Outcome } from '../command.ts';
import { type ArenaFlags, runOnVideos } from './arena-run.ts';
import { videosOf } from './arena-videos.ts';

export type BoliFlags = ArenaFlags & BoliOptions & { images?: boolean; figure?: 'svg' | 'png' };

export async function runBoli(path: string, flags: BoliFlags, job: Job): Promise<Outcome> {
  const inputs = await videosOf(path, flags);
  const { figure: format = 'svg' } = flags;
  const suffixes = ['yaml', 'csv', format].map((extension) => `${BOLI_SUFFIX}.${extension}`);
  return runOnVideos(inputs, { task: 'boli', suffixes, flags, job }, async ({ viewing, job: own, save }) => {
    const found = await countBoli(viewing, flags, own);
    const files = await save([
      ...(flags.images ? boliPictures(viewing, found) : []),
      { suffix: `${BOLI_SUFFIX}.${format}`, bytes: () => encodeFigure(boliFigure('boli', found), format) },
      ...boliFiles(found),
    ]);
    const counts = found.samples.map(({ points }) => points?.length ?? null);
    const known = counts.filter((count) => count !== null);
    const summary = `${plural(counts.length, 'sample')}; boli went from ${known[0]} to ${known.at(-1)}`;
    return { counts, frames: found.samples.map(({ frame }) => frame), files, notices: found.notices, summary };
  });
}
