import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

/** "#ffmpeg-wasm" in Node; see "imports" in package.json. */
export async function compileFfmpeg(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(createRequire(import.meta.url).resolve('@ffmpeg/core/wasm')));
}
