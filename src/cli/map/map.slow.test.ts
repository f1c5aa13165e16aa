import { expect, it } from 'vitest';
import { FLY_BEHAVIORS } from '../../demo/fly.ts';
import { study, truths } from './study.fixtures.ts';

const QUICK = 'sample_size: 400, neighbors: 30, epochs: 100';

it('names the movements of one fly from the annotations of another', { timeout: 60_000 }, async () => {
  const { run, rows, text } = study();
  const both = 'annotations: {files: {a: a-labels.csv, b: b-labels.csv}}\n';
  const paired = await run(`${both}dormancy: {method: supervised}\nembedding: {mode: pairs, ${QUICK}}`);
  expect(paired.maps).toEqual(['a with b', 'b with a']);
  expect(paired.scores.map(({ behavior }) => behavior)).toEqual(FLY_BEHAVIORS);
  for (const { f1 } of paired.scores) expect(f1).toBeGreaterThan(0.85);
  expect(text('out/scores/a.csv')).toMatch(/^frame,Idle&Other,Moving,Noise,Grooming,Kicking,Pumping\n0,1,0,/);

  const one = `annotations: {files: {a: a-labels.csv}}\nembedding: {${QUICK}}\n`;
  const clustered = await run(`${one}voting: {method: clusters}`, { figures: true });
  expect(clustered.files.filter((file) => file.startsWith('scores'))).toEqual(['scores/b.csv']);
  expect(text('out/figures/map_by_label.svg')).toContain('Kicking');
  const votes = rows('out/votes.csv').filter(({ duration_s }) => duration_s > 1);
  expect(new Set(votes.map(({ behavior }) => behavior)).size).toBe(3);
  for (const { behavior, start, end } of votes) expect(truths.b[(start + end) >> 1]).toBe(behavior);
});
