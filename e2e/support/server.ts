// Serving the built app and running the built CLI, for journeys and benchmarks alike.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import sirv from 'sirv';
import { dist } from '../../scripts/support/paths.mjs';

export function built(...parts: string[]): string {
  const path = join(dist, ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run "npm run build" first.`);
  return path;
}

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

/** A plain static host on a free loopback port. `base` is a sub-path such as "/lab/boutline/". */
export async function serveApp({ directory = built('app'), base = '/', headers = {} } = {}): Promise<RunningServer> {
  const serveFile = sirv(directory, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(base)) return void response.writeHead(404).end();
    for (const [name, value] of Object.entries<string>(headers)) response.setHeader(name, value);
    request.url = request.url.slice(base.length - 1);
    serveFile(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

interface CliOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

export interface CliResult {
  /** Null if a signal ended it. */
  code: number | null;
  stdout: string;
  stderr: string;
}

function startCli(args: string[], { cwd, env }: CliOptions) {
  const child = spawn(process.execPath, [built('node', 'boutline.js'), ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const stop = () => child.kill('SIGKILL');
  process.once('exit', stop);
  const ended = once(child, 'close').then(([code]): CliResult => {
    process.off('exit', stop);
    return { code, ...output };
  });
  return { child, output, ended };
}

/** Runs the built `boutline` to its end. A failure is a result, not an exception. */
export function runCli(args: string[], options: CliOptions = {}): Promise<CliResult> {
  return startCli(args, options).ended;
}

export interface OpenedFolder {
  /** With its token. */
  url: string;
  stderr(): string;
  close(signal?: NodeJS.Signals): Promise<CliResult>;
}

/** Starts the built `boutline open` on a free port, unless `args` names one. */
export async function launchOpen(folder: string, args: string[] = []): Promise<OpenedFolder> {
  const { child, output, ended } = startCli(['open', folder, '--no-browser', '--json', '--port', '0', ...args], {});
  const firstLine = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => null)]);
  if (!firstLine) throw new Error(`"boutline open" ended early: ${output.stderr}`);
  return {
    url: JSON.parse(firstLine[0]).url,
    stderr: () => output.stderr,
    close(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}
