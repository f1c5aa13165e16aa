import { type Agreement, type AgreementOptions, DEFAULT_OPTIONS, indexesOf } from '../../core/agreement/agreement.ts';
import {
  compareWithPeople,
  PERSON_MEASURES,
  type PersonComparison,
  type PersonMeasure,
  setModelApart,
} from '../../core/agreement/person.ts';
import type { Unlabeled } from '../../core/agreement/study.ts';
import * as tables from '../../core/agreement/tables.ts';
import { fileError, InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { frameTable } from '../../project/agreement/frame-table.ts';
import { readProjectStudy, type ReadStudy } from '../../project/agreement/read-project.ts';
import { type PersonOptions, reportAgreement, reportPerson } from '../../project/agreement/report.ts';
import { UsageError } from '../command.ts';
import { openFolder } from '../open-folder.ts';
import { agreementJson, agreementLines, personJson, personLines } from './describe.ts';
import { abruptly } from '../interrupts.ts';
import { findFiles, mayHoldLabels, projectAmong, readFiles, type StudyFlags } from './inputs.ts';
import { figureFiles, tableFile, writeInto } from './outputs.ts';

export interface AgreementFlags extends StudyFlags {
  unlabeled?: Unlabeled;
  tolerance?: number;
  bootstrap?: number;
  seed?: number;
  model?: boolean;
  modelRater?: string;
  measure?: PersonMeasure;
  perFrame?: boolean;
}

interface Judged extends ReadStudy {
  comparisons?: PersonComparison[];
}

function optionsOf(flags: AgreementFlags): AgreementOptions {
  const {
    unlabeled,
    tolerance,
    bootstrap: resamples,
    seed,
  } = { ...DEFAULT_OPTIONS, bootstrap: DEFAULT_OPTIONS.resamples, ...flags };
  return { unlabeled, tolerance, resamples, seed };
}

function judgeRater(read: ReadStudy, name: string, options: PersonOptions): Judged {
  const { raters } = read.study;
  if (!raters.includes(name))
    throw new InputError(`There is no annotator “${name}”. The annotators are: ${raters.join(', ')}.`);
  const { study, model } = setModelApart(read.study, raters.indexOf(name), options.unlabeled);
  const notices = [
    ...read.notices,
    `“${name}” is taken as a model that did not train on these recordings. That cannot be checked.`,
  ];
  return { ...read, study, notices, comparisons: compareWithPeople(study, model, options) };
}

async function readInputs(paths: readonly string[], flags: AgreementFlags, options: PersonOptions, job: Job) {
  const folder = await projectAmong(paths);
  if (folder === undefined) {
    if (flags.model)
      throw new UsageError('--model needs a project. For a model among label files, give --model-rater.');
    const files = await findFiles(paths, mayHoldLabels, flags.outDir);
    if (files.length === 0) throw fileError(paths[0], 'it holds no label files, and is not a project with annotators.');
    const read: Judged = await readFiles(files, flags, true, job);
    return { read, inputs: files.map(({ path }) => path) };
  }
  if (flags.labels) throw new UsageError('--labels goes with label files. A project has its own list of behaviors.');
  const project = await openFolder(folder);
  const own = await readProjectStudy(project, { raters: flags.rater, fps: flags.fps }, partOf(job, 0, 0.3));
  const read: Judged = flags.model ? await reportPerson(project, own, options, partOf(job, 0.3, 1)) : own;
  return { read, inputs: [] };
}

async function resultFiles(
  agreement: Agreement,
  comparisons: PersonComparison[] | undefined,
  measure: PersonMeasure,
  job: Job,
) {
  const { agreementFigure, totalsFigure } = await import('../../plots/agreement/raters.ts');
  const { personFigure } = await import('../../plots/agreement/person.ts');
  const { behaviorsTable, pairsTable, recordingsTable, totalsTable } = tables;
  const all = [
    ...tables.poemnetTables(agreement),
    ...[behaviorsTable, pairsTable, recordingsTable, totalsTable].map((of) => of(agreement)),
  ];
  const figures = [
    agreementFigure(agreement),
    ...indexesOf(agreement.behaviors).map((b) => totalsFigure(agreement, b)),
  ];
  if (comparisons) all.push(...tables.personTables(comparisons, agreement.raters, measure));
  if (comparisons?.some(({ recordings }) => recordings > 0))
    figures.push(personFigure(comparisons, agreement.raters, measure));
  return [...all.map((table) => tableFile(table)), ...(await figureFiles(figures, job))];
}

export async function runAgreement(paths: readonly string[], flags: AgreementFlags, job: Job = {}) {
  if (flags.perFrame && flags.outDir === undefined) throw new UsageError('--per-frame needs --out-dir.');
  const { measure = 'frame-f1', modelRater, outDir, fps } = flags;
  const options = optionsOf(flags);
  const { read, inputs } = await readInputs(paths, flags, { ...options, measure, fps }, partOf(job, 0, 0.6));
  const judged =
    modelRater === undefined ? read : await abruptly(() => judgeRater(read, modelRater, { ...options, measure }));
  const { agreement, study, notices, problems } = await abruptly(() =>
    reportAgreement(judged, options, partOf(job, 0.6, 0.8)),
  );
  if (!agreement || agreement.recordings.length === 0) {
    const why = agreement
      ? 'no frame was labeled by two annotators. Recordings are matched by name.'
      : `agreement takes two or more annotators, and there ${study.raters.length === 0 ? 'are none' : `is only “${study.raters[0]}”`}.`;
    throw fileError(paths[0], [why, ...problems.slice(0, 3), ...(agreement ? notices.slice(0, 5) : [])].join(' '));
  }
  const { comparisons } = judged;
  const frames = flags.perFrame ? frameTable(study) : undefined;
  let files: string[] = [];
  if (outDir !== undefined) {
    const results = await resultFiles(agreement, comparisons, measure, partOf(job, 0.8, 1));
    files = await writeInto(
      outDir,
      [...results, ...(frames ? [{ name: 'frames.csv', bytes: frames.bytes }] : [])],
      inputs,
    );
  }
  const warnings = [...new Set(notices), ...(frames?.notices ?? []).map((notice) => `frames.csv: ${notice}`)];
  const model = comparisons && { measure, behaviors: personJson(comparisons, study.raters) };
  return {
    json: { ...agreementJson(agreement), model, files, warnings, problems },
    lines: [
      ...agreementLines(agreement),
      ...(comparisons ? personLines(comparisons, PERSON_MEASURES[measure].name) : []),
      ...(files.length > 0 ? ['', `Wrote ${plural(files.length, 'file')} to ${outDir}`] : []),
    ],
  };
}
