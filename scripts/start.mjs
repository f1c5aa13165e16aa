// npm start [-- --port N] serves a build, which never reloads under the user. npm run dev follows edits instead.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildParts } from './support/build-parts.mjs';
import { installDependencies } from './support/dependencies.mjs';
import { root } from './support/paths.mjs';
import { fail } from './support/run.mjs';

function readOptions() {
  try {
    const { values } = parseArgs({ options: { port: { type: 'string' }, dev: { type: 'boolean' } } });
    if (values.port === undefined) return { dev: values.dev };
    if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) throw new Error('A port is from 0 to 65535.');
    return { dev: values.dev, address: { port: Number(values.port), strictPort: true } };
  } catch (error) {
    return fail(`${error.message}\nUsage: npm start [-- --port N]`, 2);
  }
}

async function serve({ dev, address }) {
  const vite = await import('vite');
  const config = { root, configFile: join(root, 'vite.config.ts') };
  if (dev) return (await vite.createServer({ ...config, server: address })).listen();
  console.log('Building the app…');
  if (!(await buildParts(['app']))) fail('The build failed.');
  return vite.preview({ ...config, preview: address });
}

const options = readOptions();
await installDependencies();
const server = await serve(options).catch((error) => fail(error.message));
console.log(`Boutline is at ${server.resolvedUrls.local[0]}\nOpen it in Chrome or Edge. Press Ctrl+C to stop.`);
