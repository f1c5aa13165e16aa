import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { CLASSIFIER_NAMES, type ClassifierType } from '../../formats/jabs/training-export.ts';
import { addCommand, UsageError } from '../command.ts';

const TYPES = Object.keys(CLASSIFIER_NAMES) as ClassifierType[];

/** Also as JABS spells them: "random_forest", "Random Forest". */
function classifierType(text: string): ClassifierType {
  const type = TYPES.find((known) => known === text.toLowerCase().replace(/[ _]/g, '-'));
  if (!type) throw new InvalidArgumentError(`Expected one of ${TYPES.join(', ')}.`);
  return type;
}

export function addExportTraining(parent: Command): void {
  addCommand<{ behavior?: string; classifier: ClassifierType; outfile?: string }>(parent, {
    usage: 'export-training <folder>',
    summary: "write a behavior's labeled frames, with their features, as a JABS training export",
    example: 'project export-training my-project --behavior Grooming --outfile grooming_training.h5',
    options: (command) =>
      command
        .option('--behavior <name>', 'the behavior; leave out in a multi-class project to export them all')
        .option('--classifier <type>', `what to train from it: ${TYPES.join(', ')}`, classifierType, 'xgboost')
        .option('--outfile <file>', 'the file to write (default: <behavior>_training_<date>.h5 in the folder)'),
    async run([folder], { behavior, classifier, outfile }, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { trainingExportName } = await import('../../project/jabs-features/export-name.ts');
      const { exportTraining } = await import('../../project/jabs-features/export-training.ts');
      const { isMulticlass } = await import('../../formats/jabs/project.ts');
      const { writeFileAtomic } = await import('../../storage/atomic-write.node.ts');
      const project = await openFolder(folder);
      if (behavior === undefined && !isMulticlass(project.jabs))
        throw new UsageError('Name a behavior with --behavior.');
      const path = outfile ?? join(folder, trainingExportName(behavior));
      await writeFileAtomic(path, await exportTraining(project, behavior, { classifier }, job));
      return { json: { files: [path] }, text: `Wrote ${path}` };
    },
  });
}
