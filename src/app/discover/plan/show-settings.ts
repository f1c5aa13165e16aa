import { createElement } from 'react';
import { pause } from '../../player/transport.ts';
import { showDialog } from '../../state/dialogs.ts';
import { runShown } from '../../tasks/run-task.ts';
import { reportError } from '../../ui/toasts.ts';

export function showSettings(): void {
  pause();
  Promise.all([import('./SettingsDialog.tsx'), runShown('Reading the settings', 'mapPlan', undefined)]).then(
    ([{ SettingsDialog }, plan]) => showDialog(createElement(SettingsDialog, { saved: plan.text })),
    reportError,
  );
}
