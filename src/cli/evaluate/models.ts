import { InputError, isInputError } from '../../core/errors.ts';
import type { Evaluation } from '../../core/evaluation/evaluation.ts';
import { type Job, partOf } from '../../core/job.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { parseModel } from '../../formats/onnx/model-file.ts';
import { evaluatePart, type ModelChoices } from '../../project/evaluation/evaluate-model.ts';
import { openVersion, partsOf, type ScoredModel } from '../../project/evaluation/held-out.ts';
import { openClassifier } from '../../project/learning/classify-file.node.ts';
import { listVersions, wasTrainedHere } from '../../project/learning/model-index.ts';
import { threadPool } from '../../project/learning/threads.node.ts';
import { trainProject } from '../../project/learning/train.ts';
import { Workshop } from '../../project/learning/workshop.ts';
import type { Project } from '../../project/project.ts';
import { warn } from '../command.ts';
import { openFolder } from '../open-folder.ts';

export interface ProjectChoices extends Omit<ModelChoices, 'alone'> {
  behaviors?: string[];
  /** Score each member of a group against everything else. */
  separately?: boolean;
  classifier?: string;
}

const namesIn = ({ model }: ScoredModel) => model.behaviors.map(({ name }) => name);

/** Those in use, if they can be scored fairly; for other behaviors, one is cross-validated now. */
async function modelsOf(project: Project, path: string, { behaviors, fps }: ProjectChoices, job: Job) {
  const parts: ScoredModel[] = [];
  const outdated: string[] = [];
  for (const version of (await listVersions(project.folder)).reverse()) {
    const wanted = version.currentFor.filter((name) => behaviors?.includes(name) ?? true);
    if (wanted.length === 0) continue;
    const whole = await openVersion(project, version);
    if (!whole.folds && wasTrainedHere(version)) outdated.push(...wanted);
    else parts.push(...partsOf(whole).filter((part) => namesIn(part).some((name) => wanted.includes(name))));
  }
  const lacking = (behaviors ?? outdated).filter((name) => !parts.flatMap(namesIn).includes(name));
  if (lacking.length === 0 && parts.length > 0) return parts;

  warn("note: The project keeps no model with its folds, so one is trained now with the project's settings.");
  const request = { behaviors: lacking.length > 0 ? lacking : undefined, settings: learningSettings(project.settings) };
  const pool = threadPool(path);
  const trained = await trainProject(project, request, new Workshop(pool, fps), job).finally(() => pool.close());
  for (const warning of [...trained.warnings, ...trained.notes]) warn(`warning: ${warning}`);
  return [...parts, ...partsOf({ model: trained.model, folds: trained.folds, key: crypto.randomUUID() })];
}

async function modelsIn(path: string, behaviors?: string[]): Promise<ScoredModel[]> {
  const { file, info } = await openClassifier(path);
  const unknown = behaviors?.find((name) => !info.behaviors.some((own) => own.name === name));
  if (unknown !== undefined) throw new InputError(`${path}: the model has no behavior called "${unknown}".`);
  const parts = partsOf({ model: parseModel(file.bytes, path), key: file.hash });
  return parts.filter((part) => namesIn(part).some((name) => behaviors?.includes(name) ?? true));
}

/** An evaluation for each exclusive group, and for each behavior that is in none. One that fails, fails alone. */
export async function evaluateProject(path: string, choices: ProjectChoices, job: Job) {
  const { classifier, behaviors, separately } = choices;
  const project = await openFolder(path);
  const parts = await (classifier
    ? modelsIn(classifier, behaviors)
    : modelsOf(project, path, choices, partOf(job, 0, 0.5)));
  const wanted = parts.flatMap((part): { part: ScoredModel; name: string; alone?: string }[] => {
    const [{ group, name }] = part.model.behaviors;
    const inLab = (own: string) => (part.lab ? `${part.lab.value} ${own}` : own);
    if (!separately) return [{ part, name: inLab(group ?? name) }];
    return namesIn(part).flatMap((own) =>
      (behaviors?.includes(own) ?? true) ? { part, name: inLab(own), alone: own } : [],
    );
  });
  if (
    (choices.decoding?.method ?? 'none') !== 'none' &&
    (separately || parts.every(({ model }) => !model.behaviors[0].group))
  )
    throw new InputError(
      'Smoothing is for a whole exclusive group, and none is being scored. Put the behaviors in a group.',
    );
  const evaluations: { name?: string; evaluation: Evaluation }[] = [];
  const problems: string[] = [];
  for (const [i, { part, name, alone }] of wanted.entries()) {
    const share = partOf(partOf(job, 0.5, 1), i / wanted.length, (i + 1) / wanted.length);
    try {
      evaluations.push({ name, evaluation: await evaluatePart(project, part, { ...choices, alone }, share) });
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  if (evaluations.length === 0) throw new InputError(problems.join('\n'));
  return { evaluations, problems };
}
