import { InputError } from '../../core/errors.ts';
import { type ColumnSource, isPresent, rowSlabs, VALUE_LIMIT } from '../../core/learn/learner.ts';
import { asBlend, marginsOfAll, usedColumns } from '../../core/learn/predictor.ts';
import { INPUT, OUTPUT } from './graph.ts';
import { readOnnx } from './read.ts';
import { gpuAdapter, inTurn, loadRuntime } from './runtime.ts';
import type { OnnxModel } from './write.ts';

/** `cpu` is our own evaluator; the others are onnxruntime's providers. */
export type Backend = 'webgpu' | 'wasm' | 'cpu';

export interface Runner {
  readonly backend: Backend;
  /** Each head's margins. Runs take turns, so `source` must stay valid until its result arrives. */
  run(source: ColumnSource): Promise<Float32Array[]>;
  dispose(): Promise<void>;
}

/** No tensor of a batch holds more values than this. */
const BATCH_VALUES = 2 ** 22;

function batchRows({ columns, heads }: OnnxModel): number {
  const widths = heads
    .flatMap((head) => asBlend(head).members)
    .flatMap((member) =>
      member.kind === 'trees'
        ? [member.roots.length]
        : [member.binStart.length + member.column.length, member.blocks[0].inputScale.length, member.head.length],
    );
  return Math.ceil(BATCH_VALUES / Math.max(2 * columns, ...widths));
}

function cpuRunner({ heads }: OnnxModel): Runner {
  return {
    backend: 'cpu',
    run: async (source) => marginsOfAll(heads, source),
    dispose: async () => {},
  };
}

async function runtimeRunner(bytes: Uint8Array, model: OnnxModel, backend: 'webgpu' | 'wasm'): Promise<Runner> {
  const { InferenceSession, Tensor } = await loadRuntime();
  const extra = backend === 'webgpu' ? { session: { disable_cpu_ep_fallback: '1' } } : {};
  const session = await inTurn(() => InferenceSession.create(bytes, { executionProviders: [backend], extra }));
  const { heads } = model;
  const columns = Math.max(1, model.columns);
  const used = Int32Array.from(new Set(heads.flatMap((head) => [...usedColumns(head)]))).sort();
  const size = batchRows(model);

  async function run(source: ColumnSource): Promise<Float32Array[]> {
    const results = heads.map(() => new Float32Array(source.rows));
    const features = new Float32Array(Math.min(size, source.rows) * columns);
    for (const slab of rowSlabs(source, used)) {
      for (let start = 0; start < slab.rows; start += size) {
        const rows = Math.min(size, slab.rows - start);
        slab.values.forEach((values, i) => {
          for (let row = 0; row < rows; row++) {
            // A GPU need not compare NaN correctly, so it never sees one.
            const value = values[start + row];
            features[row * columns + used[i]] = isPresent(value) ? value : VALUE_LIMIT;
          }
        });
        const input = new Tensor('float32', features.subarray(0, rows * columns), [rows, columns]);
        const output = (await session.run({ [INPUT]: input }))[OUTPUT].data as Float32Array;
        results.forEach((result, head) => {
          for (let row = 0; row < rows; row++) result[slab.first + start + row] = output[row * heads.length + head];
        });
      }
    }
    return results;
  }

  return { backend, run: (source) => inTurn(() => run(source)), dispose: () => inTurn(() => session.release()) };
}

/** `auto` takes WebGPU on a real graphics card that accepts the model, and otherwise our evaluator. */
export async function openRunner(
  bytes: Uint8Array,
  backend: Backend | 'auto',
  fileName = 'The model',
): Promise<Runner> {
  const model = readOnnx(bytes, fileName);
  if (backend === 'cpu') return cpuRunner(model);
  if (backend === 'auto') {
    if ((await gpuAdapter()) !== 'real') return cpuRunner(model);
    return runtimeRunner(bytes, model, 'webgpu').catch(() => cpuRunner(model));
  }
  if (backend === 'webgpu' && (await gpuAdapter()) === 'none') {
    throw new InputError('WebGPU is not available here. Run the model on the CPU, or let Boutline choose.');
  }
  return runtimeRunner(bytes, model, backend);
}
