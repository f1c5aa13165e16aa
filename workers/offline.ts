// The service worker, which keeps the app for use without a network. It never skips waiting: a new version starts only
// when every tab of the old one has closed, so nothing is reloaded, or loses a file it needs, under someone's work.
import { cacheNames, clientsClaim } from 'workbox-core';
import { precacheAndRoute } from 'workbox-precaching';
import { registerRoute } from 'workbox-routing';
import { CacheFirst } from 'workbox-strategies';

/** From the build. */
declare const SITE_FILES: { small: { url: string; revision: string }[]; large: string[] };

interface WaitingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

const large = SITE_FILES.large.map((path) => new URL(path, location.href).href);

async function fetchLarge(): Promise<void> {
  const cache = await caches.open(cacheNames.runtime);
  for (const url of large) if (!(await cache.match(url))) await cache.add(url);
}

async function dropOutdated(): Promise<void> {
  const cache = await caches.open(cacheNames.runtime);
  for (const request of await cache.keys()) if (!large.includes(request.url)) await cache.delete(request);
}

// With a token in its address the page is `boutline open`'s, and comes from that server.
precacheAndRoute(SITE_FILES.small, { ignoreURLParametersMatching: [/^(?!token$)/] });
registerRoute(({ url }) => large.includes(url.href), new CacheFirst());
clientsClaim();
addEventListener('activate', (event) => (event as WaitingEvent).waitUntil(dropOutdated()));
addEventListener('message', (event: Event) => (event as WaitingEvent).waitUntil(fetchLarge()));
