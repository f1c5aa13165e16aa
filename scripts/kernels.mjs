// Compiles each set of kernels into a module that any bundler can load. With --check, fails if a module is stale.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import asc from 'assemblyscript/asc';

const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], importMemory: true, noAssert: true };

const folders = readdirSync(new URL('../src/core/', import.meta.url), { recursive: true })
  .filter((file) => basename(file) === 'kernels.as')
  .map((file) => `src/core/${dirname(file).replaceAll('\\', '/')}`);

for (const path of folders) {
  const folder = new URL(`../${path}/`, import.meta.url);
  const target = new URL('kernels.generated.ts', folder);
  const { error, stderr, binary } = await asc.compileString(
    readFileSync(new URL('kernels.as', folder), 'utf8'),
    options,
  );
  if (error) throw new Error(stderr.toString());

  const text = `// Made from kernels.as by scripts/kernels.mjs. Do not edit.
export const KERNELS_BASE64 =
  '${Buffer.from(binary).toString('base64')}';
`;
  if (!process.argv.includes('--check')) writeFileSync(target, text);
  else if (readFileSync(target, 'utf8').replaceAll('\r', '') !== text) {
    throw new Error(`${path}/kernels.generated.ts is stale: run node scripts/kernels.mjs`);
  }
}
