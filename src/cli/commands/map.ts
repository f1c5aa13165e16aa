import { type Command, Option } from 'commander';
import { STAGES } from '../../core/mapping/stages.ts';
import { addCommand, positiveNumber } from '../command.ts';
import type { MapFlags } from '../map/map.ts';

export function addMap(program: Command): void {
  addCommand<MapFlags>(program, {
    usage: 'map <plan>',
    summary: 'map the behavior in recordings with no labels needed: still periods, an embedding, clusters and votes',
    example: 'map flies.yaml --out-dir map',
    options: (command) =>
      command
        .requiredOption('--out-dir <dir>', 'where to write the results')
        .addOption(
          new Option('--stage <stage>', 'run no further than this stage, and write only its files').choices(STAGES),
        )
        .option('--fps <rate>', 'frame rate, where neither the files nor the plan state one', positiveNumber)
        .option('--no-figures', 'write only the tables'),
    run: async ([plan], flags, job) => (await import('../map/map.ts')).map(plan, flags, job),
  });
}
