import type { Job } from '../../core/job.ts';
import { flowFiles } from '../../formats/boutline/flow.ts';
import { planYaml } from '../../formats/plan/write.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { encodeXlsx } from '../../formats/tables/write-xlsx.ts';
import { type Figure, figureSvg } from '../../plots/figure.ts';
import type { Checksum } from './checksums.ts';
import { planFigures } from './figures.ts';
import { fileNamer, type OutputFile } from './file-names.ts';
import { methodsText } from './methods.ts';
import { reportHtml } from './report.ts';
import type { PlanResult } from './result.ts';
import { planTables } from './tables.ts';

export interface Drawing {
  checksums: readonly Checksum[];
  document: Document;
  png?: (figure: Figure) => Promise<Uint8Array>;
}

const textFile = (path: string, text: string) => ({ path, bytes: new TextEncoder().encode(text) });

/** Every file of an analysis but those with a row per frame. Without `drawing` there are no figures and no report. */
export async function* planOutputs(result: PlanResult, drawing?: Drawing, job: Job = {}): AsyncGenerator<OutputFile> {
  const { plan, clusters, flow } = result;
  const tables = planTables(result);
  const tableName = fileNamer();
  for (const table of tables) yield { path: `${tableName(table.name)}.csv`, bytes: encodeCsv(table) };
  yield { path: 'results.xlsx', bytes: await encodeXlsx(tables) };
  yield textFile('plan_as_run.yaml', planYaml(plan));
  yield textFile('methods.txt', `${methodsText(result)}\n`);
  if (clusters) yield { path: 'centroids.json', bytes: clusters.centroids };
  if (flow) yield* flowFiles(flow.comparisons);
  if (!drawing) return;

  const { checksums, document, png } = drawing;
  const formats = plan.figures?.formats ?? ['svg', 'png'];
  const figures = planFigures(result);
  const figureName = fileNamer();
  for (const [i, { section, figure }] of figures.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / figures.length, 'Drawing figures');
    const path = `${section === 'Trajectories' ? 'trajectories' : 'figures'}/${figureName(figure.name)}`;
    if (formats.includes('svg')) yield textFile(`${path}.svg`, figureSvg(figure, document));
    if (png && formats.includes('png')) yield { path: `${path}.png`, bytes: await png(figure) };
  }
  yield textFile('report.html', reportHtml(result, checksums, document));
}
