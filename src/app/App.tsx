import { Suspense } from 'react';
import { useOpening } from './session/opening.ts';
import { useDialog } from './state/dialogs.ts';
import { useProject } from './state/project.ts';
import { ErrorBoundary } from './ui/ErrorBoundary.tsx';
import { Toasts } from './ui/Toasts.tsx';
import { DropZone } from './welcome/DropZone.tsx';
import { Welcome } from './welcome/Welcome.tsx';

export function App() {
  const key = useProject((state) => state.session?.key);
  const { resuming, Workspace } = useOpening();
  // Opening a team's folder asks a question before there is a workspace to show it.
  const question = useDialog((state) => !key && state.dialog);
  return (
    <>
      <ErrorBoundary>
        <Suspense>{key && Workspace ? <Workspace key={key} /> : !resuming && <Welcome />}</Suspense>
      </ErrorBoundary>
      {question}
      <DropZone />
      <Toasts />
    </>
  );
}
