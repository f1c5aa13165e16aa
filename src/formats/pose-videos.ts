import { fileError } from '../core/errors.ts';

const steps = (path: string) => path.normalize('NFC').toLowerCase().split(/[/\\]/).reverse();
const stem = (name: string) => name.replace(/\.\w{2,4}$/, '');

/** How well two paths agree, from the file name up: 0 for not at all. */
export function agreement(stored: string, wanted: string): number {
  const [[name, ...folders], [wantedName, ...wantedFolders]] = [steps(stored), steps(wanted)];
  if (stem(name) !== wantedName && stem(name) !== stem(wantedName)) return 0;
  const differs = wantedFolders.findIndex((folder, i) => folder !== folders[i]);
  return (
    (stored === wanted ? 1000 : 0) + (name === wantedName ? 2 : 1) + 2 * (differs < 0 ? wantedFolders.length : differs)
  );
}

interface Choice {
  index: number;
  /** What to add to the PoseFile. */
  listing: { videos?: string[] };
  notices: string[];
}

/** File names, or whole paths where those are needed to tell the videos apart. */
export function videoNames(paths: readonly string[]): string[] {
  const names = paths.map((path) => path.split(/[/\\]/).at(-1)!);
  return new Set(names).size === names.length ? names : [...paths];
}

/** Picks among the videos whose poses a file holds. Paths are from another computer, so only their ends count. */
export function chooseVideo(file: string, paths: readonly string[], wanted: string | undefined, fallback = 0): Choice {
  if (paths.length <= 1) return { index: 0, listing: {}, notices: [] };
  const videos = videoNames(paths);
  if (wanted === undefined) {
    const notice = `The file holds the poses of ${paths.length} videos. These are of ${videos[fallback]}.`;
    return { index: fallback, listing: { videos }, notices: [notice] };
  }
  const scores = paths.map((path) => agreement(path, wanted));
  const best = scores.reduce((a, b) => Math.max(a, b));
  if (best > 0 && scores.indexOf(best) === scores.lastIndexOf(best))
    return { index: scores.indexOf(best), listing: { videos }, notices: [] };
  const problem = best > 0 ? `several of its videos are named ${wanted}` : `it has no poses for ${wanted}`;
  throw fileError(
    file,
    `${problem}. Choose one of: ${videos.slice(0, 20).join(', ')}${videos.length > 20 ? ', …' : '.'}`,
  );
}
