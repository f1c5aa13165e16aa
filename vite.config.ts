import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { hdf5Wasm } from './scripts/support/hdf5-wasm.mjs';
import { licenseFiles } from './scripts/support/licenses.mjs';
import { dist, root } from './scripts/support/paths.mjs';
import { installableSite } from './scripts/support/site.mjs';
import { CONTENT_POLICY } from './src/core/content-policy.ts';

const rolldownOptions = {
  checks: { bundlerTimings: false },
  // zod tries `eval` when it builds a schema, which the page's policy refuses and reports. This is `z.config`, ahead
  // of whichever script runs first, in the page or a worker.
  output: { banner: 'globalThis.__zod_globalConfig ??= { jitless: true };' },
};

export default defineConfig({
  base: './',
  // One page and no routes, so a missing file is a 404 here as on any static host.
  appType: 'mpa',
  plugins: [react(), licenseFiles(), hdf5Wasm(), installableSite(CONTENT_POLICY)],
  resolve: { alias: { '@stdlib/assert-has-generator-support': join(root, 'scripts/support/has-generators.cjs') } },
  worker: { format: 'es', plugins: () => [hdf5Wasm()], rolldownOptions },
  build: {
    outDir: join(dist, 'app'),
    emptyOutDir: true,
    target: 'es2023',
    license: { fileName: 'licenses/page.md' },
    reportCompressedSize: false,
    rolldownOptions,
    chunkSizeWarningLimit: 1000,
  },
  optimizeDeps: {
    // A dependency that the dev server first meets in a running worker would reload the page.
    entries: ['index.html', 'workers/*.ts', '!workers/*.{node,test,fixtures}.ts', '!workers/offline.ts'],
    // These find their WebAssembly beside their own script.
    exclude: ['onnxruntime-web', '@ffmpeg/core'],
  },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1', port: 8416 },
});
