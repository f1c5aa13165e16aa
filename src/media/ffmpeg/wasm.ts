import url from '@ffmpeg/core/wasm?url';

/** "#ffmpeg-wasm" in a browser; see "imports" in package.json. */
export async function compileFfmpeg(): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming is faster, but only allowed when the host labels the file properly.
  return response.headers.get('Content-Type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
