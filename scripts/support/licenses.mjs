import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.mjs';

const read = (...path) => readFileSync(join(root, ...path), 'utf8');

/** Vite lists the licenses of what the page bundles, but not of what the workers do: the run-time dependencies. */
function runtimeLicenses() {
  return Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([path, { dev }]) => path && !dev && existsSync(join(root, path)))
    .map(([path, { version, license }]) => {
      const files = readdirSync(join(root, path)).filter((name) => /^(licen[cs]e|notice)(\.\w+|-\w+)?$/i.test(name));
      const title = `## ${path.replace(/.*node_modules\//, '')} ${version} (${license})`;
      return [title, ...files.map((name) => read(path, name))].join('\n\n');
    })
    .join('\n\n');
}

/** Puts the notices that our dependencies ask for into the built site. */
export function licenseFiles() {
  return {
    name: 'license-files',
    generateBundle() {
      const files = { 'LICENSE.txt': read('LICENSE'), 'NOTICE.md': read('NOTICE.md'), 'workers.md': runtimeLicenses() };
      for (const [name, source] of Object.entries(files))
        this.emitFile({ type: 'asset', fileName: `licenses/${name}`, source });
    },
  };
}
