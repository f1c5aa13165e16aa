import { InferenceSession, Tensor } from 'onnxruntime-web';
import { afterEach, expect, test, vi } from 'vitest';
import { margins } from '../../core/learn/predictor.ts';
import { sourceOf } from '../../core/learn/trees/table.fixtures.ts';
import { everyPredictor } from './predictors.fixtures.ts';
import { openRunner } from './runner.ts';
import { writeOnnx } from './write.ts';

const { heads, source, values } = await everyPredictor();
const bytes = writeOnnx({ columns: source.columns, heads, metadata: new Map() });
const expected = heads.map((head) => margins(head, source));

function expectClose(actual, wanted) {
  expect(actual.map(({ length }) => length)).toEqual(wanted.map(({ length }) => length));
  actual.forEach((head, i) => {
    expect(Math.max(...head.map((margin, row) => Math.abs(margin - wanted[i][row])))).toBeLessThan(1e-4);
  });
}

afterEach(() => vi.unstubAllGlobals());

test('onnxruntime agrees with our evaluator on every learner, also when runs overlap', async () => {
  const runner = await openRunner(bytes, 'wasm');
  const part = (rows) => sourceOf(values.map((column) => column.subarray(0, rows)));
  const [all, one, none] = await Promise.all([source, part(1), part(0)].map(runner.run));
  expectClose(all, expected);
  expectClose(
    one,
    expected.map((head) => head.subarray(0, 1)),
  );
  expectClose(
    none,
    expected.map(() => []),
  );
  await runner.dispose();
});

test('a wide model runs in several batches', async () => {
  const runner = await openRunner(writeOnnx({ columns: 9000, heads, metadata: new Map() }), 'wasm');
  expectClose(await runner.run({ ...source, columns: 9000 }), expected);
  await runner.dispose();
});

test('a model that uses no column still runs', async () => {
  const runner = await openRunner(writeOnnx({ columns: 0, heads: [heads[3]], metadata: new Map() }), 'wasm');
  expectClose(await runner.run({ ...source, columns: 0 }), [expected[3]]);
  await runner.dispose();
});

test('the file takes plain NaN on a CPU runtime', async () => {
  const session = await InferenceSession.create(bytes);
  const { rows, columns } = source;
  const features = new Float32Array(rows * columns).map((_, i) => values[i % columns][Math.floor(i / columns)]);
  const output = await session.run({ features: new Tensor(features, [rows, columns]) });
  expect(output.margins.dims).toEqual([rows, heads.length]);
  expectClose(
    heads.map((_, head) => output.margins.data.filter((_, i) => i % heads.length === head)),
    expected,
  );
});

test('without a real GPU, auto is our evaluator', async () => {
  const runner = await openRunner(bytes, 'auto');
  expect(runner.backend).toBe('cpu');
  expect(await runner.run(source)).toEqual(expected);
  await expect(openRunner(bytes, 'webgpu')).rejects.toThrow(/WebGPU is not available/);
  vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => ({ info: { isFallbackAdapter: true } }) } });
  expect((await openRunner(bytes, 'auto')).backend).toBe('cpu');
});
