import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import openInBrowser from 'open';
import { fileError, InputError } from '../../core/errors.ts';
import { explainSystemError, nullIfAbsent } from '../../storage/system-errors.node.ts';
import { assetPath } from '../assets.ts';
import { type Outcome, warn } from '../command.ts';
import { findOutsideLinks } from './outside-links.ts';
import { startServer } from './server.ts';

export interface OpenOptions {
  port?: number;
  browser: boolean;
  followLinks?: boolean;
}

const linksShown = 10;

/** Returns once the server is up. It then keeps the process alive until Ctrl+C. */
export async function openFolder(location: string, ports: number[], options: OpenOptions): Promise<Outcome> {
  const root = await realFolder(location);
  if (!existsSync(assetPath('index.html'))) {
    throw new InputError('The app is not built. Run "npm run build", then "node dist/node/boutline.js open".');
  }
  if (!options.followLinks) warnOfLinks(await findOutsideLinks(root));

  const { url, close } = await startServer({
    root,
    appDirectory: assetPath(),
    ports,
    followLinks: options.followLinks,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void close());
  if (options.browser) showInBrowser(url);
  return {
    json: { url },
    text: `Serving ${root} at\n\n  ${url}\n\nKeep this running while you work. Ctrl+C stops it.`,
  };
}

async function realFolder(location: string): Promise<string> {
  try {
    const found = await stat(location).catch(nullIfAbsent);
    if (!found) throw fileError(location, 'there is no such folder. Check the name.');
    if (!found.isDirectory()) throw fileError(location, 'this is a file. Name the folder that holds it.');
    return await realpath(location);
  } catch (error) {
    throw explainSystemError(location, error);
  }
}

function warnOfLinks(links: string[]): void {
  if (links.length === 0) return;
  warn('These links lead out of the folder and are left out. To read them, add --follow-links.');
  for (const link of links.slice(0, linksShown)) warn(`  ${link}`);
  if (links.length > linksShown) warn(`  and ${links.length - linksShown} more`);
}

function showInBrowser(url: string): void {
  const giveUp = () => warn('No browser could be started. Copy the address into one.');
  openInBrowser(url).then((child) => child.once('error', giveUp), giveUp);
}
