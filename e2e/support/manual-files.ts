// The files that the manual's examples speak of, all simulated.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newBehavior } from '../../src/core/labels/behavior.ts';
import { saveAsCvat } from '../../src/demo/labeled-frames.fixtures.ts';
import { simulatedFrames } from '../../src/demo/labeled-frames.ts';
import { writeAnvil } from '../../src/formats/anvil/write.ts';
import { BORIS_PROJECT, SIMBA } from '../../src/formats/labels/tool-files.fixtures.ts';
import { darkMouseNetwork, dotNetwork, dotPicture } from '../../src/formats/onnx/heatmap.fixtures.ts';
import { writeSlp } from '../../src/formats/sleap/slp.fixtures.ts';
import { encodeXlsx } from '../../src/formats/tables/write-xlsx.ts';
import { losslessVideo } from '../../src/media/frames.fixtures.ts';
import { addSimulatedRaters } from '../../src/project/agreement/team.fixtures.ts';
import { fieldCsv, fieldFiles } from '../../src/project/experiment/field.fixtures.ts';
import { readLabels } from '../../src/project/labels/recovery.ts';
import { predictionBytes } from '../../src/project/postprocess/predictions.fixtures.ts';
import { openProject, updateSettings } from '../../src/project/project.ts';
import { saveAnswer } from '../../src/project/review/audit-files.ts';
import { startAudit } from '../../src/project/review/audit.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';
import { examplesIn } from './manual.ts';
import { sampleProject } from './project.ts';

/** The names that the manual gives to projects. */
const PROJECTS = ['my-project', 'study', 'cages', 'recordings'];
const SAMPLE_FRAMES = 1800;

function deskAt(cwd: string, run: (line: string) => Promise<void>) {
  const at = (path: string) => join(cwd, path);
  return {
    at,
    run,
    project: nodeFolder(at('my-project')),
    copy: (from: string, to: string) => cpSync(at(from), at(to), { recursive: true }),
    put(path: string, content: string | Uint8Array) {
      mkdirSync(dirname(at(path)), { recursive: true });
      writeFileSync(at(path), content);
    },
  };
}

type Desk = ReturnType<typeof deskAt>;

const table = (head: string, rows: number, row: (i: number) => unknown[]) =>
  [head, ...Array.from({ length: rows }, (_, i) => row(i).join(',')), ''].join('\n');

function workbookOf(csv: string) {
  const [columns, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return encodeXlsx([{ name: 'Sheet', columns, rows }]);
}

function anvil(annotator: string, start: number) {
  const [fps, end] = [25, start + 8];
  const times = { start: start * fps, end: end * fps, startSeconds: start, endSeconds: end };
  const bouts = [{ behavior: 'groom', subject: 'scene' as const, present: true, source: 'manual', ...times }];
  return writeAnvil({ name: 'cage', annotator, fps, frames: 60 * fps, bouts }, 'anvil-spec-1.xml');
}

function addAnvilFiles({ put }: Desk, directory: string) {
  put(`${directory}/a.anvil`, anvil('Rater A', 2));
  put(`${directory}/b.anvil`, anvil('Rater B', 3));
}

async function addRaters({ project }: Desk) {
  const { tracks } = await readLabels(project, 'simulated-1');
  await addSimulatedRaters(project, new Map([['simulated-1', tracks]]), SAMPLE_FRAMES);
}

/** A few frames under the name of a long recording, so that a network is soon through them. */
function addShortVideo({ put }: Desk, path: string) {
  const corners = [10, 50].flatMap((x) => [8, 48].map((y) => ({ x, y, color: 0 })));
  const pictures = Array.from({ length: 4 }, () => dotPicture(64, 64, corners));
  put(path, losslessVideo(pictures, 25));
}

/** What a page needs beyond the sample project. */
const EXTRAS: Record<string, (desk: Desk, plans: string[]) => unknown> = {
  async 'agreement.md'(desk) {
    await addRaters(desk);
    await desk.run('boutline labels rename-annotator my-project --from "Rater A" --to "Annotator A"');
    addAnvilFiles(desk, 'annotations');
    desk.put('behaviors.csv', 'name,full_name\ngroom,Grooming\n');
    desk.copy('cage.mp4', 'videos/cage.mp4');
  },
  'evaluation.md'({ put }) {
    const phase = (second: number) => (second < 20 ? 'rest' : 'walk');
    put(
      'results/day1.csv',
      table('second,gt,predicted', 40, (second) => [second, phase(second), phase(second + 2)]),
    );
    put('phases.csv', 'name,full_name\nrest,Resting\nwalk,Walking\n');
    put('durations.csv', 'start,end\n0,10\n11,Inf\n');
  },
  'experiment-steps.md'({ put }) {
    const plan = 'formatVersion: 1\nproject: ../../my-project\nsummaries: [{name: far, measure: total_distance}]\n';
    put('boutline/analyses/experiment.yaml', plan);
  },
  'from-jabs.md': ({ run }) =>
    run(
      'boutline project export-training my-project --behavior Grooming --outfile Grooming_training_20260131_140509.h5',
    ),
  'label-formats.md'(desk) {
    desk.put('day1.boris', BORIS_PROJECT.replaceAll('cage.avi', 'simulated-4.mp4'));
    desk.put('scored/cage.csv', SIMBA);
    addAnvilFiles(desk, 'anvil');
  },
  // The tutorial builds one plan piece by piece, for tracking of its own.
  'open-field.md'({ put }, plans) {
    for (const [name, text] of fieldFiles(8, 200).set('plan.yaml', plans.join(''))) put(name, text);
  },
  async 'pose-arena.md'(desk) {
    const { at, put, run } = desk;
    rmSync(at('my-project'), { recursive: true });
    for (const video of ['cage.mp4', 'my-project/cage.avi', 'videos/day2.avi']) addShortVideo(desk, video);
    for (const network of ['boli.onnx', 'corners.onnx']) put(network, dotNetwork({ keypoints: 1 }));
    put('mouse.onnx', darkMouseNetwork());
    put('videos.txt', 'day2.avi\n');
    rmSync(at('poses'), { recursive: true });
    await run('boutline pose infer cage.mp4 --model mouse.onnx --out-dir poses');
    await run('boutline pose infer my-project/cage.avi --model mouse.onnx --out-dir my-project');
  },
  'pose-formats.md': ({ put }) => put('cage.csv', fieldCsv().replaceAll('bodycentre', 'thorax')),
  'pose-networks.md'(desk) {
    for (const video of ['cage.mp4', 'day2.avi']) addShortVideo(desk, video);
    rmSync(desk.at('poses'), { recursive: true });
    desk.put('mouse.onnx', darkMouseNetwork());
    desk.put('videos.txt', 'day2.avi\n');
  },
  async 'pose-training.md'(desk) {
    const frames = (seed: number) => simulatedFrames({ task: 'single', count: 8, seed, size: 64 });
    await saveAsCvat(frames(1), desk.at('my-project/labeled-data'));
    await saveAsCvat(frames(2), desk.at('other-frames'));
    addShortVideo(desk, 'cage.mp4');
    rmSync(desk.at('poses'), { recursive: true });
  },
  'postprocess.md': ({ copy }) => copy('sample', 'truth'),
  async 'results.md'({ put, run }) {
    const days = Int8Array.from({ length: 3 * 24 * 3600 }, (_, second) => Number(second % 7200 < 4000));
    for (const cage of ['cage1', 'cage2'])
      put(`nights/${cage}_2026-01-05_12-00-00_behavior.h5`, await predictionBytes({ Sleep: [days] }));
    await run('boutline postprocess generate-tables --project-folder nights --behavior Sleep --fps 1');
    put('mice.xlsx', await workbookOf('exp_prefix,strain\ncage1,B6\ncage2,BALB\n'));
  },
  async 'review.md'({ project }) {
    const request = { behavior: 'Grooming', count: 3, seconds: 2, seed: 1 };
    const { audit } = await startAudit(await openProject(project), request);
    for (const [i, { start }] of audit.stretches.entries()) {
      const bouts = [{ start, end: start + 10 }];
      await saveAnswer(project, audit.number, i, { bouts, state: 'done', by: 'Rater A', at: '2026-01-05T12:00:00Z' });
    }
  },
  // What Save rule does in the app.
  'rules.md': ({ at }, [rule]) =>
    updateSettings(nodeFolder(at('cages')), (settings) => ({
      ...settings,
      behaviors: [...settings.behaviors, { ...newBehavior('Darting', settings.behaviors), rule }],
    })),
  async 'setup.md'({ copy, put }) {
    for (const name of ['cage1', 'cage2', 'renamed']) copy('cage.mp4', `my-project/${name}.mp4`);
    put('my-project/tracks/first.csv', fieldCsv());
    put('my-project/labels.v001.slp', await writeSlp([{ frame: 0, x: 10 }], { videos: ['cage3.mp4'] }));
  },
  async 'statistics.md'({ put }) {
    const group = (i: number) => [10 + ((i * 7) % 11), i % 2 ? 'a' : 'b'];
    put('results.csv', table('distance,treatment', 12, group));
    put('results.xlsx', await workbookOf(table('time,genotype,dose', 16, (i) => [...group(i), i < 8 ? 0 : 5])));
    put(
      'days.csv',
      table('time,day,mouse', 12, (i) => [...group(i), i >> 1]),
    );
  },
  'team.md': addRaters,
};

/** The sample as a user leaves it after training and classifying, and one of its recordings under the manual's names. */
export async function prepareSample(cwd: string, run: Desk['run']): Promise<void> {
  const { at, copy, put } = deskAt(cwd, run);
  const recordings = [1, 2, 3, 4].map((n) => `simulated-${n}`);
  cpSync(sampleProject, at('sample'), { recursive: true });
  const settings = JSON.parse(readFileSync(at('sample/jabs/project.json'), 'utf8'));
  for (const { metadata } of Object.values<{ metadata: { group: string } }>(settings.video_files))
    Object.assign(metadata, { genotype: metadata.group, cage: metadata.group });
  put('sample/jabs/project.json', JSON.stringify(settings));
  for (const video of ['cage.mp4', 'cage.avi']) copy('sample/simulated-2.mp4', video);
  for (const poses of ['cage_pose_est_v6.h5', 'poses/cage_pose_est_v5.h5'])
    copy('sample/simulated-2_pose_est_v5.h5', poses);
  put('recordings.txt', 'cage_pose_est_v6.h5\n');
  put('list.txt', recordings.map((name) => `sample/${name}_pose_est_v5.h5\n`).join(''));
  await run('boutline train sample grooming.onnx --behavior Grooming');
  await run('boutline batch --classifier grooming.onnx --list list.txt --out-dir predicted');
  for (const name of recordings) copy(`predicted/${name}_behavior.h5`, `sample/jabs/predictions/${name}.h5`);
  copy('predicted/simulated-2_behavior.h5', 'cage_behavior.h5');
}

/** Adds what one page needs to a copy of the prepared sample. */
export async function preparePage(page: string, cwd: string, run: Desk['run']): Promise<void> {
  const desk = deskAt(cwd, run);
  for (const name of PROJECTS) desk.copy('sample', name);
  const plans = examplesIn(page, 'yaml');
  if (plans.length > 0) for (const name of ['plan.yaml', 'darting.yaml']) desk.put(name, plans[0]);
  await EXTRAS[page.replace('docs/', '')]?.(desk, plans);
}
