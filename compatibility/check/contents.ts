import { join } from 'node:path';
import { openLedger } from '../../src/cli/batch/ledger.ts';
import { openProject } from '../../src/project/project.ts';
import type { Folder } from '../../src/storage/folder.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';
import { filesIn } from '../releases.ts';
import { plain } from './plain.ts';
import { each, PROJECT_READERS, readOutputs } from './readers.ts';

/** Nothing in Boutline reads these: they are for people and other tools, or were taken in at the first opening. */
const FOR_OTHERS = [
  /^project\/boutline\/damaged\//,
  /^project\/boutline\/arena\/.*\.(yaml|h5|png)$/,
  /^old-project\/rotta\//,
  /^mabe\/(train_annotation\/|(train|test|solution|sample_submission)\.csv)/,
];

async function readLedger(ledger: ReturnType<typeof openLedger>) {
  const pose = '/simulated/cage-1_pose_est_v5.h5';
  return {
    ownsName: await ledger.owns('cage-1', pose),
    finished: await ledger.finished.read(pose),
    tracked: await ledger.tracked.read('/simulated/cage-1.mp4'),
    failed: await ledger.failures.read('/simulated/empty_pose_est_v5.h5'),
  };
}

/** All that comes out of a release's files, and those that no reader asked for. Opening may write, so give it a copy. */
export async function readContents(directory: string) {
  const unread = new Set(filesIn(directory).filter((path) => !FOR_OTHERS.some((pattern) => pattern.test(path))));
  function watched(name: string, folder: Folder = nodeFolder(join(directory, name))): Folder {
    const { read, open } = folder;
    return Object.assign(folder, {
      read: (path: string) => (unread.delete(`${name}/${path}`), read(path)),
      open: (path: string) => (unread.delete(`${name}/${path}`), open(path)),
    });
  }
  async function readProject(name: string, parts = Object.keys(PROJECT_READERS)) {
    const project = await openProject(watched(name));
    return { notice: project.notice ?? null, ...(await each(parts, (part) => PROJECT_READERS[part](project))) };
  }
  const ledger = openLedger(join(directory, 'outputs', 'batch'));
  watched('outputs/batch', ledger.folder);
  const contents = {
    project: await readProject('project'),
    oldProject: await readProject('old-project', ['facts', 'recordings', 'labels', 'oldProject']),
    mabe: await readProject('mabe', ['facts', 'settings', 'recordings', 'labels']),
    outputs: { ...(await readOutputs(watched('outputs'))), ledger: await readLedger(ledger) },
  };
  return { contents: plain(contents) as Record<string, Record<string, unknown>>, unread: [...unread] };
}
