import { runCli } from '../e2e/support/server.ts';

const REPORTER = `process.on('exit', () => process.stderr.write('usage ' + JSON.stringify(process.resourceUsage()) + '\\n'))`;

/** Runs the built `boutline`, with its start-up and all its threads counted. */
export async function measureCli(args: string[]) {
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORTER).replaceAll("'", '%27')}` };
  const began = performance.now();
  const { code, stdout, stderr } = await runCli([...args, '--json'], { env });
  const seconds = (performance.now() - began) / 1000;
  if (code !== 0) throw new Error(stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse([...stderr.matchAll(/^usage (.*)$/gm)].at(-1)?.[1] ?? '');
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { json: JSON.parse(stdout), seconds, cpuSeconds, megabytes: usage.maxRSS / 1024 };
}
