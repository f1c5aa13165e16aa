import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addDemoCommand } from './commands/demo.ts';
import { addTrain } from './commands/train.ts';
import { addBatch } from './commands/batch.ts';
import { addClassify } from './commands/classify.ts';
import { addExportTraining } from './commands/export-training.ts';
import { addFeatures } from './commands/features.ts';
import { addInit } from './commands/init.ts';
import { addInspect } from './commands/inspect.ts';
import { addLabelsExport } from './commands/labels-export.ts';
import { addLabelsImport } from './commands/labels-import.ts';
import { addOpenCommand } from './commands/open.ts';
import { addProjectMerge } from './commands/project-merge.ts';
import { addEvaluate } from './commands/evaluate.ts';
import { addLabelsConvert } from './commands/labels-convert.ts';
import { addPoseExport } from './commands/pose-export.ts';
import { addProjectSetup } from './commands/project-setup.ts';
import { addResults } from './commands/results.ts';
import { addReview } from './commands/review.ts';
import { addAgreement } from './commands/agreement.ts';
import { addLabelsDurations } from './commands/labels-durations.ts';
import { addLabelsRenameAnnotator } from './commands/labels-rename-annotator.ts';
import { addTeam } from './commands/team.ts';
import { addScore } from './commands/score.ts';
import { addSubmit } from './commands/submit.ts';
import { addAnalyze } from './commands/analyze.ts';
import { addStats } from './commands/stats.ts';
import { addMap } from './commands/map.ts';
import { addPoseInference } from './commands/pose-infer.ts';
import { addPoseTraining } from './commands/pose-train.ts';
import { addPostprocess } from './postprocess/postprocess.ts';

/** Every command and flag. Nothing runs until it is given arguments to parse. */
export function buildProgram(): Command {
  const program = new Command('boutline')
    .description(manifest.description)
    .version(manifest.version)
    .showHelpAfterError('(--help lists the options)')
    .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

  addOpenCommand(program);
  addDemoCommand(program);
  addInit(program);
  addInspect(program);
  addFeatures(program);
  addTrain(program);
  addClassify(program);
  addBatch(program);
  addEvaluate(program);
  addAgreement(program);
  addTeam(program);
  addScore(program);
  addSubmit(program);
  addReview(program);
  addResults(program);
  addAnalyze(program);
  addMap(program);
  addStats(program);
  addPostprocess(program);

  const labels = program.command('labels').description('work with labels');
  addLabelsExport(labels);
  addLabelsImport(labels);
  addLabelsConvert(labels);
  addLabelsDurations(labels);
  addLabelsRenameAnnotator(labels);

  const pose = program.command('pose').description('work with poses');
  addPoseInference(pose);
  addPoseTraining(pose);
  addPoseExport(pose);

  const project = program.command('project').description('work with whole projects');
  addExportTraining(project);
  addProjectMerge(project);
  addProjectSetup(project);

  return program;
}
