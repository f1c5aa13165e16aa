import { InputError } from '../../core/errors.ts';
import type { Project } from '../project.ts';
import { findSource } from '../sources/sources.ts';
import { listAnnotators } from '../team/annotators.ts';

/** What one entry for a recording is made of. Labels and predictions stay apart, so that each bout can say which it is. */
export interface Layer {
  annotator?: string;
  withLabels: boolean;
  /** A source's id. */
  predictions?: string;
  /** Predictions count only where there is no label. */
  isOverruled?: boolean;
}

const LAYERS = new Map<string, Layer>([
  ['manual', { withLabels: true }],
  ['all', { withLabels: true, predictions: 'model' }],
  ['reviewed', { withLabels: true, predictions: 'filtered', isOverruled: true }],
  ['reviewed:rule', { withLabels: true, predictions: 'rule', isOverruled: true }],
  ['imported:reviewed', { withLabels: true, predictions: 'imported', isOverruled: true }],
]);

export async function layersOf(project: Project, source: string): Promise<Layer[]> {
  if (source === 'annotators') {
    const names = await listAnnotators(project.folder);
    if (names.length === 0) throw new InputError('This project has no annotators. Export its own labels.');
    return names.map((annotator) => ({ annotator, withLabels: true }));
  }
  if (source !== 'manual' && source !== 'all') await findSource(project, source);
  if (source.startsWith('annotator:')) return [{ annotator: source.slice('annotator:'.length), withLabels: true }];
  return [LAYERS.get(source) ?? { withLabels: false, predictions: source }];
}
