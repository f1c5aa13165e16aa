import { mkdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { fileError, messageOf } from '../../core/errors.ts';
import { assetPath } from '../assets.ts';
import { addCommand } from '../command.ts';

export function addDemoCommand(program: Command): void {
  addCommand<{ labs?: boolean }>(program, {
    usage: 'demo <folder>',
    summary: 'write the sample project (simulated mice) into a folder, overwriting nothing',
    example: 'demo sample-project',
    options: (command) => command.option('--labs', 'write three simulated labs in the MABe layout instead'),
    run: async ([location], { labs }, job) => {
      const { installSample } = await import('../../demo/install-sample.ts');
      const { nodeFolder } = await import('../../storage/node-folder.node.ts');
      await mkdir(location, { recursive: true }).catch((error: unknown) => {
        throw fileError(location, `a folder cannot be made here (${messageOf(error)}). Choose another place.`, error);
      });
      if (labs) {
        const files = await (await import('../../demo/labs.ts')).writeSimulatedLabs(nodeFolder(location), {}, job);
        const text = `Wrote three simulated labs to ${location}. The test videos' labels are in its solution.csv.`;
        return { json: { folder: resolve(location), files }, text };
      }
      const files = await installSample(nodeFolder(location), (path) => readFile(assetPath('sample', path)), job);
      return {
        json: { folder: resolve(location), files },
        text: `Wrote the simulated sample project to ${location}. Open that folder with "boutline open".`,
      };
    },
  });
}
