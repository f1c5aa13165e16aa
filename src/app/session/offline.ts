import { warn } from '../ui/toasts.ts';
import { useOpening } from './opening.ts';

/** Opening a project comes first. */
const REGISTER_AFTER_MS = 3000;
/** The video decoder and the network runtime are 60 MB, which a short look at the app should not cost. */
const LARGE_FILES_AFTER_MS = 60_000;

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
  if (!connection?.saveData) setTimeout(fetchLargeFiles, LARGE_FILES_AFTER_MS);
}

/** Has the browser keep the built site, so that it works without a network. */
export function keepForOffline(): void {
  const hasOwnServer = new URLSearchParams(location.search).has('token');
  if (import.meta.env.DEV || hasOwnServer || !('serviceWorker' in navigator)) return;
  const timer = setInterval(() => {
    if (useOpening.getState().busy) return;
    clearInterval(timer);
    // Where the browser refuses, as in a private window, the app works from the network as before.
    register().catch(() => undefined);
  }, REGISTER_AFTER_MS);
}
