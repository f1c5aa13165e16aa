import { run, works } from './run.mjs';

let listsUpdated = false;

/** Installs Debian packages where that needs no password, and tells whether it did. */
export async function aptInstall(...packages) {
  if (process.platform !== 'linux' || !works('apt-get', ['--version'])) return false;
  const isRoot = process.getuid() === 0;
  if (!isRoot && !works('sudo', ['-n', 'true'])) return false;
  const [program, ...prefix] = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  const apt = (...args) => run(program, [...prefix, '-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], { hold: true });

  console.log(`Installing ${packages.join(', ')} with apt…`);
  listsUpdated ||= await apt('update');
  return apt('install', '--yes', '--no-install-recommends', ...packages);
}

const isPresent = {
  ffmpeg: () => works('ffmpeg', ['-version']),
  'python3-h5py': () => works('/usr/bin/python3', ['-c', 'import h5py']),
  'firefox-esr': () => works('firefox-esr', ['--version']) || works('firefox', ['--version']),
  slurm: () => ['slurmctld', 'slurmd', 'munged'].every((daemon) => works(`/usr/sbin/${daemon}`, ['-V'])),
};

/** For the tools that are not one package of the same name. */
const packagesOf = { slurm: ['slurmctld', 'slurmd', 'slurm-client', 'munge'] };

/** For tools that some tests compare against. Those tests skip where the tool cannot be had. */
export async function installOptionalTools(names) {
  for (const name of names) {
    if (isPresent[name]() || (await aptInstall(...(packagesOf[name] ?? [name])))) continue;
    console.log(`${name} is not installed, so the tests that need it will be skipped.`);
  }
}
