import { describe, expect, it } from 'vitest';
import { swapAnimals } from '../../core/labels/corrections.ts';
import { toTracks } from '../../core/labels/labels.ts';
import { boutKey } from '../../core/review/queue.ts';
import { applyVerdict } from '../../core/review/verdict.ts';
import { clip } from '../../core/tracks/interval.ts';
import { readLabelJson } from '../../formats/boutline/label-json.ts';
import { encodeJson } from '../../formats/json.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { exportLabels } from '../export-labels.ts';
import { openPage } from '../labels/store.fixtures.ts';
import { readProjectLabels } from '../learning/labeled.ts';
import { simulatedProject, writeLabels } from '../learning/project.fixtures.ts';
import { writePredictions } from '../predictions/write.ts';
import { addAnnotator, annotatorFolder } from '../team/annotators.ts';
import { listAudits, saveAnswer } from './audit-files.ts';
import { scoreAudit, startAudit } from './audit.ts';
import { reviewQueue } from './queue.ts';

const [behavior, frames] = ['Locomotion', 60];

/** Animal 0 of both recordings gets these runs of `[start, end, probability]`. */
async function predict({ project, simulations }, runs) {
  const probability = new Float32Array(frames);
  for (const [start, end, value] of runs) probability.fill(value, start, end);
  const of = (values) => ({ probability: values, states: Int8Array.from(values, (p: number) => +(p > 0.5)) });
  const bySubject = new Map([
    ['0', of(probability)],
    ['1', of(new Float32Array(frames))],
  ] as const);
  for (const [i, { pose }] of simulations.entries()) {
    const from = { pose, poseFile: '', poseHash: '', classifierFile: '', classifierHash: '' };
    await writePredictions(
      project.folder,
      { animals: `jabs/predictions/cage-${i}.h5`, pairs: '' },
      new Map([[behavior, bySubject]]),
      from,
    );
  }
}

async function predictedProject() {
  const made = await simulatedProject(memoryFolder(), { frames, labeled: 0 });
  await predict(made, [
    [2, 14, 0.9],
    [26, 30, 0.6],
    [40, 50, 0.4],
  ]);
  return made;
}

const query = { source: 'filtered', offer: 'bouts', order: 'uncertain' } as const;
const listed = async (project, more = {}) =>
  (await reviewQueue(project, { ...query, ...more })).bouts
    .map(({ recording, start }) => `${recording.at(-1)}:${start}`)
    .join(' ');

describe('the review queue', () => {
  it('orders and filters the bouts of the whole project', async () => {
    const { project } = await predictedProject();
    expect(await listed(project)).toBe('0:26 1:26 0:2 1:2');
    expect(await listed(project, { order: 'longest', limit: 3 })).toBe('0:2 1:2 0:26');
    expect(await listed(project, { order: 'time', offer: 'both' })).toBe('0:2 0:26 0:40 1:2 1:26 1:40');
    expect(await listed(project, { offer: 'near-misses', recordings: ['cage-1'] })).toBe('1:40');
    expect(await listed(project, { minConfidence: 0.7 })).toBe('0:2 1:2');
    expect(await listed(project, { maxSeconds: 0.2 })).toBe('0:26 1:26');
    expect(await listed(project, { animal: 1 })).toBe('');
    const [first] = (await reviewQueue(project, query)).bouts;
    expect(await listed(project, { skipped: [boutKey(first)] })).toBe('1:26 0:2 1:2 0:26');
  });

  it("takes an annotator's bouts of any subject, and lets a bad recording fail alone", async () => {
    const { project } = await predictedProject();
    await addAnnotator(project.folder, 'Rater B');
    const track = [
      { start: 5, end: 9, present: true },
      { start: 11, end: 15, present: true },
    ];
    const tracks = toTracks([{ behavior: 'Chase', subject: '1>0', track }]);
    await writeLabels(annotatorFolder(project.folder, 'Rater B'), 'cage-1', frames, { tracks });
    expect(await listed(project, { source: 'annotator:Rater B', animal: 0 })).toBe('1:5 1:11');
    await project.folder.write('jabs/predictions/cage-0.h5', new Uint8Array(9));
    expect(await reviewQueue(project, query)).toMatchObject({
      waiting: 2,
      problems: [expect.stringContaining('cage-0.h5')],
    });
  });

  it('keeps a verdict through new predictions, and exports who gave it and when', async () => {
    const made = await predictedProject();
    const { store } = openPage(made.project.folder);
    const [bout] = (await reviewQueue(made.project, query)).bouts;
    const stamp = { by: 'Rater A', at: '2026-01-02T03:04:05Z', source: 'filtered' };
    await store.editLatest(bout.recording, 'Rejected', (labels) =>
      applyVerdict(labels, bout, { offered: bout, range: bout, accepted: false, stamp }),
    );
    await store.saved();
    await predict(made, [[25, 31, 0.7]]);
    expect(await reviewQueue(made.project, query)).toMatchObject({ settled: 1, bouts: [{ recording: 'cage-1' }] });
    const { labels } = await exportLabels(made.project);
    expect(labels.recordings[0].bouts).toMatchObject([
      { start: 26, end: 30, present: false, review: 'rejected', reviewedBy: stamp.by, reviewedAt: stamp.at },
    ]);
    const [{ origin }] = store.get('cage-0').tracks.get(behavior).get('0');
    expect(readLabelJson(encodeJson(labels), 'a.json').recordings[0].spans).toMatchObject([{ origin }]);
  });
});

describe('a blind audit', () => {
  async function audited() {
    const { project } = await predictedProject();
    const { audit } = await startAudit(project, { behavior, count: 99, seconds: 1, seed: 3 });
    for (const [i, stretch] of audit.stretches.entries()) {
      const bouts =
        stretch.subject === '0'
          ? clip(
              [
                { start: 2, end: 14 },
                { start: 40, end: 52 },
              ],
              stretch,
            )
          : [];
      await saveAnswer(project.folder, 1, i, { bouts, state: 'done', by: 'Rater A', at: '' });
    }
    return project;
  }
  const expected = { precision: { value: 0.75 }, recall: { value: 0.5 }, stretches: { drawn: 8, scored: 8 } };

  it('scores a source, also after an identity swap', async () => {
    const project = await audited();
    expect(await scoreAudit(project, { number: 1, source: 'model' })).toMatchObject(expected);
    await writeLabels(project.folder, 'cage-0', frames, { corrections: swapAnimals([], 0, 1, { start: 0, end: 20 }) });
    expect(await scoreAudit(project, { number: 1, source: 'model' })).toMatchObject(expected);
  });

  it('gives training and the exports no label', async () => {
    const project = await audited();
    expect((await readProjectLabels(project)).recordings.map(({ tracks }) => tracks)).toEqual([[], []]);
    expect((await exportLabels(project)).labels.recordings.map(({ bouts }) => bouts)).toEqual([[], []]);
  });

  it('names a damaged file, and never writes over it', async () => {
    const project = await audited();
    await project.folder.write('boutline/reviews/audit-2.json', encodeJson({ formatVersion: 1 }));
    await startAudit(project, { behavior, count: 2, seconds: 1, seed: 4 });
    expect(await listAudits(project.folder)).toMatchObject({
      audits: [{ number: 1 }, { number: 3 }],
      problems: [expect.stringContaining('audit-2.json')],
    });
  });
});
