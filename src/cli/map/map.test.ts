import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { groupBy } from '../../core/collections.ts';
import { FLY_BEHAVIORS } from '../../demo/fly.ts';
import { parseMapPlan } from '../../formats/map-plan/read.ts';
import { mapPlanJsonSchema } from '../../formats/map-plan/schema.ts';
import { openFolder } from '../open-folder.ts';
import { map } from './map.ts';
import { flies, study, truths } from './study.fixtures.ts';

it('recovers a sleeping fly’s planted movements with no settings and no labels', { timeout: 60_000 }, async () => {
  const { at, run, text, rows } = study();
  writeFileSync(at('flies/broken.csv'), Buffer.from(flies.a.table).toString().split('\n').slice(0, 3).join('\n'));
  const first = await run('');
  expect([first.exitCode, first.problems]).toEqual([1, [expect.stringContaining('broken.csv')]]);
  expect(text('out/embedding.csv')).toMatch(/^recording,animal,frame,x,y,cluster\n/);

  const points = rows('out/embedding.csv').map((row) => ({ ...row, truth: truths[row.recording][row.frame] }));
  const clusters = [...groupBy(points, ({ cluster }) => cluster)].filter(([cluster]) => cluster >= 0);
  const named = clusters.flatMap(([, members]) => {
    const [[name]] = [...groupBy(members, ({ truth }) => truth)].sort((x, y) => y[1].length - x[1].length);
    return members.map(({ truth }) => ({ name, truth }));
  });
  for (const behavior of FLY_BEHAVIORS) {
    const found = named.filter(({ name }) => name === behavior);
    const hits = found.filter(({ truth }) => truth === behavior).length;
    const planted = [...truths.a, ...truths.b].filter((truth) => truth === behavior).length;
    expect((2 * hits) / (found.length + planted), behavior).toBeGreaterThan(0.75);
  }
  const dormant = rows('out/states.csv').find((row) => row.recording === 'a' && row.behavior === 'Dormant');
  expect(Math.abs(dormant.end - flies.a.dormant[0].end)).toBeLessThan(30);

  // The plan as run spells out every default, so it finds every stage in the cache.
  const again = await map(at('out/plan_as_run.yaml'), { outDir: at('flies/again'), figures: false });
  expect(again.json.computed).toEqual(['automatic']);
  expect(text('flies/again/embedding.csv')).toBe(text('out/embedding.csv'));
  expect((await run('clustering: {min_cluster_size: 40}')).computed).toContain('maps/joint.clusters');
  expect((await run('clustering: {min_cluster_size: 50}')).computed).toEqual(['maps/joint.clusters']);

  const pose = await run('', { stage: 'pose', outDir: at('flies/again') });
  expect([pose.computed, pose.files.length]).toEqual([[], 3]);
  expect(rows('flies/again/pose/a.csv')[100].thorax_y).toBeCloseTo(600, -0.5);
  // Results that were written into the project are not taken for recordings.
  expect((await openFolder(at('flies'))).recordings.map(({ id }) => id)).toEqual(['a', 'b', 'broken']);
});

it('gives the line of each mistake in a plan', async () => {
  const { run } = study();
  const mistakes = {
    'wavelets:\n  chanels: 3': /line 4.*no key “chanels”.*channels/,
    'recordings: [a, c]': /line 3.*no recording “c”/,
    'recordings: [a]\nfeatures:\n  distance:\n    - [head, thorax]\n    - [head, torax]': /line 7.*“torax”.*thorax/,
    'recordings: [a]\nwavelets: {low_frequency: 20}': /line 4.*must be below/,
    'recordings: [a]\nannotations:\n  files:\n    a: gone.csv': /line 6.*no file “gone.csv”/,
    'recordings: [a]\ndormancy:\n  method: supervised': /line 5.*needs an annotated recording/,
  };
  for (const [plan, message] of Object.entries(mistakes))
    await expect(run(plan, { stage: 'dormancy' })).rejects.toThrow(message);
});

it('matches its published schema, and reads the manual’s plans', () => {
  const file = new URL('../../../docs/map-plan.schema.json', import.meta.url);
  if (process.env.BOUTLINE_UPDATE_DOCS) writeFileSync(file, `${JSON.stringify(mapPlanJsonSchema(), null, 2)}\n`);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(mapPlanJsonSchema());
  const manual = readFileSync(new URL('../../../docs/map-plans.md', import.meta.url), 'utf8');
  const plans = [...manual.matchAll(/```yaml\n([^`]*)```/g)].map(([, yaml]) => parseMapPlan(yaml, 'manual').plan);
  expect(plans.map(({ project }) => project)).toEqual(['recordings', 'flies']);
});
