import '@fontsource-variable/inter/wght.css';
import './ui/base.css';
import './ui/controls.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { keepForOffline } from './session/offline.ts';
import { resumeProject } from './session/opening.ts';
import { queryClient } from './state/query-client.ts';
import { followAppearance } from './ui/theme.ts';

followAppearance();
void resumeProject();
keepForOffline();

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
