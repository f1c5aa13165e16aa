#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addDemoCommand } from './commands/demo.ts';
import { addInspect } from './commands/inspect.ts';
import { addLabelsExport } from './commands/labels-export.ts';
import { addOpenCommand } from './commands/open.ts';

const program = new Command('boutline')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('(--help lists the options)')
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

addOpenCommand(program);
addDemoCommand(program);
addInspect(program);

const labels = program.command('labels').description('work with labels');
addLabelsExport(labels);

await program.parseAsync();
