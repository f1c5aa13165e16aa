import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { describeDropped, listOf } from '../../formats/labels/collector.ts';
import { behaviorsOfFile } from '../../formats/labels/in-frames.ts';
import { behaviorsOf } from '../merge/plan.ts';
import type { Project } from '../project.ts';
import { describeRecording } from '../sources/sources.ts';
import { checkAnnotatorName } from '../team/annotators.ts';
import { describeFit } from './describe.ts';
import { fitLabels } from './fit.ts';
import { gatherer } from './gather.ts';
import type { AnimalMatch } from './match.ts';
import { planNames } from './names.ts';
import { findParts, type Part, ratersOverlap } from './parts.ts';
import type { AnimalChoice, Destination, FileReport, ImportOptions, ImportPlan, ReadFile } from './plan.ts';

function reportFile(read: ReadFile): FileReport {
  const { id, path } = read;
  if ('problem' in read) return { id, path, problem: read.problem, notices: [], dropped: [] };
  const { format, absence, notices, dropped, recordings } = read.labels;
  const problem = recordings.length === 0 ? `${path}: it holds no labels. Export it again.` : undefined;
  return { id, path, problem, format, absence, notices, dropped };
}

function annotatorOf({ report }: Part, to: Destination): string | undefined {
  if (to.kind !== 'annotator' && to.kind !== 'raters') return undefined;
  const name = to.kind === 'annotator' ? to.name : report.annotator;
  if (name === undefined) throw new InputError('It names no annotator. Import it by itself, for one annotator.');
  checkAnnotatorName(name);
  return name;
}

function animalChoices(matches: readonly AnimalMatch[]): AnimalChoice[] {
  const choices = new Map<string, AnimalChoice>();
  for (const { name, to, isGuess } of matches) {
    const known = choices.get(name) ?? { name, to: [], isGuess };
    choices.set(name, { name, to: [...new Set([...known.to, to])], isGuess: known.isGuess || isGuess });
  }
  return [...choices.values()];
}

function describeGuesses(matches: readonly AnimalMatch[]): string[] {
  const guesses = matches.filter(({ isGuess, to }) => isGuess && to !== null);
  const texts = guesses.map(({ name, to }) => `“${name}” is taken to be animal ${to}`);
  return texts.length > 0 ? [`${texts.join(', ')} (--animal).`] : [];
}

/** What importing would do, as a merge: labels are added where there are none, and disagreements are conflicts. */
export async function planImport(
  project: Project,
  read: readonly ReadFile[],
  options: ImportOptions = {},
  job: Job = {},
): Promise<ImportPlan> {
  const files = read.map(reportFile);
  const parts = findParts(project.recordings, read, options);
  const matched = parts.filter(({ report }) => report.recording !== undefined);
  const overlap = ratersOverlap(parts);
  const to = options.labelsOnly ? { kind: 'labels' as const } : (options.to ?? { kind: overlap ? 'raters' : 'labels' });
  const existing = await behaviorsOf(project);
  // Those with a recording come first, since the first file to name a behavior says what kind it is.
  const { choices, listed } = planNames(
    [...new Set([...matched, ...parts].map(({ file }) => file))],
    existing,
    options,
  );
  const behaviorOf = new Map<string, Behavior>();
  for (const choice of choices.values()) {
    const behavior = listed.find(({ name }) => name === choice.to);
    if (behavior) behaviorOf.set(choice.name, behavior);
  }

  const gathered = gatherer(project, listed, options.gaps === 'absent' ? 'behavior-wins' : 'destination-wins');
  const remarks = files.flatMap(({ path, notices, dropped }) =>
    [...notices, ...describeDropped(dropped)].map((notice) => `${path}: ${notice}`),
  );
  const matches: AnimalMatch[] = [];
  let animals: readonly string[] = [];
  for (const [i, part] of matched.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / matched.length, 'Comparing labels');
    const { report, source, file } = part;
    const id = report.recording!;
    try {
      const target = await describeRecording(project, id, options.fps);
      if (target.frames === 0) throw new InputError(`Neither the video nor the poses of ${id} can be read.`);
      const fitted = fitLabels(source, {
        ...options,
        ...options.parts?.get(report.key),
        recording: id,
        to,
        file,
        target,
        behaviorOf,
      });
      await gathered.add(part, id, annotatorOf(part, to), fitted);
      report.fit = fitted.fit;
      matches.push(...fitted.animals);
      if (target.animals.length > animals.length) animals = target.animals;
      remarks.push(...[...describeGuesses(fitted.animals), ...describeFit(fitted.fit)].map((line) => `${id}: ${line}`));
    } catch (error) {
      if (!isInputError(error)) throw error;
      report.problem = error.message;
    }
  }

  const usedFiles = new Set(parts.flatMap(({ report, file }) => (report.fit ? file : [])));
  const used = new Set([...usedFiles].flatMap(behaviorsOfFile).map(({ name }) => behaviorOf.get(name)));
  const raters = [...new Set(parts.flatMap(({ report }) => report.annotator ?? []))];
  const cautions =
    overlap && to.kind !== 'raters'
      ? [`The labels of ${listOf(raters)} are joined into one set (--by-annotator).`]
      : [];
  const renamed = [...choices.values()].filter((choice) => choice.to !== null && choice.to !== choice.name);
  return {
    ...gathered.finish(),
    behaviors: listed.slice(existing.length).flatMap((behavior) => (used.has(behavior) ? { behavior } : [])),
    leftOut: [
      ...[...choices.values()].flatMap(({ name, problem }) =>
        problem ? { kind: 'behavior' as const, name, reason: problem.replace(/\.$/, '') } : [],
      ),
      ...parts.flatMap(({ report: { name, fit, isSkipped, problem } }) => {
        const reason = problem?.replace(/\.$/, '') ?? 'this project has no one recording of that name';
        return fit || isSkipped ? [] : { kind: 'recording' as const, name, reason };
      }),
    ],
    remarks: [...cautions, ...renamed.map((choice) => `“${choice.name}” is imported as “${choice.to}”.`), ...remarks],
    to,
    files,
    parts: parts.map(({ report }) => report),
    behaviorChoices: [...choices.values()],
    animalChoices: animalChoices(matches),
    animals,
    raters,
    cautions,
  };
}
