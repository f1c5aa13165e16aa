import { openBrowserFolder } from '../../storage/browser-folder.ts';
import type { LabelSet } from '../session/label-sets.ts';
import { openLabelSet } from '../session/opening.ts';
import { closeDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { WhoDialog } from './WhoDialog.tsx';

export default function SwitchDialog() {
  const { source, annotator } = currentSession();
  const current = annotator?.name ?? null;
  // The dialog stays until the other set is open, so that no key lands in this one meanwhile.
  const choose = (set: LabelSet) => (set === current ? closeDialog() : void openLabelSet(source, set));
  return (
    <WhoDialog folder={openBrowserFolder(source.ref)} current={current} isBlind={annotator?.blind} onChoose={choose} />
  );
}
