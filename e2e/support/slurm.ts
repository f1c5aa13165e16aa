// A Slurm cluster of one node, on loopback, that lives as long as a test needs it.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';

const DAEMONS = '/usr/sbin';
const host = hostname().split('.')[0];

/** Why the cluster cannot run here, if it cannot. */
export async function slurmObstacle(): Promise<string | undefined> {
  if (process.getuid?.() !== 0) return 'starting Slurm takes root';
  if (!['slurmctld', 'slurmd', 'munged'].every((name) => existsSync(join(DAEMONS, name))))
    return 'Slurm is not installed';
  // The daemons listen on the address of the host's name.
  const found = await lookup(host, 4).catch(() => null);
  if (!found?.address.startsWith('127.')) return `the name ${host} does not stand for a loopback address`;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function startSlurm({ maxTasks }: { maxTasks: number }) {
  const home = mkdtempSync(join(tmpdir(), 'boutline-slurm-'));
  const at = (name: string) => join(home, name);
  chmodSync(home, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  const [controllerPort, nodePort] = await freePorts(2);
  const { address } = await lookup(host, 4);
  const settings = {
    ClusterName: 'boutline',
    SlurmUser: 'root',
    SlurmctldHost: `${host}(${address})`,
    SlurmctldPort: controllerPort,
    SlurmdPort: nodePort,
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    AuthInfo: `socket=${at('munge')}`,
    SlurmctldPidFile: at('controller.pid'),
    SlurmdPidFile: at('node.pid'),
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    MaxArraySize: maxTasks + 1,
    SchedulerParameters: 'sched_interval=1,batch_sched_delay=0',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    // Containers seldom offer cgroups.
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    SlurmdParameters: 'config_overrides',
    NodeName: `${host} NodeAddr=${address} CPUs=2 RealMemory=8000`,
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}`);
  // No partition is the default, so a job runs only if the site's options reach sbatch.
  writeFileSync(at('slurm.conf'), [...lines, 'PartitionName=lab Nodes=ALL State=UP', ''].join('\n'));

  const env = { SLURM_CONF: at('slurm.conf') };
  const withEnv = { env: { ...process.env, ...env } };
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { ...withEnv, encoding: 'utf8' }).trim();
  const daemons: { child: ChildProcess; ended: Promise<unknown> }[] = [];
  const start = (name: string, ...args: string[]) => {
    const child = spawn(join(DAEMONS, name), args, { ...withEnv, cwd: home, stdio: 'ignore' });
    daemons.unshift({ child, ended: once(child, 'exit') });
  };
  const killAll = () => daemons.forEach(({ child }) => child.kill());
  process.once('exit', killAll);
  const stopDaemons = async () => {
    for (const { child, ended } of daemons) {
      child.kill();
      await ended;
    }
    process.off('exit', killAll);
    rmSync(home, { recursive: true, force: true });
  };
  const drained = () => expect.poll(() => run('squeue', '--noheader'), { timeout: 600_000 }).toBe('');

  try {
    run(join(DAEMONS, 'mungekey'), '--create', `--keyfile=${at('key')}`);
    const files = { socket: 'munge', 'key-file': 'key', 'pid-file': 'munge.pid', 'seed-file': 'seed' };
    const fileOptions = Object.entries(files).map(([option, name]) => `--${option}=${at(name)}`);
    start('munged', '--foreground', '--origin=127.0.0.1', ...fileOptions);
    await expect.poll(() => existsSync(at('munge'))).toBe(true);
    start('slurmctld', '-D');
    start('slurmd', '-D');
    await expect(() => expect(run('sinfo', '--noheader', '--format=%T')).toBe('idle')).toPass({ timeout: 90_000 });
  } catch (error) {
    await stopDaemons();
    throw error;
  }
  async function stop() {
    try {
      run('scancel', '--partition=lab');
      await drained();
    } finally {
      await stopDaemons();
    }
  }
  return { env, run, drained, stop };
}
