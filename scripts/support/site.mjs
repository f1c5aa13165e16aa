import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { build } from 'vite';
import { root } from './paths.mjs';

const LARGE_BYTES = 10e6;
const ICON_SIZES = [192, 512];

function siteFiles(directory) {
  const files = { small: [], large: [] };
  for (const entry of readdirSync(directory, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    const url = relative(directory, path).replaceAll(sep, '/');
    if (!entry.isFile() || url.startsWith('licenses/')) continue;
    const bytes = readFileSync(path);
    if (bytes.length > LARGE_BYTES) files.large.push(url);
    else files.small.push({ url, revision: createHash('sha256').update(bytes).digest('hex').slice(0, 16) });
  }
  return files;
}

async function writeIcons(directory) {
  await initWasm(readFileSync(new URL(import.meta.resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  const svg = readFileSync(join(root, 'public', 'icon.svg'), 'utf8');
  for (const value of ICON_SIZES)
    writeFileSync(
      join(directory, `icon-${value}.png`),
      new Resvg(svg, { fitTo: { mode: 'width', value } }).render().asPng(),
    );
}

function writeServiceWorker(directory) {
  return build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    define: { SITE_FILES: JSON.stringify(siteFiles(directory)), 'process.env.NODE_ENV': '"production"' },
    build: {
      outDir: directory,
      emptyOutDir: false,
      lib: { entry: 'workers/offline.ts', name: 'offline', formats: ['iife'], fileName: () => 'offline.js' },
    },
  });
}

/** Makes the built app a site that installs, works offline, and carries its content security policy. */
export function installableSite(policy) {
  return {
    name: 'installable-site',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(/<meta charset.*?>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${policy}" />`),
    async writeBundle({ dir }) {
      await writeIcons(dir);
      await writeServiceWorker(dir);
    },
  };
}
