import { isInputError } from '../../core/errors.ts';
import { foldRecordsPath, listVersions } from '../learning/model-index.ts';
import type { SourceKind } from '../sources/source.ts';

/** What the models in use say of recordings that they did not learn from. `heldOutCoverage` tells which those are. */
export const heldOut: SourceKind = {
  async list({ folder }) {
    // A damaged list of models must not hide the other sources.
    const versions = await listVersions(folder).catch((error: unknown) => {
      if (isInputError(error)) return [];
      throw error;
    });
    const inUse = versions.filter(({ currentFor }) => currentFor.length > 0);
    const kept = await Promise.all(inUse.map(({ number }) => folder.stat(foldRecordsPath(number))));
    return kept.some(Boolean) ? [{ id: 'held-out', name: 'Predictions, held out', byPeople: false }] : [];
  },
  async read(project, recording, { behaviors }) {
    return (await import('./held-out-tracks.ts')).readHeldOut(project, recording, behaviors);
  },
};
