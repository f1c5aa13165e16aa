import type { Job } from '../../core/job.ts';
import { fileNamePart } from '../../core/words.ts';
import type { Figure } from '../../plots/figure.ts';
import type { PlanResult } from '../../project/experiment/result.ts';
import { figureBytes } from '../results/saving.ts';
import { zipDownload } from '../results/zip.ts';
import { runTask } from '../tasks/run-task.ts';
import { download } from '../ui/download.ts';
import { keepPlan, usePlan } from './plan-store.ts';

/** Results that leave the app must have their plan in the project. */
async function prepare(result: PlanResult, job: Job) {
  const { name = '', text } = usePlan.getState();
  await keepPlan();
  return { plan: { name, text }, checksums: await runTask('planChecksums', result.plan, job) };
}

export async function saveReport(result: PlanResult, job: Job): Promise<void> {
  const { plan, checksums } = await prepare(result, job);
  const { reportHtml } = await import('../../project/experiment/report.ts');
  download(`${fileNamePart(plan.name)}-report.html`, new Blob([reportHtml(result, checksums, document)]));
}

/** The files that `boutline analyze` writes, as one download. */
export async function saveAll(result: PlanResult, job: Job): Promise<void> {
  const { plan, checksums } = await prepare(result, job);
  const { planOutputs } = await import('../../project/experiment/outputs.ts');
  const zip = zipDownload(`${fileNamePart(plan.name)}-results.zip`, job);
  // Drawing needs a document, which a worker lacks. Making each PNG lets the page breathe.
  const png = (figure: Figure) => figureBytes(figure, 'png');
  for await (const { path, bytes } of planOutputs(result, { checksums, document, png }, job)) zip.add(path, bytes);
  for (const { path, content } of await runTask('planFrameFiles', plan, job))
    zip.add(path, new Uint8Array(await content.arrayBuffer()));
  zip.finish();
}
