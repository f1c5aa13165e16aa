import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { dist, root } from './scripts/support/paths.mjs';

const suffix = '.node.ts';
const workers = readdirSync(join(root, 'workers'))
  .filter((file) => file.endsWith(suffix))
  .map((file) => [file.slice(0, -suffix.length), `workers/${file}`]);

// The CLI, the library, and the entries of their worker threads.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
  build: {
    ssr: true,
    outDir: join(dist, 'node'),
    emptyOutDir: true,
    target: 'node20',
    rolldownOptions: {
      checks: { bundlerTimings: false },
      input: { boutline: 'src/cli/main.ts', index: 'src/index.ts', ...Object.fromEntries(workers) },
      // All in one directory, so that `new URL('./x.js', import.meta.url)` means the same in every chunk.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
