import { beforeAll, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { swapAnimals } from '../../core/labels/corrections.ts';
import { toTracks, trackOf } from '../../core/labels/labels.ts';
import { clip, totalFrames } from '../../core/tracks/interval.ts';
import { boutsOf, toTrack } from '../../core/tracks/track.ts';
import { MAP_PLAN_PATH } from '../../formats/map-plan/schema.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { exportLabels } from '../export-labels.ts';
import { simulatedProject, writeLabels } from '../learning/project.fixtures.ts';
import { renameModelsAndPredictions } from '../predictions/rename.ts';
import { openProject } from '../project.ts';
import { reviewQueue } from '../review/queue.ts';
import { describeRecording, listSources, readSource } from '../sources/sources.ts';
import { behaviorsByFrame, flyWithTable } from './flies.fixtures.ts';
import { renameInLastMap } from './last-map.ts';
import { loadMap, mapColors, mapPath } from './points.ts';
import { proposeBouts, withdrawProposals } from './proposals.ts';
import { mapBouts } from './regions.ts';
import { mapFiles, runMap } from './run-saved.ts';
import { mapPlan, saveMapPlan } from './saved-plan.ts';
import { similarBouts } from './similar.ts';
import { spectrogram } from './spectrogram.ts';
import { mapStates, stillParts } from './still.ts';

const QUICK = 'embedding: {sample_size: 300, neighbors: 15, epochs: 50}\n';
const read = async (project, id, source) => readSource(project, await describeRecording(project, id), source);

const fly = flyWithTable(3, 7200);
const truth = behaviorsByFrame(fly.annotations);
const boutsCalled = (name) => fly.annotations.filter(({ behavior }) => behavior === name);
let night;

beforeAll(async () => {
  const folder = memoryFolder('night');
  await folder.write('fly.csv', fly.table);
  night = await openProject(folder);
});

it('finds the still parts, the states and a rhythm with no map', async () => {
  const { parts } = await stillParts(night, { recording: 'fly' });
  const stillShare = (bouts) => totalFrames(bouts.flatMap((bout) => clip(parts, bout))) / totalFrames(bouts);
  expect(stillShare(boutsCalled('Idle&Other'))).toBeGreaterThan(0.8);
  expect(stillShare(fly.annotations.filter(({ behavior }) => behavior !== 'Idle&Other'))).toBeLessThan(0.01);

  const [kick] = boutsCalled('Kicking');
  const { active } = await mapStates(night, { recording: 'fly', animal: 0 });
  expect(totalFrames(clip(boutsOf(active), kick))).toBeGreaterThan(0.9 * totalFrames([kick]));
  const { levels, frequencies } = await spectrogram(night, { recording: 'fly', animal: 0, ...kick, columns: 1 });
  expect(frequencies[levels.indexOf(Math.max(...levels))]).toBeCloseTo(2.5, 0);
  expect(await loadMap(night, {})).toBeNull();
});

it('takes bouts like one bout to Review, without labeling them', async () => {
  const [first, ...others] = boutsCalled('Grooming');
  const bout = { ...first, recording: 'fly', subject: '0' };
  const { bouts } = await similarBouts(night, { bout, limit: others.length });
  expect(bouts.map(({ start, end }) => [truth[(start + end) >> 1], start >= first.end])).toEqual(
    others.map(() => ['Grooming', true]),
  );
  await proposeBouts(night, { behavior: 'Wipe', bouts: bouts.slice(0, 1), origin: 'similar' });
  const { source } = await proposeBouts(night, { behavior: 'Wipe', bouts: bouts.slice(1), origin: 'similar' });
  const [exported] = (await exportLabels(night, { source })).labels.recordings;
  expect(exported.bouts.map((own) => [own.source, own.predictedBy])).toEqual(bouts.map(() => ['model', source]));
  await renameModelsAndPredictions(night, 'Wipe', '__proto__');
  const queue = await reviewQueue(night, { source, offer: 'bouts', order: 'time' });
  expect(queue.bouts).toMatchObject(
    bouts
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, end, score }) => ({ behavior: '__proto__', start, end, confidence: expect.closeTo(score, 3) })),
  );
  expect((await read(night, 'fly', 'manual')).tracks.size).toBe(0);
  await withdrawProposals(night, { behavior: '__proto__' });
  expect((await listSources(night)).map(({ id }) => id)).not.toContain(source);
});

it("finds an active animal's like bouts in other animals and recordings", async () => {
  const { project, simulations } = await simulatedProject(memoryFolder('mice'), { frames: 1500 });
  const walks = (recording, subject) => boutsOf(simulations[recording.at(-1)].tracks.get(subject).get('Locomotion'));
  const bout = {
    ...walks('cage-0', '0').find(({ start, end }) => end - start > 20),
    recording: 'cage-0',
    subject: '0',
  };
  const { bouts } = await similarBouts(project, { bout, limit: 10 });
  const walked = bouts.flatMap((found) => clip(walks(found.recording, found.subject), found));
  expect(totalFrames(walked) / totalFrames(bouts)).toBeGreaterThan(0.8);
  expect(new Set(bouts.map(({ recording, subject }) => recording + subject)).size).toBeGreaterThan(2);
});

it('keeps a plan as it was typed, and refuses one with a mistake', async () => {
  const project = await openProject(memoryFolder());
  expect(await mapPlan(project)).toMatchObject({ saved: false });
  const { text } = await saveMapPlan(project, { text: '# Quick\nfps: 25\n' });
  expect(text).toBe('# Quick\nfps: 25\nformatVersion: 1\nproject: ../..\n');
  await expect(saveMapPlan(project, { text: 'fps: fast' })).rejects.toThrow(/line 1/);
  expect(await mapPlan(project)).toEqual({ text, saved: true });
});

it('serves a map of active animals to the screen and as sources', { timeout: 60_000 }, async () => {
  const folder = memoryFolder('mice');
  const { project, simulations } = await simulatedProject(folder, { frames: 600 });
  await saveMapPlan(project, { text: QUICK });
  const run = await runMap(project, {});
  const all = await loadMap(project, {});
  expect([all.x.length, all.outdated, all.x.some(Number.isNaN)]).toEqual([run.mappedFrames, false, false]);

  const few = await loadMap(project, { limit: 100 });
  const path = await mapPath(project, { recording: 'cage-1', animal: 1 });
  expect([few.x.length, few.recording[99], few.animal[99], path.x[few.frame[99]]]).toEqual([100, 1, 1, few.x[99]]);
  const { values } = await mapColors(project, { source: 'manual', limit: 100 });
  const isLabeled = (i) =>
    boutsOf(trackOf(simulations[few.recording[i]].labels, 'Locomotion', `${few.animal[i]}`)).some(
      ({ start, end }) => few.frame[i] >= start && few.frame[i] < end,
    );
  expect([...values]).toEqual([...values.keys()].map((i) => (isLabeled(i) ? 0 : -1)));

  const { bouts } = await mapBouts(project, { cluster: 0 });
  const [{ recording, subject, start, end, score }] = bouts;
  const ofCluster = async (whose) =>
    boutsOf(trackOf((await read(project, recording, 'map:clusters')).tracks, 'Cluster 0', whose));
  const before = await ofCluster(subject);
  expect(totalFrames(clip(before, { start, end }))).toBeCloseTo(score * (end - start));
  const everywhere = [
    [-1e3, -1e3],
    [1e3, -1e3],
    [1e3, 1e3],
    [-1e3, 1e3],
  ];
  expect(totalFrames((await mapBouts(project, { polygon: everywhere })).bouts)).toBeGreaterThanOrEqual(
    run.mappedFrames - 40,
  );
  expect((await reviewQueue(project, { source: 'map:votes', offer: 'bouts', order: 'time' })).settled).toBeGreaterThan(
    0,
  );

  // A label changes the votes, and neither the spectra nor the map.
  await writeLabels(folder, 'cage-0', 600, { tracks: toTracks([]) });
  const written = [];
  const watched = { ...folder, write: (file, ...rest) => (written.push(file), folder.write(file, ...rest)) };
  const files = await mapFiles({ ...project, folder: watched }, undefined);
  expect(written.filter((file) => !/\/last\/|\.scores\.bin$/.test(file))).toEqual([]);
  expect(files.map(({ path: name }) => name)).toContain('scores/cage-0_1.csv');

  // What the map found stays with the body when identities are corrected.
  await writeLabels(folder, recording, 600, { corrections: swapAnimals([], 0, 1, { start: 0, end: 600 }) });
  const other = `${1 - Number(subject)}`;
  expect(await ofCluster(other)).toEqual(before);
  expect((await mapBouts(project, { cluster: 0 })).bouts[0]).toEqual({ ...bouts[0], subject: other });
  expect((await loadMap(project, {})).outdated).toBe(true);
});

it('lets frames in which one behavior is absent vote against it', async () => {
  const folder = memoryFolder('sparse');
  for (const id of ['a', 'b']) await folder.write(`${id}.csv`, fly.table);
  const marked = (name, present) => boutsCalled(name).map(({ start, end }) => ({ start, end, present }));
  const tracks = toTracks([
    { behavior: 'Wipe', subject: '0', track: toTrack([...marked('Grooming', true), ...marked('Pumping', false)]) },
    {
      behavior: 'Kick',
      subject: '0',
      track: toTrack([...marked('Kicking', true), ...marked('Pumping', false).slice(1)]),
    },
    { behavior: 'Rest', subject: '0', track: marked('Kicking', false) },
  ]);
  await writeLabels(folder, 'a', truth.length, { tracks });
  const project = await openProject(folder);
  await saveMapPlan(project, { text: QUICK });
  await runMap(project, {});
  const wipes = boutsOf(trackOf((await read(project, 'b', 'map:votes')).tracks, 'Wipe', '0'));
  const shareOf = (name) =>
    totalFrames(boutsCalled(name).flatMap((bout) => clip(wipes, bout))) / totalFrames(boutsCalled(name));
  expect([shareOf('Grooming'), shareOf('Pumping')]).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 1)]);

  await renameInLastMap(project, 'Wipe', 'Sweep');
  expect(boutsOf(trackOf((await read(project, 'b', 'map:votes')).tracks, 'Sweep', '0'))).toEqual(wipes);
});

it('maps every frame of an animal that never moves', async () => {
  const folder = memoryFolder('frozen');
  const head = 'scorer,s,s,s,s,s,s\nbodyparts,nose,nose,nose,back,back,back\ncoords,x,y,likelihood,x,y,likelihood\n';
  const rows = Array.from({ length: 650 }, (_, frame) => `${frame},10,10,1,90,10,1\n`);
  await folder.write('still.csv', new TextEncoder().encode(head + rows.join('')));
  const project = await openProject(folder);
  await saveMapPlan(project, { text: `fps: 5\n${QUICK}` });
  expect(await runMap(project, {})).toMatchObject({
    mappedFrames: 650,
    notices: [expect.stringContaining('every frame')],
  });
});

it('maps a read-only folder, and computes a damaged result again', { timeout: 60_000 }, async () => {
  const folder = memoryFolder('locked');
  const { project } = await simulatedProject(folder, { frames: 300, animals: 1 });
  await folder.write(MAP_PLAN_PATH, new TextEncoder().encode(QUICK.replace('{', '{mode: recording, ')));
  const locked = { ...project, folder: { ...folder, write: () => Promise.reject(new InputError('It is read-only.')) } };
  const run = await runMap(locked, {});
  expect([run.views, run.notices.at(-1)]).toEqual([['cage-0', 'cage-1'], expect.stringContaining('read-only')]);
  const { x } = await loadMap(locked, { view: 1 });

  await runMap(project, { stage: 'wavelets' });
  const file = 'boutline/cache/map/recordings/cage-1/0.features.bin';
  await folder.write(file, (await folder.read(file)).subarray(0, 4000));
  await folder.remove('boutline/cache/map/components.bin');
  await runMap(project, {});
  expect((await loadMap(project, { view: 1 })).x).toEqual(x);
});
