// Compiles the tree kernels into a module that any bundler can load. With --check, fails if that module is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const folder = new URL('../src/core/learn/trees/', import.meta.url);
const target = new URL('kernels.generated.ts', folder);
const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], importMemory: true, noAssert: true };
const { error, stderr, binary } = await asc.compileString(readFileSync(new URL('kernels.as', folder), 'utf8'), options);
if (error) throw new Error(stderr.toString());

const text = `// Made from kernels.as by scripts/kernels.mjs. Do not edit.
export const KERNELS_BASE64 =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8').replaceAll('\r', '') !== text) {
  throw new Error('kernels.generated.ts is stale: run node scripts/kernels.mjs');
}
