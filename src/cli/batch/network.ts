import { statedCardOf } from '../../formats/onnx/heatmap-network.ts';
import { UsageError } from '../command.ts';
import { ARENA_TASKS, arenaFlags } from '../pose/arena-flags.ts';
import { poseArguments } from '../pose/infer-flags.ts';
import { loadNetworkFile } from '../pose/infer-network.ts';
import { arenaBatch } from './arena.ts';
import type { Batch } from './batch.ts';
import type { BatchOptions } from './perform.ts';
import { trackingBatch } from './tracking.ts';

/** The batch for what --find names, or else the network's card, or else for poses. */
export async function networkBatch(model: string, flags: BatchOptions, outDir: string): Promise<Batch> {
  const source = await loadNetworkFile(model, flags);
  const wanted = flags.find ?? statedCardOf(source).task;
  const finds = ARENA_TASKS.find((task) => task === wanted);
  if (finds) return arenaBatch({ finds, source, flags, outDir });
  const [unused] = poseArguments(flags, arenaFlags());
  if (unused) throw new UsageError(`${unused.split('=')[0]} goes with --find boli or --find objects.`);
  return trackingBatch(source, flags, outDir);
}
