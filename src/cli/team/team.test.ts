import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { trackOf } from '../../core/labels/labels.ts';
import { readOrigin } from '../../core/review/verdict.ts';
import { readLabels } from '../../project/labels/recovery.ts';
import { openPage, spansOf, writeJson } from '../../project/labels/store.fixtures.ts';
import { addAnnotator, annotatorDirectory, annotatorFolder } from '../../project/team/annotators.ts';
import { markDone, readTeam } from '../../project/team/team-files.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { assign, consensus, disagreements, progress } from './team.ts';

const path = mkdtempSync(join(tmpdir(), 'boutline-team-'));
const folder = nodeFolder(path);
const id = 'simulated-1';
const names = ['Rater A', 'Rater B'];
const flags = { annotator: names, overlap: 1, seed: 1 };
const comparing = { gaps: 'absent', tolerance: 0.25, recording: [id] };

async function label(into, ...ranges) {
  const page = openPage(into);
  await page.store.load(id);
  for (const [start, end] of ranges) page.label(start, end, true, { id });
  await page.store.saved();
}

beforeAll(() => {
  const sample = join(import.meta.dirname, '../../../public/sample');
  cpSync(sample, path, {
    recursive: true,
    filter: (from) => from === sample || /simulated-[12]_pose[^/]*\.h5$/.test(from),
  });
});
afterAll(() => rmSync(path, { recursive: true }));

test('assign, follow, list the disagreements and make a consensus', async () => {
  await expect(disagreements(path, comparing, {})).rejects.toThrow('Nobody has labels');
  await expect(assign(path, { ...flags, recording: ['other'] }, {})).rejects.toThrow('no recording called “other”');
  const planned = await assign(path, { ...flags, dryRun: true }, {});
  expect(readdirSync(path)).not.toContain('boutline');
  await assign(path, flags, {});
  expect(await readTeam(folder)).toMatchObject({ blind: true, assignments: planned.json.assignments });
  expect(planned.json.assignments).toHaveLength(4);

  for (const name of names) await addAnnotator(folder, name);
  await label(annotatorFolder(folder, names[0]), [10, 50], [100, 130]);
  await label(annotatorFolder(folder, names[1]), [13, 50]);
  await label(folder, [200, 210]);
  await markDone(folder, names[0], { recording: id }, true);
  expect((await progress(path)).text).toBe(
    'Rater A: 1 of 2 items done, labels in 1 recording\nRater B: 0 of 2 items done, labels in 1 recording',
  );
  expect((await disagreements(path, comparing, {})).json).toMatchObject({
    disagreements: [],
    notes: [expect.stringContaining('Rater B has 1 item not marked')],
  });

  await markDone(folder, names[1], { recording: id }, true);
  expect((await disagreements(path, comparing, {})).text).toBe(
    'simulated-1, Groom, Animal 0, frames 100–129: Rater A yes, Rater B no\n1 disagreement, 0 settled.',
  );
  expect((await disagreements(path, { ...comparing, tolerance: 0 }, {})).json.disagreements).toHaveLength(2);
  expect((await disagreements(path, { ...comparing, gaps: 'unknown' }, {})).json.disagreements).toEqual([]);

  const union = { ...comparing, rule: 'union' };
  expect((await consensus(path, { ...union, dryRun: true, replace: true }, {})).text).toContain(
    'replaces the labels of 10 frames',
  );
  expect((await consensus(path, union, {})).exitCode).toBe(1);
  expect(spansOf(await readLabels(folder, id))).toEqual([[200, 210, true]]);
  expect((await consensus(path, { ...union, keep: true }, {})).json.changed).toEqual([id]);
  const labels = await readLabels(folder, id);
  expect(spansOf(labels).filter(([, , present]) => present)).toEqual([
    [10, 50, true],
    [100, 130, true],
    [200, 210, true],
  ]);
  expect(readOrigin(trackOf(labels.tracks, 'Groom', '0')[0].origin)).toEqual({
    verdict: 'consensus',
    source: 'union of Rater A, Rater B',
  });
  expect([...labels.tracks.get('Groom').keys()]).toEqual(['0']);

  const again = await assign(path, { ...flags, annotator: ['Rater C'], replace: true }, {});
  expect(again.json).toMatchObject({
    withdrawn: ['simulated-2'],
    assignments: [{ annotator: 'Rater C', recording: 'simulated-2' }],
  });

  await writeJson(folder, `${annotatorDirectory(names[1])}/identities/${id}.links.json`, {});
  const unlike = await disagreements(path, comparing, {});
  expect([unlike.exitCode, unlike.json.problems]).toEqual([1, [expect.stringContaining('linked differently')]]);
});
