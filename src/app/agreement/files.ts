import { LABEL_EXTENSIONS } from '../../formats/labels/formats.ts';
import { chooseFiles, isAccepted } from '../ui/choose-files.ts';
import { reportError, warn } from '../ui/toasts.ts';
import { useFirstDrop } from '../ui/use-first-drop.ts';
import { useChoices } from './choices.ts';

const mayHoldLabels = (file: File) => isAccepted(LABEL_EXTENSIONS, file);

/** Adds to the files so far, since each rater's often come from another place. */
function addFiles(files: readonly File[]): void {
  const added = files.map((file) => ({
    file,
    path: file.webkitRelativePath || file.name,
    isOptional: Boolean(file.webkitRelativePath),
  }));
  const earlier = useChoices.getState().chosen?.files ?? [];
  const kept = earlier.filter(({ path }) => added.every((one) => one.path !== path));
  if (kept.length < earlier.length)
    warn("Files of the same name were replaced. If they are another annotator's, add each annotator's folder instead.");
  useChoices.setState({ chosen: { files: [...kept, ...added], stamp: Date.now() } });
}

export const chooseLabelFiles = (): void => void chooseFiles(LABEL_EXTENSIONS, true).then(addFiles, reportError);

export function chooseLabelFolder(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
  input.onchange = () => {
    const files = [...(input.files ?? [])].filter((file) => mayHoldLabels(file) && !/^[.~]/.test(file.name));
    if (files.length > 0) addFiles(files);
    else warn('That folder holds no label files.');
  };
  input.click();
}

export const closeFiles = (): void => useChoices.setState({ chosen: undefined, fps: undefined });

const LABEL_DROP = {
  choose: (files: File[]) => (files.some(mayHoldLabels) ? files : []),
  take: addFiles,
  hidesInvitation: () => true,
};

export const useLabelDrop = (): void => useFirstDrop(LABEL_DROP);
