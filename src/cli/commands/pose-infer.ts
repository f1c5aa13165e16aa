import type { Command } from 'commander';
import { addCommand } from '../command.ts';
import { addPoseFlags } from '../pose/infer-flags.ts';
import type { InferOptions } from '../pose/infer.ts';
import { addPoseArena } from './pose-arena.ts';

export function addPoseInference(parent: Command): void {
  addCommand<InferOptions>(parent, {
    usage: 'infer <video>',
    summary: 'find the pose of one animal or several in every frame of a video',
    example: 'pose infer cage.mp4 --model mouse.onnx --out-dir poses',
    options(command) {
      command
        .requiredOption('--model <network.onnx>', 'a heat-map network')
        .requiredOption('--out-dir <dir>', 'where the pose file goes; a run that was interrupted resumes from there');
      addPoseFlags(command);
    },
    run: async ([video], options, job) => (await import('../pose/infer.ts')).infer(video, options, job),
  });
  addPoseArena(parent);
}
