import type { Settings } from '../../formats/boutline/settings.ts';
import type { JsonObject } from '../../formats/json.ts';
import type { FolderView, Mount } from '../../storage/folder.ts';
import { labelMounts } from '../labels/label-set.ts';
import { paths } from '../paths.ts';
import { annotatorDirectory } from './annotators.ts';
import { TEAM_PATH } from './team-files.ts';

/** Whose labels a session has open, when they are not the project's. */
export interface Annotator {
  name: string;
  blind: boolean;
}

export const SHARED_FILES =
  'Behaviors, settings and models belong to the whole team. To change them, switch to the project’s labels.';

const shown = (path: string): Mount => ({ path, showsOriginal: true });
const hidden = (path: string): Mount => ({ path });

/**
 * The project as an annotator's session has it, in the page and in every worker. All that it writes lands in the
 * annotator's own directory or is refused. Blind, it lists what may be read, so that a new kind of file stays hidden.
 */
export function annotatorView({ name, blind }: Annotator): FolderView {
  const own = annotatorDirectory(name);
  const copied = (path: string, to: string): Mount => ({ path, to: `${own}/${to}`, showsOriginal: true });
  const mounts = [
    { path: own, to: own },
    ...labelMounts(own),
    copied('boutline/identities', 'identities'),
    copied('boutline/cache/recordings', 'cache/recordings'),
    { path: 'boutline/cache', to: `${own}/cache` },
    // Opening would copy an old project's labels forward, as this annotator's.
    hidden('rotta'),
    ...(blind
      ? [...[paths.jabsProject, paths.settings, TEAM_PATH].map(shown), ...['jabs', 'boutline'].map(hidden)]
      : []),
  ];
  return { mounts, refusal: SHARED_FILES };
}

/** The settings without the recordings' tags, and without the rules, which are predictions too. */
export function blinded<T extends { settings: Settings; jabs: JsonObject }>(index: T): T {
  const { behaviors, recordings } = index.settings;
  return {
    ...index,
    settings: {
      ...index.settings,
      behaviors: behaviors.map((behavior) => ({ ...behavior, rule: undefined })),
      recordings: recordings.map((recording) => ({ ...recording, tags: undefined })),
    },
    jabs: { ...index.jabs, video_files: {}, metadata: {} },
  };
}
