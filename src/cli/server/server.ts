import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { CONTENT_POLICY } from '../../core/content-policy.ts';
import { InputError } from '../../core/errors.ts';
import { folderRoute } from '../../storage/http-protocol.ts';
import { hasCode } from '../../storage/system-errors.node.ts';
import { confinedFolder } from './confined-folder.ts';
import { folderRoutes, sendText } from './folder-routes.ts';
import { hasToken, isFromOwnPage } from './guards.ts';

interface ServerOptions {
  /** The folder's real path. */
  root: string;
  appDirectory: string;
  /** The first that is free is used; 0 is any free port. */
  ports: number[];
  followLinks?: boolean;
}

const commonHeaders = new Map([
  ['Cache-Control', 'no-store'],
  // The page's address holds the token.
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Content-Security-Policy', CONTENT_POLICY],
  ['X-Frame-Options', 'DENY'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
]);

/** Serves the app to anyone on this computer, and the folder to whoever has the token in `url`. */
export async function startServer({ root, appDirectory, ports, followLinks = false }: ServerOptions) {
  const token = randomBytes(24).toString('hex');
  const folder = confinedFolder(root, followLinks);
  const serveFolder = folderRoutes(folder, { name: folder.name, key: createHash('sha256').update(root).digest('hex') });
  // In dev mode sirv looks at the disk on each request, so a rebuild or an upgrade meanwhile cannot crash it.
  const serveApp = sirv(appDirectory, { dev: true, etag: true });

  const server = createServer((request, response) => {
    for (const [name, value] of commonHeaders) response.setHeader(name, value);
    if (!isFromOwnPage(request)) return sendText(response, 403, 'Use the address that "boutline open" printed.');
    const [pathname, ...query] = (request.url ?? '').split('?');
    if (pathname.startsWith(folderRoute)) {
      if (!hasToken(request, token)) return sendText(response, 401, 'The token is missing or wrong.');
      return void serveFolder(
        request,
        response,
        pathname.slice(folderRoute.length),
        new URLSearchParams(query.join('?')),
      );
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') return sendText(response, 405, 'Method not allowed.');
    // Cached apart from the folder's files: the browser asks each time, but need not fetch 30 MB of decoder again.
    response.removeHeader('Cache-Control');
    // The app's files are loaded whole, and sirv throws on a range that ends before it starts.
    delete request.headers.range;
    serveApp(request, response, () => sendText(response, 404, 'Not found.'));
  });
  // Closing an idle connection could race with a save that is just being sent on it.
  server.keepAliveTimeout = 0;

  await listenOnLoopback(server, ports);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    /** A write that has arrived whole is still finished. */
    close: () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

async function listenOnLoopback(server: Server, ports: number[]): Promise<void> {
  for (const port of ports) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return;
    } catch (error) {
      if (!hasCode(error, 'EADDRINUSE', 'EACCES')) throw error;
    }
  }
  throw new InputError(`Port ${ports[0]} is in use or reserved. Choose another with --port.`);
}
