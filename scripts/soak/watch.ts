// Everything that counts as an error while the soak runs.
import type { BrowserContext } from '@playwright/test';

/** Error toasts, failed saves, parts that stopped working, and tasks that failed. */
const ERRORS = '.toast.error, .banner.danger, .empty[role=alert], [role=alert].problem, [role=alert] > .problem';

declare global {
  function soakSaw(text: string): void;
}

/** Calls back for each error of any page or worker, however briefly it is on screen. */
export async function watchForErrors(context: BrowserContext, report: (problem: string) => void): Promise<void> {
  context.on('weberror', (event) => report(`Uncaught: ${event.error().stack ?? event.error().message}`));
  context.on('console', (message) => {
    if (message.type() === 'error') report(`In the console: ${message.text()} (${message.location().url})`);
  });
  for (const page of context.pages()) page.on('crash', () => report('The page crashed.'));
  await context.exposeFunction('soakSaw', (text: string) => report(`On screen: ${text}`));
  await context.addInitScript((selector) => {
    const seen = new WeakSet<Element>();
    new MutationObserver(() => {
      for (const element of document.querySelectorAll(selector)) {
        if (!seen.has(element)) soakSaw(element.textContent ?? '');
        seen.add(element);
      }
    }).observe(document, { childList: true, subtree: true });
  }, ERRORS);
}
