import { beforeAll, describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { infoOf } from '../../core/learn/model.ts';
import { fullyLabeledIn } from '../../core/pairs/fully-labeled.ts';
import { scoreSubmission } from '../../core/social/metric.ts';
import { writeSimulatedLabs } from '../../demo/labs.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { readSolution, readSubmission, submissionTable } from '../../formats/mabe/tables.ts';
import { writeTracking } from '../../formats/mabe/tracking.fixtures.ts';
import { writeMabeAnnotations } from '../../formats/mabe/write-annotations.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { evaluatePart } from '../evaluation/evaluate-model.ts';
import { partsOf } from '../evaluation/held-out.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { classifyPoseFile } from '../learning/classify-file.ts';
import { readProjectLabels } from '../learning/labeled.ts';
import { trainingLogs } from '../learning/logs.ts';
import { localPool } from '../learning/pool.ts';
import { trainProject } from '../learning/train.ts';
import { modelFile } from '../learning/versions.ts';
import { Workshop } from '../learning/workshop.ts';
import { openProject } from '../project.ts';
import { withPseudoTable } from './pseudo-table.ts';
import { predictSubmission } from './submit.ts';

const text = (...lines) => new TextEncoder().encode(lines.join('\n'));

describe('a folder in the MABe layout', () => {
  const ID = 'train_tracking/A/1';

  /** Mice 1 and 3, for ten frames. Video 2 has no annotations, and those of video 3 are damaged. */
  async function smallFolder() {
    const folder = memoryFolder('mabe');
    const points = [0, 9].flatMap((frame) => [3, 1].map((mouse) => [frame, mouse, 'nose', 1, 2]));
    for (const video of [1, 2, 3]) await folder.write(`train_tracking/A/${video}.parquet`, writeTracking(points));
    const bouts = [
      { subject: 0, target: 1, behavior: 'sniff', start: 2, end: 5, present: true },
      { subject: 1, behavior: 'rear', start: 8, end: 12, present: true },
    ];
    await folder.write(
      'train_annotation/A/1.parquet',
      writeMabeAnnotations({ bouts, animals: ['mouse1', 'mouse3'] } as never),
    );
    await folder.write('train_annotation/A/3.parquet', text('PAR1'));
    const rows = [1, 2, 3].map((video) => `A,${video},25,8,"[""mouse1,mouse3,sniff"", ""mouse1,mouse3,chase""]"`);
    await folder.write(
      'train.csv',
      text('lab_id,video_id,frames_per_second,pix_per_cm_approx,behaviors_labeled', ...rows),
    );
    return folder;
  }

  it('opens with its labels, whitelist, rate, scale and tags', async () => {
    const folder = await smallFolder();
    const { recordings, settings, notice } = await openProject(folder);
    expect(recordings).toHaveLength(3);
    expect(notice).toMatch(/Read 2 videos.*train_annotation\/A\/3.parquet: .*damaged/);
    expect(settingsOf(settings, ID)).toMatchObject({
      fps: 25,
      cmPerPixel: 0.125,
      tags: [{ name: 'lab', value: 'A' }, {}],
    });
    const { tracks } = await readLabels(folder, ID);
    expect(trackOf(tracks, 'sniff', '0>1').filter(({ present }) => present)).toEqual([
      { start: 2, end: 5, present: true },
    ]);
    expect(trackOf(tracks, 'rear', '1')).toEqual([{ start: 8, end: 10, present: true }]);
    expect(
      fullyLabeledIn(tracks, 10)
        .map(({ behavior, subject }) => `${subject} ${behavior}`)
        .sort(),
    ).toEqual(['0>1 chase', '0>1 sniff']);
    expect((await readLabels(folder, 'train_tracking/A/2')).tracks.size).toBe(0);
  });

  it('takes a video in only once, so that edits stand', async () => {
    const folder = await smallFolder();
    await openProject(folder);
    await folder.remove(`boutline/labels/${ID}.json`);
    await openProject(folder);
    expect([...(await readLabels(folder, ID)).tracks.keys()]).toEqual(['rear']);
  });

  it('takes in annotations that come later', async () => {
    const folder = await smallFolder();
    await openProject(folder);
    await folder.write('train_annotation/A/2.parquet', await folder.read('train_annotation/A/1.parquet'));
    expect((await openProject(folder)).notice).toMatch(/^Read 1 video /);
    expect((await readLabels(folder, 'train_tracking/A/2')).tracks.size).toBe(3);
  });

  it('is read where it cannot be written', async () => {
    const folder = { ...(await smallFolder()), write: () => Promise.reject(new InputError('read-only')) };
    expect((await readLabels((await openProject(folder)).folder, ID)).tracks.size).toBe(3);
  });

  it('takes pseudo labels from a table, and only with a weight', async () => {
    const project = await openProject(await smallFolder());
    const header = 'video_id,agent_id,target_id,video_frame,action';
    const pseudoTable = memorySource('p.csv', text(header, '2,3,1,4,sniff', '2,3,1,5,sniff', '9,1,1,0,rear'));
    const { recordings, warnings } = await withPseudoTable(project, await readProjectLabels(project), pseudoTable);
    expect(recordings[1].pseudoTracks).toEqual([
      { behavior: 'sniff', subject: '1>0', track: [{ start: 4, end: 6, present: true }] },
    ]);
    expect(warnings).toEqual(['p.csv: left out 1 row of unknown recordings or behaviors.']);
    const request = { settings: learningSettings(project.settings), pseudoTable };
    await expect(trainProject(project, request, new Workshop(localPool(project.folder)))).rejects.toThrow(
      /needs a weight/,
    );
  });
});

describe('three simulated labs, from Parquet files to a scored submission', () => {
  let project, settings, trained, classifier, solution, submission;

  beforeAll(async () => {
    const folder = memoryFolder('labs');
    await writeSimulatedLabs(folder, { seconds: 50, train: 2 });
    project = await openProject(folder);
    settings = { ...learningSettings(project.settings), pairFeatures: 'social', negativeShare: 0.15 };
    const workshop = new Workshop(localPool(folder));
    trained = await trainProject(project, { settings }, workshop);
    const file = await modelFile('social.onnx', encodeModel(trained.model));
    classifier = { file, info: infoOf(parseModel(file.bytes, file.name)), backend: 'cpu' as const };
    const { bouts } = await predictSubmission(project, classifier, workshop);
    submission = await readSubmission(memorySource('submission.csv', encodeCsv(submissionTable(bouts))));
    solution = await withSource(folder, 'solution.csv', readSolution);
  }, 60_000);

  it('scores far above saying that every pair always sniffs, and every mouse always rears', () => {
    const always = [...solution.videos].flatMap(([video, { whitelist }]) =>
      whitelist.flatMap((own) => (['sniff', 'rear'].includes(own.action) ? { ...own, video, start: 0, end: 750 } : [])),
    );
    const { score, dropped } = scoreSubmission(solution, submission);
    const baseline = scoreSubmission(solution, always).score;
    expect(baseline).toBeCloseTo(0.07, 2);
    expect(score).toBeGreaterThan(5 * baseline);
    expect(dropped).toEqual({ unknownVideo: 0, notWhitelisted: 0 });
  });

  it('tells the agent from the target', () => {
    const pairs = submission.filter(({ target }) => target !== 'self');
    const reversed = pairs.map((bout) => ({ ...bout, agent: bout.target, target: bout.agent }));
    expect(scoreSubmission(solution, reversed).score).toBeLessThan(scoreSubmission(solution, pairs).score / 4);
  });

  it("has a model for each of a lab's actions, on its keypoints and at its rate", () => {
    const [log] = trainingLogs(trained, settings);
    expect(log.rows.map(([lab, action]) => `${lab} ${action}`).join()).toBe(
      'LabA approach,LabA chase,LabA rear,LabA sniff,LabB approach,LabB chase,LabB sniff,LabC chase,LabC sniff',
    );
    expect(trained.model.features.labs.map(({ fps, keypoints }) => [fps, keypoints.length])).toEqual([
      [30, 7],
      [15, 4],
      [25, 4],
    ]);
  });

  it('says how to choose a lab for poses that fit none', async () => {
    const poses = memorySource(
      'cage.csv',
      text('scorer,s,s,s', 'bodyparts,horn,horn,horn', 'coords,x,y,likelihood', '0,1,2,1'),
    );
    const options = { out: async () => memoryFolder(), pool: localPool(project.folder) };
    await expect(classifyPoseFile(poses, classifier, options)).rejects.toThrow(
      /^cage.csv: .* each of: LabA, LabB, LabC. Choose one with boutline classify --lab/,
    );
  });

  it("evaluates a lab's part on that lab's recordings", async () => {
    const { series, labels } = await evaluatePart(project, partsOf({ ...trained, key: 'labs' }).at(-1), {});
    expect(labels).toEqual(['chase', 'sniff', 'None of these']);
    expect(new Set(series.map(({ recording }) => recording.split('/')[1]))).toEqual(new Set(['LabC']));
  });
});
