import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { plural } from '../../core/words.ts';
import { addCommand, positiveNumber, warn } from '../command.ts';

interface SubmitOptions {
  classifier: string;
  out: string;
  fps?: number;
}

export function addSubmit(program: Command): void {
  addCommand<SubmitOptions>(program, {
    usage: 'submit <folder>',
    summary: 'predict the test videos of a folder in the MABe layout, and write a submission',
    example: 'submit mabe --classifier social.onnx --out submission.csv',
    options: (command) =>
      command
        .requiredOption('--classifier <model.onnx>', 'a model that Boutline trained')
        .requiredOption('--out <submission.csv>', 'where the submission goes')
        .option('--fps <rate>', 'frames per second, in place of those in test.csv', positiveNumber),
    async run([folder], { classifier: modelPath, out, fps }, job) {
      const { submissionTable } = await import('../../formats/mabe/tables.ts');
      const { encodeCsv } = await import('../../formats/tables/write-csv.ts');
      const { openClassifier } = await import('../../project/learning/classify-file.node.ts');
      const { threadPool } = await import('../../project/learning/threads.node.ts');
      const { Workshop } = await import('../../project/learning/workshop.ts');
      const { predictSubmission } = await import('../../project/social/submit.ts');
      const { openFolder } = await import('../open-folder.ts');
      const { refuseInputs } = await import('../input-guard.ts');
      const { writeOutputs } = await import('../output.ts');

      await refuseInputs([out], [modelPath, join(folder, 'train.csv'), join(folder, 'test.csv')]);
      const classifier = await openClassifier(modelPath);
      const project = await openFolder(folder);
      const pool = threadPool(folder);
      const { bouts, ...rest } = await predictSubmission(project, classifier, new Workshop(pool, fps), job).finally(
        () => pool.close(),
      );
      for (const warning of [...project.problems, ...rest.warnings]) warn(`warning: ${warning}`);
      for (const { reason } of rest.failed) warn(`error: ${reason}`);
      if (bouts.length === 0)
        throw new InputError('No action was predicted in any video, and an empty submission is not valid.');
      const files = await writeOutputs([{ path: out, bytes: encodeCsv(submissionTable(bouts)) }]);
      return {
        json: { files, rows: bouts.length, ...rest },
        text: `Wrote ${out}: ${plural(bouts.length, 'bout')} in ${plural(rest.videos, 'video')}`,
        exitCode: rest.failed.length > 0 ? 1 : 0,
      };
    },
  });
}
