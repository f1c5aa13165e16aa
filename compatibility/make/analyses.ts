import { savePlan } from '../../src/project/experiment/stored.ts';
import { listFiles } from '../../src/project/files.ts';
import { proposeBouts } from '../../src/project/mapping/proposals.ts';
import { runMap } from '../../src/project/mapping/run-saved.ts';
import { saveMapPlan } from '../../src/project/mapping/saved-plan.ts';
import { MAP_CACHE } from '../../src/project/mapping/store.ts';
import { openProject } from '../../src/project/project.ts';
import { describeRecording, readSource } from '../../src/project/sources/sources.ts';
import type { Folder } from '../../src/storage/folder.ts';
import { CAGES } from './labeling.ts';

export async function writeExperiment(folder: Folder): Promise<void> {
  const project = await openProject(folder);
  const clustering = { features: ['speed(NOSE)', 'speed(BASE_TAIL)'], clusters: 2, offsets: [0, 1] };
  const plan = {
    recordings: CAGES,
    point: 'CENTER_SPINE',
    groups: { by: ['genotype'] },
    features: [{ name: 'moving', value: 'speed(CENTER_SPINE) >= 0.05' }],
    summaries: [{ name: 'distance', measure: 'total_distance' as const }],
    clustering,
  };
  await savePlan(project, { name: 'experiment', plan });
  await readSource(project, await describeRecording(project, CAGES[0]), 'analysis:experiment');
  const [fitted] = await listFiles(folder, 'boutline/cache/analyses');
  await folder.write('centroids.json', (await folder.read(fitted))!);
  await savePlan(project, {
    name: 'experiment',
    plan: { ...plan, clustering: { ...clustering, centroids: 'centroids.json' } },
  });
}

export async function writeMap(folder: Folder): Promise<void> {
  const project = await openProject(folder);
  const text = `recordings: [${CAGES[0]}]\nembedding: { sample_size: 300, neighbors: 15, epochs: 50 }\n`;
  await saveMapPlan(project, { text });
  await runMap(project, {});
  // The stages' results are large, in the same format as the map, and computed again when they are missing.
  for (const path of await listFiles(folder, MAP_CACHE)) if (!path.includes('/last/')) await folder.remove(path);
  for (const [i, origin] of (['cluster', 'region', 'similar'] as const).entries()) {
    const bouts = [{ recording: CAGES[0], subject: '0', start: 210 + i, end: 240, score: 0.75 }];
    await proposeBouts(project, { behavior: 'Rearing', bouts, origin });
  }
}
