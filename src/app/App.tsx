import { Suspense } from 'react';
import { useOpening } from './session/opening.ts';
import { useProject } from './state/project.ts';
import { ErrorBoundary } from './ui/ErrorBoundary.tsx';
import { Toasts } from './ui/Toasts.tsx';
import { DropZone } from './welcome/DropZone.tsx';
import { Welcome } from './welcome/Welcome.tsx';

export function App() {
  const key = useProject((state) => state.session?.key);
  const { resuming, Workspace } = useOpening();
  return (
    <>
      <ErrorBoundary>
        <Suspense>{key && Workspace ? <Workspace key={key} /> : !resuming && <Welcome />}</Suspense>
      </ErrorBoundary>
      <DropZone />
      <Toasts />
    </>
  );
}
