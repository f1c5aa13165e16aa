import { mkdir, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { fileError, messageOf } from '../../core/errors.ts';
import { assetPath } from '../assets.ts';
import { addCommand } from '../command.ts';

export function addDemoCommand(program: Command): void {
  addCommand(program, {
    usage: 'demo <folder>',
    summary: 'write the sample project (simulated mice) into a folder, overwriting nothing',
    example: 'demo sample-project',
    run: async ([location], _options, job) => {
      const { installSample } = await import('../../demo/install-sample.ts');
      const { nodeFolder } = await import('../../storage/node-folder.node.ts');
      await mkdir(location, { recursive: true }).catch((error: unknown) => {
        throw fileError(location, `a folder cannot be made here (${messageOf(error)}). Choose another place.`, error);
      });
      const files = await installSample(nodeFolder(location), (path) => readFile(assetPath('sample', path)), job);
      return {
        json: { folder: resolve(location), files },
        text: `Wrote the simulated sample project to ${location}. Open that folder with "boutline open".`,
      };
    },
  });
}
