import { plural } from '../../core/words.ts';
import type { ExportOptions } from '../../project/export-labels.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { callAsJob } from '../session/project-worker.ts';
import { currentSession, useProject } from '../state/project.ts';
import { download } from '../ui/download.ts';
import { announce, warn, withProgress } from '../ui/toasts.ts';

/** Downloads label JSON. It is read from disk, so it holds exactly what is saved. */
export async function downloadLabels(options: ExportOptions): Promise<void> {
  const { labels, surveyor, ref, name, annotator, hasTeam } = currentSession();
  endOpenBouts();
  await labels.saved();
  const { index } = useProject.getState();
  const { bytes, bouts, warnings } = await withProgress('Collecting labels', (job) =>
    callAsJob(surveyor, job, (api, id, progress) => api.exportLabels(id, progress, ref, index, options)),
  );
  const file = `${name} labels${annotator ? ` by ${annotator.name}` : ''}.json`;
  const whose = hasTeam && !annotator ? ' of the project’s own labels' : '';
  download(file, bytes);
  if (warnings.length > 0)
    warn(warnings.slice(0, 4).join(' ') + (warnings.length > 4 ? ` And ${warnings.length - 4} more.` : ''));
  announce(`Exported ${plural(bouts, 'labeled range')}${whose} to ${file}`);
}
