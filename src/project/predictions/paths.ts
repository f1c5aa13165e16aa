import { oldSafeName, safeName } from '../../formats/jabs/safe-name.ts';
import type { Project } from '../project.ts';

export const pairsPath = (id: string) => `boutline/predictions/${id}.h5`;

export const oldLayoutPath = (behavior: string, id: string) => `jabs/predictions/${safeName(behavior)}/${id}.h5`;

/** The files in which JABS up to 0.17.1 kept one behavior of a recording, for whichever behavior is asked about. */
export async function oldLayoutFinder({ folder, recordings }: Project) {
  const lists = await Promise.all(
    ['jabs/predictions', 'rotta/predictions'].map(async (directory) =>
      (await folder.list(directory)).flatMap(({ name, kind }) => (kind === 'file' ? [] : { directory, name })),
    ),
  );
  return async (behavior: string, id: string): Promise<string | undefined> => {
    for (const { directory, name } of lists.flat()) {
      if (name !== safeName(behavior) && name !== oldSafeName(behavior)) continue;
      // A subfolder of recordings may have the name of a behavior.
      if (recordings.some((recording) => recording.id === `${name}/${id}`)) continue;
      if (await folder.stat(`${directory}/${name}/${id}.h5`)) return `${directory}/${name}/${id}.h5`;
    }
    return undefined;
  };
}
