import { fileError, messageOf } from '../../core/errors.ts';
import type { HeatMaps, NetworkCard, Picture } from '../../core/heatmaps/network.ts';
import { normalize, paddedSize } from '../../core/pictures/normalize.ts';
import { shrunkSize, type Size } from '../../core/pictures/reshape.ts';
import type { Found } from './heatmap-card.ts';
import type { InputShape } from './heatmap-file.ts';
import { inTurn, loadRuntime } from './runtime.ts';

export type Device = 'webgpu' | 'cpu';

export interface SessionSettings extends Pick<NetworkCard, 'mean' | 'sd' | 'padTo'> {
  file: string;
  input: InputShape;
  device: Device;
  threads?: number;
  /** The size of the pictures to come, if it is known. */
  pictureSize?: () => Promise<Size | undefined>;
}

/** One ONNX graph, from pictures to maps. */
export interface Session {
  found: Found;
  /** How many pictures it takes at once. */
  batch: number;
  /** For pictures of one size. The maps of the padding are cut off. */
  run(pictures: readonly Picture[]): Promise<HeatMaps[]>;
  close(): Promise<void>;
}

/** Not square, so that a network that swaps its axes shows it. */
const TRIAL_SIZE = { width: 128, height: 64 };
const MAX_INPUT_VALUES = 2 ** 28;

/** The GPU failed in the middle of its work. The same work may still succeed on the CPU. */
export class GpuError extends Error {
  override name = 'GpuError';
}

/** Work on a lost device may never end, or end with maps of zeros. */
function unlessLost(gpu: unknown): <T>(work: Promise<T>) => Promise<T> {
  let loss: Error | undefined;
  let interrupt: ((loss: Error) => void) | undefined;
  void (gpu as { lost?: Promise<{ message: string }> } | undefined)?.lost?.then(({ message }) => {
    loss = new Error(message || 'it was lost');
    interrupt?.(loss);
  });
  // Not a race with `lost`, which would keep every result alive.
  return (work) =>
    new Promise((resolve, reject) => {
      interrupt = reject;
      work.then(resolve, reject);
      if (loss) reject(loss);
    });
}

function reasonOf(error: unknown): string {
  const message = messageOf(error).replace(/^.*ERROR_MESSAGE: /s, '');
  return message
    .replace(/\S*\/\S+\.(cc|h):\d+ /g, '')
    .replace(/\S+::\w+\([^)]*\) /g, '')
    .trim()
    .slice(0, 300);
}

/** The newest version of the file format that onnxruntime takes. */
const KNOWN_IR_VERSION = 13;

/**
 * Python's onnx stamps a file with its own newest version, whatever the file uses. Types and operators that are really
 * newer are still refused. The version is the file's first field.
 */
function withKnownVersion(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0x08 && bytes[1] > KNOWN_IR_VERSION && bytes[1] < 0x80 ? bytes.with(1, KNOWN_IR_VERSION) : bytes;
}

function scaleOf(input: Size, [, , height, width]: readonly number[]): number | undefined {
  const scale = Math.round(input.width / width);
  const fits = (from: number, to: number) => Math.abs(from / scale - to) < 1;
  return scale >= 1 && fits(input.width, width) && fits(input.height, height) ? scale : undefined;
}

function cutMaps(
  all: Float32Array,
  [, channels, rows, columns]: readonly number[],
  item: number,
  kept: Size,
): HeatMaps {
  const [width, height] = [Math.min(kept.width, columns), Math.min(kept.height, rows)];
  const whole = all.subarray(item * channels * rows * columns, (item + 1) * channels * rows * columns);
  if (width === columns && height === rows) return { channels, width, height, values: whole };
  // In place, since a full-size output is tens of megabytes.
  for (let channel = 0, to = 0; channel < channels; channel++) {
    for (let y = 0; y < height; y++, to += width) {
      const from = (channel * rows + y) * columns;
      whole.copyWithin(to, from, from + width);
    }
  }
  return { channels, width, height, values: whole.subarray(0, channels * width * height) };
}

export async function openSession(bytes: Uint8Array, settings: SessionSettings): Promise<Session> {
  const { file, input, device, threads, padTo } = settings;
  const { InferenceSession, Tensor, env } = await loadRuntime();
  // It counts only before the first session of a process.
  if (threads) env.wasm.numThreads = threads;
  const options = { executionProviders: [device === 'cpu' ? 'wasm' : 'webgpu'], logSeverityLevel: 4 as const };
  const session = await inTurn(() => InferenceSession.create(withKnownVersion(bytes), options)).catch(
    (error: unknown) => {
      throw fileError(
        file,
        `the network cannot be loaded (${reasonOf(error)}). Export it again, with opset 17.`,
        error,
      );
    },
  );
  const close = () => inTurn(() => session.release()).catch(() => {});
  const batch = input.batch ?? 1;
  const guarded = device === 'webgpu' ? unlessLost(await env.webgpu.device) : <T>(work: Promise<T>) => work;
  let planes = new Float32Array();

  function inputSize(size: Size): Size {
    const padded = paddedSize(size, padTo);
    return { width: input.width ?? padded.width, height: input.height ?? padded.height };
  }

  const shapeOf = ({ width, height }: Size) => [batch, 3, height, width];

  /** The heat maps are the first output that has four axes. */
  function infer(size: Size, pictures: readonly Picture[]) {
    const length = 3 * size.width * size.height;
    if (batch * length > MAX_INPUT_VALUES)
      throw fileError(file, `an input of [${shapeOf(size).join(', ')}] is too large.`);
    return inTurn(async () => {
      if (planes.length !== batch * length) planes = new Float32Array(batch * length);
      pictures.forEach((picture, i) =>
        normalize(picture, settings, size, planes.subarray(i * length, (i + 1) * length)),
      );
      const feeds = { [session.inputNames[0]]: new Tensor('float32', planes, shapeOf(size)) };
      const results = await guarded(session.run(feeds, { logSeverityLevel: 4 }));
      const outputs = session.outputNames.map((name) => results[name]);
      return outputs.find(({ dims }) => dims.length === 4) ?? outputs[0];
    }).catch((error: unknown) => {
      if (device === 'webgpu') throw new GpuError(`The graphics card failed (${reasonOf(error)}).`, { cause: error });
      throw fileError(
        file,
        `the network failed on an input of [${shapeOf(size).join(', ')}] (${reasonOf(error)}). ` +
          'Export it with free height and width, or at the size of the video.',
        error,
      );
    });
  }

  async function tryAt(picture: Size): Promise<Found & { shape: string }> {
    const size = inputSize(picture);
    const { dims, type, data } = await infer(size, []);
    const isMaps = dims.length === 4 && dims[0] === batch && type === 'float32';
    if (isMaps && (data as Float32Array).some(Number.isNaN)) {
      throw fileError(file, 'the network answers with NaN, so its weights are damaged. Train or export it again.');
    }
    return {
      shape: dims.join(),
      channels: isMaps ? dims[1] : 0,
      scale: isMaps ? scaleOf(size, dims) : undefined,
      text: `an output of ${type === 'float32' ? '' : `${type} `}[${dims.join(', ')}] for an input of [${shapeOf(size).join(', ')}]`,
    };
  }

  /** An export may call its sizes free and still have those of one video traced into it. */
  async function tryOut(): Promise<Found> {
    const [small] = await Promise.allSettled([tryAt(TRIAL_SIZE)]);
    if (small.status === 'fulfilled' && small.value.scale) return small.value;
    const size = await settings.pictureSize?.();
    const real = size && (await tryAt(size));
    if (small.status === 'fulfilled') return real?.shape === small.value.shape ? real : small.value;
    if (real) return real;
    throw small.reason;
  }

  const found = await tryOut().catch(async (error: unknown) => {
    await close();
    throw error;
  });

  async function run(pictures: readonly Picture[]): Promise<HeatMaps[]> {
    const [{ width, height }] = pictures;
    const size = inputSize({ width, height });
    if (width > size.width || height > size.height) {
      throw fileError(
        file,
        `the network does not fit this video. It takes [${shapeOf(size).join(', ')}], and the frames need ` +
          `[${batch}, 3, ${height}, ${width}]. Export it with free height and width.`,
      );
    }
    const { dims, data } = await infer(size, pictures);
    if (dims[1] !== found.channels || scaleOf(size, dims) !== found.scale) {
      throw fileError(
        file,
        `the network does not fit. Expected an output of [${batch}, ${found.channels}, ` +
          `${Object.values(shrunkSize(size, found.scale!)).reverse().join(', ')}] for an input of ` +
          `[${shapeOf(size).join(', ')}]. Found [${dims.join(', ')}].`,
      );
    }
    const kept = shrunkSize({ width, height }, found.scale!);
    return pictures.map((_, item) => cutMaps(data as Float32Array, dims, item, kept));
  }

  return { found, batch, run, close };
}
