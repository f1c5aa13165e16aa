import { beforeAll, expect, test } from 'vitest';
import { DEFAULT_OPTIONS } from '../../core/agreement/agreement.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { listFiles } from '../files.ts';
import { localPool } from '../learning/pool.ts';
import { DEFAULTS, simulatedProject } from '../learning/project.fixtures.ts';
import { reportsOf } from '../learning/reports.ts';
import { trainProject } from '../learning/train.ts';
import { addVersion } from '../learning/versions.ts';
import { Workshop } from '../learning/workshop.ts';
import { paths } from '../paths.ts';
import { annotatorDirectory, annotatorFolder, listAnnotators } from '../team/annotators.ts';
import { markDone, readWork, updateTeam } from '../team/team-files.ts';
import { compareModel, compareRaters } from './app-tasks.ts';
import { renameAnnotator } from './rename-annotator.ts';
import { addSimulatedRaters, RATERS } from './team.fixtures.ts';

const FRAMES = 500;
const options = { ...DEFAULT_OPTIONS, resamples: 100 };
const original = memoryFolder();
let opened;

beforeAll(async () => {
  const { project, simulations } = await simulatedProject(original, { recordings: 3, frames: FRAMES });
  await addSimulatedRaters(original, new Map(simulations.map(({ labels }, i) => [`cage-${i}`, labels])), FRAMES);
  opened = project;
});

async function copy() {
  const folder = memoryFolder();
  for (const path of await listFiles(original, '')) await folder.write(path, await original.read(path));
  return { ...opened, folder };
}

const assignStretch = (folder, annotator) =>
  updateTeam(folder, (team) => ({
    ...team,
    assignments: [{ annotator, recording: 'cage-0', stretch: { start: 100, end: 200 } }],
  }));

test('a rater counts only where they worked, and a damaged recording fails alone', async () => {
  const project = await copy();
  const compared = async () => {
    const { agreement, ...read } = await compareRaters(project, { ...options, raters: RATERS.slice(0, 2) }, {});
    return { frames: agreement.behaviors[0].compared, ...read };
  };
  expect((await compared()).frames).toBe(3 * 2 * FRAMES);
  await annotatorFolder(project.folder, 'Rater B').remove(paths.annotations('cage-2'));
  await annotatorFolder(project.folder, 'Rater A').write(
    paths.annotations('cage-1'),
    new TextEncoder().encode('{"lab'),
  );
  expect(await compared()).toMatchObject({ frames: 2 * FRAMES, problems: [expect.stringContaining('cage-1')] });
  await assignStretch(project.folder, 'Rater B');
  const unfinished = await compared();
  expect(unfinished.frames).toBe(0);
  expect(unfinished.notices.join()).toContain('Rater B has labels outside what is marked as done');
  await markDone(project.folder, 'Rater B', { recording: 'cage-0', stretch: { start: 100, end: 200 } }, true);
  expect((await compared()).frames).toBe(2 * 100);
});

test('a model is judged only once it has held-out answers', async () => {
  const project = await copy();
  const judge = () => compareModel(project, { ...options, measure: 'frame-f1' }, {});
  const before = await judge();
  expect(before.comparisons[0]).toMatchObject({ recordings: 0, verdict: 'unknown' });
  expect(before.notices.join()).toContain('There is no model');
  const settings = { ...DEFAULTS, learner: 'forest' };
  const trained = await trainProject(project, { settings }, new Workshop(localPool(project.folder)));
  await addVersion(project.folder, { ...trained, reports: reportsOf(trained), origin: 'trained', madeBy: 'forest' });
  const [after] = (await judge()).comparisons;
  expect([after.recordings, after.people.length, after.model.length]).toEqual([3, 3, 3]);
  expect(after.modelMean).toBeGreaterThan(0.5);
});

test('renaming keeps labels and assignments, wherever it is cut short', async () => {
  const agreementOf = async (project, name) =>
    (await compareRaters(project, { ...options, raters: [name, 'Rater B'] }, {})).agreement.overall;
  const expected = await agreementOf(opened, 'Rater A');
  for (let steps = 0, isDone = false; !isDone; steps++) {
    const project = await copy();
    let left = steps;
    const failing =
      (name) =>
      (...args) =>
        left-- > 0 ? project.folder[name](...args) : Promise.reject(new Error('power cut'));
    const folder = { ...project.folder, write: failing('write'), remove: failing('remove') };
    isDone = await renameAnnotator({ folder }, { from: 'Rater A', to: '../Z' }).then(
      () => true,
      () => false,
    );
    const names = (await listAnnotators(project.folder)).filter((name) => !RATERS.slice(1).includes(name));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(await agreementOf(project, name)).toEqual(expected);
    if (isDone) expect([names, await listFiles(project.folder, annotatorDirectory('Rater A'))]).toEqual([['../Z'], []]);
    expect(steps).toBeLessThan(30);
  }
  const project = await copy();
  await assignStretch(project.folder, 'Rater A');
  await expect(renameAnnotator(project, { from: 'Rater A', to: 'Rater B' })).rejects.toThrow('already');
  await renameAnnotator(project, { from: 'Rater A', to: 'Z' });
  expect((await readWork(project.folder, 'Z')).assigned).toHaveLength(1);
});
