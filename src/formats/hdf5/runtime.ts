import type * as H5wasm from 'h5wasm';
import type { ByteSource } from '../../core/bytes.ts';

export interface Runtime {
  library: typeof H5wasm;
  module: Awaited<typeof H5wasm.ready>;
}

let loading: Promise<Runtime> | undefined;

/** The library is 4 MB, so it loads on first use. Its browser build also runs in Node, on an in-memory file system. */
export function loadRuntime(): Promise<Runtime> {
  loading ??= import('h5wasm').then(
    async (library) => {
      const module = await library.ready;
      module.activate_throwing_error_handler();
      return { library, module };
    },
    (error: unknown) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}

/**
 * Runs `work`, which calls the library. The library reports an error by throwing from inside WebAssembly, which loses
 * some of its stack and leaves files open; after a few thousand errors nothing could be read. This undoes both.
 */
export function guarded<T>({ module }: Runtime, path: string, work: () => T): T {
  let outcome!: { value: T } | { error: unknown };
  const callback = () => {
    try {
      outcome = { value: work() };
    } catch (error) {
      outcome = { error };
    }
  };
  // ccall is the only way to restore the stack, which it does after a call with an array among its arguments.
  Object.assign(module, { _guarded: callback }).ccall('guarded', null, ['array'], [[0]]);
  Object.assign(module, { _guarded: undefined });
  if ('value' in outcome) return outcome.value;
  const { streams } = module.FS as unknown as { streams: (Parameters<typeof module.FS.close>[0] & { path: string })[] };
  for (const stream of streams) {
    if (stream && (stream.path === path || stream.path.startsWith('/tmp/tmpfile'))) module.FS.close(stream);
  }
  throw outcome.error;
}

let scratchFiles = 0;

/** A new path in the library's own file system. The user's file names never reach it. */
export const scratchPath = (): string => `/tmp/${scratchFiles++}.h5`;

const BLOCK_BYTES = 256 * 1024;
const BLOCKS_KEPT = 16;

/** HDF5 makes many small reads, and each costs a round trip in a browser: serve them from a few large blocks. */
function blockReader(source: ByteSource): (target: Uint8Array, position: number) => void {
  const blocks = new Map<number, Uint8Array>();
  function blockAt(index: number): Uint8Array {
    const block = blocks.get(index) ?? source.readSync(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES);
    blocks.delete(index);
    blocks.set(index, block);
    if (blocks.size > BLOCKS_KEPT) blocks.delete(blocks.keys().next().value!);
    return block;
  }
  return (target, position) => {
    for (let done = 0; done < target.length;) {
      const at = position + done;
      const wanted = target.length - done;
      const skip = at % BLOCK_BYTES;
      const piece =
        wanted >= BLOCK_BYTES
          ? source.readSync(at, at + wanted)
          : blockAt((at - skip) / BLOCK_BYTES).subarray(skip, skip + wanted);
      if (piece.length === 0) throw new Error('The file became shorter while it was being read.');
      target.set(piece, done);
      done += piece.length;
    }
  };
}

/** The parts of Emscripten's in-memory file that `mountSource` replaces. */
interface MemoryFile {
  usedBytes: number;
  stream_ops: { read(stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number };
}

/** Shows `source` to the library as a file, without copying it. Unlink the returned path afterwards. */
export function mountSource({ module }: Runtime, source: ByteSource, onFailure: (error: unknown) => void): string {
  const path = scratchPath();
  module.FS.writeFile(path, new Uint8Array(0));
  const file = module.FS.lookupPath(path, {}).node as unknown as MemoryFile;
  const readInto = blockReader(source);
  file.usedBytes = source.size;
  file.stream_ops = {
    ...file.stream_ops,
    read(_stream, heap, offset, length, position) {
      const count = Math.max(0, Math.min(length, source.size - position));
      try {
        readInto(new Uint8Array(heap.buffer, heap.byteOffset + offset, count), position);
        return count;
      } catch (error) {
        // Throwing from here would abandon the library in the middle of a call.
        onFailure(error);
        return 0;
      }
    },
  };
  return path;
}
