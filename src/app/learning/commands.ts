import { createElement } from 'react';
import { currentVersion } from '../../project/learning/model-index.ts';
import type { Command } from '../commands/command.ts';
import { chooseTables, showEvaluation } from '../evaluation/store.ts';
import { showDialog } from '../state/dialogs.ts';
import { useView } from '../state/view.ts';
import { cancelJob } from './classify.ts';
import { ClassifyDialog } from './ClassifyDialog.tsx';
import { FeaturesDialog } from './FeaturesDialog.tsx';
import { chooseModelFile } from './import-model.tsx';
import { chooseTrainingExport, downloadTrainingExport, exportProblem, needsIdle } from './jabs-export.ts';
import { SettingsDialog } from './SettingsDialog.tsx';
import { toggleWhy, useLearning } from './store.ts';
import { goToSuggestion } from './suggestions.ts';
import { train } from './train.ts';
import { knownVersions } from './versions.ts';

const behaviorName = () => useView.getState().behavior ?? '';

const needsBehavior = () => (useView.getState().behavior === undefined ? 'Add a behavior first.' : undefined);

const needsModel = () =>
  needsBehavior() ?? (currentVersion(knownVersions(), behaviorName()) ? undefined : 'Train a model first.');

const commands: Omit<Command, 'group'>[] = [
  {
    id: 'train',
    name: 'Train',
    words: 'classifier model fit learn',
    keys: ['g'],
    screen: 'any',
    blocked: needsBehavior,
    run: () => train([behaviorName()]),
  },
  {
    id: 'train-all',
    name: 'Train all behaviors',
    keys: ['Shift+g'],
    screen: 'any',
    blocked: needsBehavior,
    run: () => train(),
  },
  {
    id: 'cancel-training',
    name: 'Cancel training or classifying',
    words: 'stop',
    screen: 'any',
    blocked: () => (useLearning.getState().job ? undefined : 'Nothing is running.'),
    run: cancelJob,
  },
  {
    id: 'classify',
    name: 'Classify without training',
    words: 'predict run model',
    screen: 'any',
    run: () => showDialog(createElement(ClassifyDialog, { behavior: useView.getState().behavior })),
  },
  {
    id: 'evaluate-model',
    name: 'Evaluate the model',
    words: 'confusion fingerprint smoothing hmm scores',
    screen: 'any',
    blocked: needsModel,
    run: showEvaluation,
  },
  {
    id: 'evaluate-tables',
    name: "Evaluate another model's result tables",
    words: 'confusion tsv',
    screen: 'any',
    run: chooseTables,
  },
  { id: 'import-model', name: 'Import a model', words: 'onnx', screen: 'any', run: chooseModelFile },
  {
    id: 'train-from-export',
    name: 'Train from a JABS training export',
    words: 'h5 import classifier pickle',
    screen: 'any',
    blocked: needsIdle,
    run: chooseTrainingExport,
  },
  {
    id: 'export-training',
    name: 'Export training data for JABS',
    words: 'h5 features download',
    screen: 'any',
    blocked: exportProblem,
    run: downloadTrainingExport,
  },
  {
    id: 'suggest',
    name: 'Go to what to label next',
    words: 'suggestion uncertain active learning',
    keys: ['u'],
    blocked: needsModel,
    run: goToSuggestion,
  },
  {
    id: 'why',
    name: 'Why this frame?',
    words: 'explain shap features',
    keys: ['w'],
    blocked: needsModel,
    checked: () => useLearning.getState().why,
    run: toggleWhy,
  },
  {
    id: 'feature-lanes',
    name: "Show the model's features as lanes",
    words: 'signal timeline',
    blocked: needsModel,
    run: () => showDialog(createElement(FeaturesDialog, { behavior: behaviorName() })),
  },
  {
    id: 'training-settings',
    name: 'Classifier settings',
    words: 'learner folds tuning pseudo seed anatomy webgpu background jabs features window social balance symmetric',
    screen: 'any',
    run: () => showDialog(createElement(SettingsDialog)),
  },
];

export const learningCommands: Command[] = commands.map((command) => ({ group: 'Predictions', ...command }));
