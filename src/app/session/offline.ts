import { servedToken } from '../../storage/served-folder.ts';
import { usePlayback } from '../state/playback.ts';
import { useProject } from '../state/project.ts';
import { warn } from '../ui/toasts.ts';
import { useOpening } from './opening.ts';

/** Storing the app takes both cores for a moment, so it waits for a pause this long in the user's work. */
const PAUSE_SECONDS = { atWelcome: 3, inProject: 10 };
/** The video decoder and the network runtime are 60 MB, which a short look at the app should not cost. */
const LARGE_FILES_PAUSE_SECONDS = 60;

/** Waiting for a job is no pause. Every long job shows its progress. */
const isBusy = () => useOpening.getState().busy || usePlayback.getState().playing || document.querySelector('progress');

function afterPause(seconds: () => number, then: () => void): void {
  const watching = new AbortController();
  let idleSeconds = 0;
  for (const type of ['keydown', 'pointerdown', 'wheel'])
    addEventListener(type, () => (idleSeconds = 0), { capture: true, passive: true, signal: watching.signal });
  const timer = setInterval(() => {
    idleSeconds = isBusy() ? 0 : idleSeconds + 1;
    if (idleSeconds < seconds()) return;
    clearInterval(timer);
    watching.abort();
    then();
  }, 1000);
}

function tellOfUpdates(registration: ServiceWorkerRegistration): void {
  // The first version also waits for an instant, but with none before it.
  const tell = () =>
    registration.waiting &&
    registration.active &&
    warn('A new version of Boutline is ready. It starts once you have closed all of its tabs.');
  const watch = () => registration.installing?.addEventListener('statechange', tell);
  registration.addEventListener('updatefound', watch);
  watch();
  tell();
}

async function register(): Promise<void> {
  tellOfUpdates(await navigator.serviceWorker.register('offline.js'));
  const { active } = await navigator.serviceWorker.ready;
  const fetchLargeFiles = () => active?.postMessage('fetch the large files');
  addEventListener('appinstalled', fetchLargeFiles);
  const { connection } = navigator as { connection?: { saveData?: boolean } };
  if (!connection?.saveData) afterPause(() => LARGE_FILES_PAUSE_SECONDS, fetchLargeFiles);
}

/** Has the browser keep the built site, so that it works without a network. */
export function keepForOffline(): void {
  if (import.meta.env.DEV || servedToken() || !('serviceWorker' in navigator)) return;
  afterPause(
    () => PAUSE_SECONDS[useProject.getState().session ? 'inProject' : 'atWelcome'],
    // Where the browser refuses, as in a private window, the app works from the network as before.
    () => void register().catch(() => undefined),
  );
}
