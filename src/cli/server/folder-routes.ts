import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError, messageOf } from '../../core/errors.ts';
import { withSource } from '../../project/files.ts';
import { ChangedOnDiskError, type Folder, isChangedOnDisk } from '../../storage/folder.ts';
import { contentTag, type ServedFile, type ServedFolderInfo } from '../../storage/http-protocol.ts';
import { storageError } from '../../storage/problems.ts';
import { sampleSize } from '../../storage/ranges.ts';

const largestWrite = 2 ** 30;
const chunkSize = 2 ** 20;

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  query: URLSearchParams;
}

/** By method and name. */
export const routesOf = (folder: Folder, info: ServedFolderInfo) =>
  new Map<string, (exchange: Exchange) => Promise<void>>([
    ['GET about', json(async () => info)],
    ['GET list', json((path) => folder.list(path))],
    ['GET stat', json((path) => folder.stat(path))],
    ['GET open', json((path) => withSource(folder, path, describe))],
    ['GET writable', json(async (path) => (await folder.checkWritable?.(path)) ?? null)],
    ['GET file', (exchange) => sendFile(folder, exchange)],
    ['PUT file', (exchange) => receiveFile(folder, exchange)],
    ['DELETE file', json((path) => folder.remove(path).then(() => null))],
  ]);

/** The server's side of storage/http-protocol.ts, for requests that have passed the guards. */
export function folderRoutes(folder: Folder, info: ServedFolderInfo) {
  const routes = routesOf(folder, info);
  return async (request: IncomingMessage, response: ServerResponse, route: string, query: URLSearchParams) => {
    const handle = routes.get(`${request.method} ${route}`);
    try {
      if (handle) await handle({ request, response, path: query.get('path') ?? '', query });
      else sendText(response, 404, 'Not found.');
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendText(response, isChangedOnDisk(error) ? 412 : 422, messageOf(error));
    }
  };
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

function json(answer: (path: string) => Promise<unknown>) {
  return async ({ response, path }: Exchange) => {
    const text = JSON.stringify(await answer(path));
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(text);
  };
}

async function describe(source: ByteSource): Promise<ServedFile> {
  const { size } = source;
  const [head, tail] = await Promise.all([source.read(0, sampleSize), source.read(size - sampleSize, size)]);
  return { size, version: `${size}-${createHash('sha256').update(head).update(tail).digest('base64url')}` };
}

async function sendFile(folder: Folder, { request, response, path, query }: Exchange): Promise<void> {
  if (!(await folder.stat(path))) return void response.writeHead(204).end();
  await withSource(folder, path, async (source) => {
    const version = query.get('version');
    if (version && version !== (await describe(source)).version) throw storageError(path, 'changed');
    const range = parseRange(request.headers.range, source.size);
    const [start, end] = range ?? [0, source.size];
    if (range && start >= end) return void response.writeHead(416, { 'Content-Range': `bytes */${source.size}` }).end();
    response.writeHead(range ? 206 : 200, {
      // Whatever its name, a file of the folder is never something for the browser to show or run.
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': 'attachment',
      'Content-Length': end - start,
      'Accept-Ranges': 'bytes',
      ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${source.size}` }),
    });
    await pipeline(async function* () {
      for (let at = start; at < end; at += chunkSize) yield await source.read(at, Math.min(at + chunkSize, end));
    }, response);
  });
}

/** One range, half-open. Null for none, several or a malformed one, which HTTP lets us answer with the whole file. */
function parseRange(header: string | undefined, size: number): [start: number, end: number] | null {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first) return [Number(first), last ? Math.min(Number(last) + 1, size) : size];
  return last ? [Math.max(size - Number(last), 0), size] : null;
}

async function receiveFile(folder: Folder, { request, response, path }: Exchange): Promise<void> {
  if (!(Number(request.headers['content-length']) <= largestWrite)) {
    throw fileError(path, '"boutline open" writes files of up to 1 GB. Use the command line for a larger one.');
  }
  // Rejects if the upload is cut off, so part of a file is never written.
  const bytes = await buffer(request);
  const { 'if-match': tag, 'if-none-match': noTag } = request.headers;
  let expected: Uint8Array | null | undefined = noTag === '*' ? null : undefined;
  if (tag !== undefined) {
    // The folder compares these bytes again when the write has its turn, so two requests cannot both win.
    expected = await folder.read(path);
    if (!expected || (await contentTag(expected)) !== tag) throw new ChangedOnDiskError(path);
  }
  await folder.write(path, bytes, { expected });
  response.writeHead(204).end();
}
