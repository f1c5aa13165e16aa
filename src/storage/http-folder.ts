import type { ByteSource } from '../core/bytes.ts';
import { InputError } from '../core/errors.ts';
import { ChangedOnDiskError, type FileStat, type Folder, type FolderEntry } from './folder.ts';
import { contentTag, type ServedFile, type ServedFolderInfo } from './http-protocol.ts';
import { splitPath } from './paths.ts';
import { storageError } from './problems.ts';
import { clampRange, withReadAhead } from './ranges.ts';

interface Server {
  name: string;
  /** Ends with the folder's route. */
  url: string;
  token: string;
}

interface FolderRequest {
  route: 'about' | 'list' | 'stat' | 'open' | 'writable' | 'file';
  path: string;
  version?: string;
  method?: 'PUT' | 'DELETE';
  headers?: Record<string, string>;
  body?: Uint8Array;
}

const noContent = 204;
const decoder = new TextDecoder();

/** The folder that `boutline open` serves. */
export function httpFolder(server: Server): Folder {
  return {
    name: server.name,
    list: (path) => askJson<FolderEntry[]>(server, { route: 'list', path }),
    stat: (path) => askJson<FileStat | null>(server, { route: 'stat', path }),
    read: (path) => ask(server, { route: 'file', path }),
    open: async (path) => httpSource(server, path, await askJson<ServedFile>(server, { route: 'open', path })),
    async write(path, body, { expected } = {}) {
      const headers: Record<string, string> = {};
      if (expected === null) headers['If-None-Match'] = '*';
      else if (expected) headers['If-Match'] = await contentTag(expected);
      await ask(server, { route: 'file', path, method: 'PUT', headers, body });
    },
    async checkWritable(path) {
      await ask(server, { route: 'writable', path });
    },
    async remove(path) {
      await ask(server, { route: 'file', path, method: 'DELETE' });
    },
  };
}

export function askAboutFolder(server: Server): Promise<ServedFolderInfo> {
  return askJson(server, { route: 'about', path: '' });
}

function httpSource(server: Server, path: string, { size, version }: ServedFile): ByteSource {
  const range = (start: number, end: number): FolderRequest => {
    return { route: 'file', path, version, headers: { Range: `bytes=${start}-${end - 1}` } };
  };
  const present = (bytes: Uint8Array | null) => {
    if (!bytes) throw storageError(path, 'missing');
    return bytes;
  };
  return {
    name: path,
    size,
    async read(from, to) {
      const [start, end] = clampRange(from, to, size);
      return start === end ? new Uint8Array() : present(await ask(server, range(start, end)));
    },
    readSync: withReadAhead(size, (start, end) => present(askSync(server, range(start, end)))),
    close() {},
  };
}

async function askJson<T>(server: Server, request: FolderRequest): Promise<T> {
  return JSON.parse(decoder.decode((await ask(server, request))!)) as T;
}

async function ask(server: Server, request: FolderRequest): Promise<Uint8Array | null> {
  const { url, headers } = address(server, request);
  const body = request.body as Uint8Array<ArrayBuffer> | undefined;
  let response: Response;
  let answer: ArrayBuffer;
  try {
    response = await fetch(url, { method: request.method, headers, body, cache: 'no-store' });
    answer = await response.arrayBuffer();
  } catch (error) {
    throw storageError(request.path || server.name, 'serverStopped', error);
  }
  return interpret(server, request, response.status, answer);
}

function askSync(server: Server, request: FolderRequest): Uint8Array | null {
  const { url, headers } = address(server, request);
  const xhr = new XMLHttpRequest();
  xhr.open('GET', url, false);
  xhr.responseType = 'arraybuffer';
  for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
  try {
    xhr.send();
  } catch (error) {
    throw storageError(request.path, 'serverStopped', error);
  }
  return interpret(server, request, xhr.status, xhr.response as ArrayBuffer);
}

function address(server: Server, { route, path, version, headers }: FolderRequest) {
  splitPath(path);
  const query = new URLSearchParams(version ? { path, version } : { path });
  return { url: `${server.url}${route}?${query}`, headers: { ...headers, Authorization: `Bearer ${server.token}` } };
}

function interpret(server: Server, { path }: FolderRequest, status: number, body: ArrayBuffer): Uint8Array | null {
  if (status === noContent) return null;
  if (status === 200 || status === 206) return new Uint8Array(body);
  if (status === 401) throw storageError(path || server.name, 'staleToken');
  if (status === 412) throw new ChangedOnDiskError(path);
  if (status === 422) throw new InputError(decoder.decode(body));
  // Not one of our answers: something else has taken the port.
  throw storageError(path || server.name, 'serverStopped');
}
