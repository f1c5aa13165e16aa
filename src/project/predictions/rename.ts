import type { ByteSource } from '../../core/bytes.ts';
import { beginStep, type Job, orTakeBack } from '../../core/job.ts';
import { readPairClassifiers, readPairPredictions, writePairPredictions } from '../../formats/boutline/predictions.ts';
import { type BehaviorPrediction, readJabsPredictions, updateJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { importedPath, renameImported } from '../exchange/imported.ts';
import { fileProblem } from '../facts.ts';
import { renameInModels } from '../learning/versions.ts';
import { proposalFiles, renameProposals } from '../mapping/proposals.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';
import { oldLayoutFinder, oldLayoutPath, pairsPath } from './paths.ts';
import { rewrite } from './write.ts';

interface Renaming {
  from: string;
  to: string;
  /** For each model file that was rewritten, its new hash by its old one. */
  hashes: ReadonlyMap<string, string>;
}

async function renameInJabsFile(existing: ByteSource, { from, to, hashes }: Renaming) {
  const file = await readJabsPredictions(existing);
  const changed = new Map<string, BehaviorPrediction>();
  for (const [name, stored] of file.behaviors) {
    const classifierHash = hashes.get(stored.classifierHash ?? '') ?? stored.classifierHash;
    if (stored.classNames?.includes(from))
      changed.set(name, { ...stored, classNames: stored.classNames.map((own) => (own === from ? to : own)) });
    else if (name === safeName(from)) changed.set(safeName(to), { ...stored, classifierHash });
    else if (classifierHash !== stored.classifierHash && !changed.has(name))
      changed.set(name, { ...stored, classifierHash });
  }
  return changed.size > 0 ? updateJabsPredictions(existing, file, changed, [safeName(from)]) : undefined;
}

async function renameInPairFile(existing: ByteSource, { from, to, hashes }: Renaming) {
  const predictions = new Map(await readPairPredictions(existing));
  const stored = await readPairClassifiers(existing);
  const own = predictions.get(from);
  if (!own && ![...stored.values()].some((hash = '') => hashes.has(hash))) return undefined;
  if (own) {
    predictions.delete(from);
    predictions.set(to, own);
    stored.set(to, stored.get(from));
  }
  return writePairPredictions(
    predictions,
    new Map([...stored].map(([name, hash]) => [name, hashes.get(hash ?? '') ?? hash])),
  );
}

/** Models come first, and then the recordings of `ids`. A recording that is begun is finished, even if cancelled. */
async function renameIn(
  project: Project,
  ids: readonly string[],
  { from, to }: Omit<Renaming, 'hashes'>,
  job: Job,
  onBegun?: (id: string) => void,
): Promise<string[]> {
  const { folder } = project;
  const { hashes, warnings } = await renameInModels(folder, from, to);
  const renaming = { from, to, hashes };
  const findOld = await oldLayoutFinder(project);
  const attempt = (path: string, work: () => Promise<void>) =>
    work().catch((error: unknown) => void warnings.push(fileProblem(path, error)));
  const change = (path: string, rename: typeof renameInJabsFile) =>
    attempt(path, () => rewrite(folder, path, async (existing) => (existing ? rename(existing, renaming) : undefined)));

  for (const path of await proposalFiles(folder)) await attempt(path, () => renameProposals(folder, path, from, to));
  for (const [i, id] of ids.entries()) {
    beginStep(job, i / ids.length, 'Renaming predictions');
    onBegun?.(id);
    await change(paths.predictions(id), renameInJabsFile);
    await change(pairsPath(id), renameInPairFile);
    await attempt(importedPath(id), () => renameImported(folder, id, from, to));
    const old = await findOld(from, id);
    if (old === undefined || old === oldLayoutPath(to, id)) continue;
    await attempt(old, async () => {
      const bytes = await folder.read(old);
      if (bytes) await folder.write(oldLayoutPath(to, id), bytes);
      // A rotta/ folder is never changed.
      if (old.startsWith('jabs/')) await folder.remove(old);
    });
  }
  return warnings;
}

/**
 * Files a behavior's models and predictions under its new name, or puts them back if cancelled. Returns a warning for
 * each file left as it was.
 */
export function renameModelsAndPredictions(project: Project, from: string, to: string, job: Job = {}) {
  const ids = project.recordings.map(({ id }) => id);
  const renamed: string[] = [];
  return orTakeBack(
    job,
    () => renameIn(project, ids, { from, to }, job, (id) => renamed.push(id)),
    (back) => renameIn(project, renamed, { from: to, to: from }, back),
  );
}
