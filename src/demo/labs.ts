import { parquetWriteBuffer } from 'hyparquet-writer';
import { fileError } from '../core/errors.ts';
import { hearCancel, type Job } from '../core/job.ts';
import { column, type Pose } from '../core/pose/pose.ts';
import { type ActionBout, type Triple, tripleText } from '../core/social/metric.ts';
import type { Cell } from '../core/table.ts';
import { submissionTable } from '../formats/mabe/tables.ts';
import { encodeCsv } from '../formats/tables/write-csv.ts';
import { mabePaths } from '../project/social/mabe-layout.ts';
import type { Folder } from '../storage/folder.ts';
import { KEYPOINT } from './skeleton.ts';
import { simulateSocial, type SocialBout } from './social.ts';

export interface SimulatedLab {
  name: string;
  fps: number;
  /** The picture's width in pixels, which sets the scale. */
  size: number;
  animals: number;
  /** What the lab calls the keypoints that it tracks. */
  parts: Record<string, keyof typeof KEYPOINT>;
  /** The lab labels only these. */
  actions: string[];
}

const EARS = { ear_left: 'LEFT_EAR', ear_right: 'RIGHT_EAR' } as const;
const SOCIAL = ['approach', 'chase', 'sniff'];

export const SIMULATED_LABS: SimulatedLab[] = [
  {
    name: 'LabA',
    ...{ fps: 30, size: 640, animals: 2, actions: [...SOCIAL, 'rear'] },
    parts: {
      nose: 'NOSE',
      ...EARS,
      neck: 'BASE_NECK',
      hip_left: 'LEFT_REAR_PAW',
      hip_right: 'RIGHT_REAR_PAW',
      tail_base: 'BASE_TAIL',
    },
  },
  {
    name: 'LabB',
    ...{ fps: 15, size: 1200, animals: 3, actions: SOCIAL },
    parts: { head: 'NOSE', body_center: 'CENTER_SPINE', tail_base: 'BASE_TAIL', tail_tip: 'TIP_TAIL' },
  },
  {
    name: 'LabC',
    ...{ fps: 25, size: 400, animals: 2, actions: ['chase', 'sniff'] },
    parts: { ...EARS, body_center: 'CENTER_SPINE', tail_base: 'BASE_TAIL' },
  },
];

function whitelistOf({ animals, actions }: SimulatedLab): Triple[] {
  const mice = Array.from({ length: animals }, (_, animal) => `mouse${animal + 1}`);
  return mice.flatMap((agent) =>
    actions.flatMap((action) => {
      const targets = SOCIAL.includes(action) ? mice.filter((other) => other !== agent) : ['self'];
      return targets.map((target) => ({ agent, target, action }));
    }),
  );
}

const parquet = (columns: Record<string, ['INT32' | 'FLOAT' | 'STRING', (string | number)[]]>) =>
  new Uint8Array(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, [type, data]]) => ({ name, type, data })) }),
  );

function trackingFile(pose: Pose, parts: SimulatedLab['parts']): Uint8Array {
  const [frames, mice, xs, ys]: number[][] = [[], [], [], []];
  const names: string[] = [];
  pose.animals.forEach((animal, index) => {
    for (const [name, keypoint] of Object.entries(parts)) {
      const [x, y] = [0, 1].map((axis) => column(pose, animal, KEYPOINT[keypoint], axis));
      for (let frame = 0; frame < pose.frames; frame++) {
        if (Number.isNaN(x[frame])) continue;
        frames.push(frame);
        mice.push(index + 1);
        names.push(name);
        xs.push(x[frame]);
        ys.push(y[frame]);
      }
    }
  });
  return parquet({
    video_frame: ['INT32', frames],
    mouse_id: ['INT32', mice],
    bodypart: ['STRING', names],
    x: ['FLOAT', xs],
    y: ['FLOAT', ys],
  });
}

function annotationFile(bouts: SocialBout[]): Uint8Array {
  const number = (mouse: string) => Number(mouse.slice('mouse'.length));
  return parquet({
    agent_id: ['INT32', bouts.map(({ agent }) => number(agent))],
    target_id: ['INT32', bouts.map(({ agent, target }) => number(target === 'self' ? agent : target))],
    action: ['STRING', bouts.map(({ action }) => action)],
    start_frame: ['INT32', bouts.map(({ start }) => start)],
    stop_frame: ['INT32', bouts.map(({ end }) => end)],
  });
}

const LIST_COLUMNS = [
  'lab_id',
  'video_id',
  'frames_per_second',
  'video_duration_sec',
  'pix_per_cm_approx',
  'body_parts_tracked',
  'behaviors_labeled',
  'tracking_method',
];

/** Simulated labs in the layout of the MABe challenge, with the test videos' labels in solution.csv. */
export async function writeSimulatedLabs(
  folder: Folder,
  { labs = SIMULATED_LABS, seconds = 90, train = 4, test = 1, testSeconds = 0 } = {},
  job: Job = {},
): Promise<string[]> {
  if ((await folder.list('')).length > 0) throw fileError(folder.name, 'the folder is not empty. Name a new one.');
  // Written at the end, so that a cancel leaves the folder empty.
  const files = new Map<string, Uint8Array>();
  const lists = { train: [] as Cell[][], test: [] as Cell[][] };
  const answers: (ActionBout & { about: Cell[] })[] = [];
  for (const [index, lab] of labs.entries()) {
    const whitelist = JSON.stringify(whitelistOf(lab).map(tripleText));
    for (let i = 0; i < train + test; i++) {
      job.progress?.((index + i / (train + test)) / labs.length, 'Simulating the labs');
      await hearCancel(job.signal);
      const [seed, split] = [100 * (index + 1) + i, i < train ? ('train' as const) : ('test' as const)];
      const length = (split === 'test' && testSeconds) || seconds;
      const video = `${seed}`;
      const { pose, arena, bouts: all } = simulateSocial({ ...lab, seed, frames: Math.round(length * lab.fps) });
      const bouts = all.filter(({ action }) => lab.actions.includes(action));
      const parts = JSON.stringify(Object.keys(lab.parts).sort());
      lists[split].push([lab.name, seed, lab.fps, length, arena.pixelsPerCm, parts, whitelist, 'simulated']);
      files.set(`${mabePaths.recording(split, lab.name, video)}.parquet`, trackingFile(pose, lab.parts));
      if (split === 'train') files.set(mabePaths.annotation(lab.name, video), annotationFile(bouts));
      else answers.push(...bouts.map((bout) => ({ ...bout, video, about: [lab.name, whitelist] })));
    }
  }
  for (const split of ['train', 'test'] as const)
    files.set(mabePaths.list(split), encodeCsv({ columns: LIST_COLUMNS, rows: lists[split] }));
  const { columns, rows } = submissionTable(answers);
  const solution = {
    columns: [...columns, 'lab_id', 'behaviors_labeled'],
    rows: rows.map((row, i) => [...row, ...answers[i].about]),
  };
  files.set('solution.csv', encodeCsv(solution));
  for (const [path, bytes] of files) await folder.write(path, bytes);
  return [...files.keys()];
}
