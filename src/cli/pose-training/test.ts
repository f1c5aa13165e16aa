import { join } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import type { Job } from '../../core/job.ts';
import { type LabeledFrame, TRAINED_TASKS } from '../../core/posenet/labeled.ts';
import { tableOf } from '../../core/table.ts';
import { formatCount } from '../../core/words.ts';
import { readCategories } from '../../formats/labeled-frames/categories.ts';
import { readNetworkFile } from '../../formats/onnx/heatmap-file.ts';
import { withNetwork } from '../../formats/onnx/heatmap-network.ts';
import { trainedOn } from '../../formats/onnx/posenet-trained-on.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { readLabeledFrames } from '../../project/pose-training/labels.node.ts';
import { predictFrames, scoreFrames, type TestedFrame } from '../../project/pose-training/test.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { type Output, writeOutputs } from '../output.ts';
import { multiOptionsIn, type NetworkFlags } from '../pose/infer-flags.ts';
import { loadNetworkFile } from '../pose/infer-network.ts';
import { describeScores } from './describe.ts';

export interface TestFlags extends NetworkFlags, Partial<MultiOptions> {
  model: string;
  task?: (typeof TRAINED_TASKS)[number];
  images?: string;
  frames?: 'all' | 'unseen' | 'training' | 'validation';
  categories?: string;
  byFolder?: boolean;
  cmPerPixel?: number;
  minHeatmapVal?: number;
  outDir?: string;
  worst?: number;
}

async function categorizer({ categories, byFolder }: TestFlags) {
  if (!categories) return byFolder ? ({ group }: LabeledFrame) => group : undefined;
  const table = await withFile(categories, readCategories);
  return ({ name, group }: LabeledFrame) =>
    table.get(name) ?? table.get(name.slice(name.lastIndexOf('/') + 1)) ?? table.get(group) ?? '(none)';
}

function chooseFrames(all: LabeledFrame[], wasSeen: (frame: LabeledFrame) => boolean, flags: TestFlags, path: string) {
  const which = flags.frames ?? (all.some(({ part }) => part === 'validation') ? 'validation' : 'all');
  const chosen = all.filter(
    (frame) => which === 'all' || (which === 'unseen' ? !wasSeen(frame) : frame.part === which),
  );
  if (chosen.length === 0) throw fileError(path, `it has no ${which} frames. Use --frames all.`);
  return chosen;
}

/** Each frame's error as a table, and a picture of the worst. */
async function reportFiles(tested: TestedFrame[], errors: number[], isCount: boolean, folder: string, worst: number) {
  const rows = tested.map((one, i) => ({ ...one, error: errors[i] }));
  const table = tableOf('errors', rows, [
    ['frame', ({ frame }) => frame.name],
    [isCount ? 'missed_or_false' : 'error_px', ({ error }) => Number(error.toFixed(3))],
  ]);
  const outputs: Output[] = [{ path: join(folder, 'errors.csv'), bytes: encodeCsv(table) }];
  const ranked = rows.toSorted((a, b) => (b.error || 0) - (a.error || 0));
  // With no mistake one frame is drawn all the same, or an earlier run's picture would stay in the folder.
  const shown = ranked.filter(({ error }, i) => error > 0 || i === 0).slice(0, worst);
  if (shown.length === 0) return outputs;
  const { worstFramesFigure } = await import('../../plots/worst-frames.ts');
  const { encodeFigure } = await import('../../plots/figure-file.node.ts');
  const frames = [];
  for (const { frame, error, ...points } of shown) {
    const caption = isCount ? `${error} missed or false` : `${error.toFixed(1)} px`;
    frames.push({ ...points, name: frame.name, caption, picture: await frame.picture() });
  }
  return [
    ...outputs,
    { path: join(folder, 'worst-frames.png'), bytes: await encodeFigure(worstFramesFigure(frames), 'png') },
  ];
}

export async function runPoseTest(path: string, flags: TestFlags, job: Job): Promise<Outcome> {
  const { model, outDir, worst = 12 } = flags;
  if (flags.worst !== undefined && !outDir) throw new UsageError('--worst needs --out-dir.');
  const source = await loadNetworkFile(model, flags);
  const categoryOf = await categorizer(flags);
  const { card } = readNetworkFile(source.bytes, model);
  const stated = flags.task ?? TRAINED_TASKS.find((task) => task === card.task);
  const labels = await readLabeledFrames(path, { images: flags.images, task: stated });
  labels.notes.forEach((note) => warn(`note: ${note}`));
  const tasks = labels.task === 'single' ? (['single', 'multi'] as const) : [labels.task];
  const wasSeen = trainedOn(source.bytes);
  const frames = chooseFrames(labels.frames, wasSeen, flags, path);
  const options = { ...flags, grouping: multiOptionsIn(flags), categoryOf };

  const { tested, scores, frameErrors } = await withNetwork(source, { tasks, device: 'cpu' }, async (network) => {
    const found = await predictFrames(network, model, { ...labels, frames }, options, job);
    return { tested: found, ...scoreFrames(network.card, found, options) };
  });
  if (categoryOf && scores.task !== 'single') warn('note: Categories are scored only for one animal.');
  const seenInTraining = frames.filter(wasSeen).length;
  if (seenInTraining > 0) {
    const share = `${formatCount(seenInTraining)} of these ${formatCount(frames.length)} frames`;
    warn(`note: The network was trained on ${share}, so it looks better than it is. --frames unseen leaves them out.`);
  }
  const files = await writeOutputs(
    outDir ? await reportFiles(tested, frameErrors, scores.task === 'boli', outDir, worst) : [],
  );
  const lines = [...describeScores(scores, 'frame'), ...files.map((file) => `Wrote ${file}`)];
  return { json: { ...scores, seenInTraining, files }, text: lines.join('\n') };
}
