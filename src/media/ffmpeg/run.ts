import type { Core } from '@ffmpeg/core';
import { compileFfmpeg } from '#ffmpeg-wasm';
import type { ByteSource } from '../../core/bytes.ts';
import { InputError, messageOf } from '../../core/errors.ts';

export const inputPath = '/in/video';
export const outputPath = '/dev/out';

interface Run {
  input: Pick<ByteSource, 'size' | 'readSync'>;
  args: string[];
  /** Takes what is written to `outputPath`. The bytes are ffmpeg's own memory: copy them before returning. */
  onOutput(bytes: Uint8Array): void;
  /** Takes each line of the log and of standard output. */
  onLine?(line: string): void;
}

// Each run leaks some stack and heap, so an instance is replaced long before either runs out.
const maxRuns = 32;
const maxHeapBytes = 256 << 20;
const outputDevice = [80, 0] as const;

let compiled: Promise<WebAssembly.Module> | undefined;
let idle: { core: Core; runs: number } | undefined;
let onCompiled: ((module: WebAssembly.Module) => void) | undefined;

/** Lets short-lived workers compile ffmpeg only once between them: give what an earlier one's `keep` was given. */
export function shareFfmpeg(module: WebAssembly.Module | undefined, keep: typeof onCompiled): void {
  if (module) compiled = Promise.resolve(module);
  else onCompiled = keep;
}

async function startCore(): Promise<Core> {
  const [{ default: createCore }, module] = await Promise.all([import('@ffmpeg/core'), (compiled ??= compileFfmpeg())]);
  onCompiled?.(module);
  onCompiled = undefined;
  // The core takes itself to be in a worker, and looks at self.location as it starts.
  const pretend = !('self' in globalThis);
  if (pretend) Reflect.set(globalThis, 'self', { location: { href: '' } });
  const core = await new Promise<Core>((resolve, reject) => {
    try {
      createCore({
        instantiateWasm: (imports, done) => void WebAssembly.instantiate(module, imports).then(done).catch(reject),
      }).then(resolve, reject);
    } finally {
      if (pretend) Reflect.deleteProperty(globalThis, 'self');
    }
  });
  core.FS.mkdir('/in');
  core.FS.mkdev(outputPath, core.FS.makedev(...outputDevice));
  core.FS.filesystems.WORKERFS.reader = { readAsArrayBuffer: (slice: { bytes: Uint8Array }) => slice.bytes };
  return core;
}

function cannotLoad(cause: unknown): never {
  compiled = undefined;
  const message = `The decoder for this kind of video did not load (${messageOf(cause)}). Open the video again.`;
  throw new InputError(message, { cause });
}

/** Runs ffmpeg, which is loaded on first use, on `inputPath`. It holds the thread until it is done. */
export async function runFfmpeg({ input, args, onOutput, onLine }: Run): Promise<void> {
  const taken = idle;
  idle = undefined;
  const { core, runs } = taken ?? { core: await startCore().catch(cannotLoad), runs: 0 };
  const { FS } = core;
  const slice = (start: number, end: number) => {
    const bytes = input.readSync(start, end);
    return { size: bytes.length, bytes };
  };
  FS.mount(FS.filesystems.WORKERFS, { blobs: [{ name: 'video', data: { size: input.size, slice } }] }, '/in');
  FS.registerDevice(FS.makedev(...outputDevice), {
    write(_stream, heap, offset, length) {
      onOutput(new Uint8Array(heap.buffer, offset, length));
      return length;
    },
  });
  core.setLogger(({ message }) => onLine?.(message));
  core.exec('-hide_banner', '-nostats', ...args);
  core.reset();
  FS.unmount('/in');
  if (runs + 1 < maxRuns && core.HEAPU8.length < maxHeapBytes) idle = { core, runs: runs + 1 };
}
