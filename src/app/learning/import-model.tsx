import { fileError } from '../../core/errors.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { checkNewName, putBehavior } from '../../project/behaviors.ts';
import { MAX_MODEL_BYTES } from '../../project/learning/model-index.ts';
import { describePoses } from '../jabs/project-file.ts';
import { reloadSettings, writing } from '../session/project-lists.ts';
import { showDialog } from '../state/dialogs.ts';
import { currentSession, useProject } from '../state/project.ts';
import { choose, useView } from '../state/view.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { reportError, warn } from '../ui/toasts.ts';
import { ClassifyDialog } from './ClassifyDialog.tsx';
import { ask } from './client.ts';
import { reloadVersions } from './versions.ts';

async function importModel(file: File): Promise<void> {
  if (file.size > MAX_MODEL_BYTES) throw fileError(file.name, 'it is too large to be a model. Choose an .onnx file.');
  const bytes = new Uint8Array(await file.arrayBuffer());
  await adoptModel(await ask('importModel', { name: file.name, bytes }), file);
}

/** Offers to classify with a version that was made from this file. */
export async function adoptModel(version: ModelVersion, file: File): Promise<void> {
  // Predictions are shown for the project's behaviors only, so those of the model become some.
  for (const { name, subjects, group } of version.behaviors) {
    const listed = useProject.getState().behaviors;
    const known = listed.find((own) => own.name === name);
    if (known && known.subject !== subjects)
      warn(
        `“${name}” is about each ${subjects} in ${file.name}, but not in this project. Rename yours, and import again.`,
      );
    if (known) continue;
    checkNewName(name, listed);
    await describePoses();
    await putBehavior(currentSession().folder, { ...newBehavior(name, listed), subject: subjects, group }, { listed });
    await reloadSettings();
  }
  await reloadVersions();
  const names = version.behaviors.map(({ name }) => name);
  const behavior = names.find((name) => name === useView.getState().behavior) ?? names[0];
  choose({ behavior });
  showDialog(<ClassifyDialog key={version.number} behavior={behavior} number={version.number} />);
}

export function chooseModelFile(): void {
  chooseFiles('.onnx')
    .then(([file]) => writing(() => importModel(file)))
    .catch(reportError);
}
