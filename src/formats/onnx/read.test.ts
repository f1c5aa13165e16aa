import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema } from 'onnx-buf';
import { expect, test } from 'vitest';
import { everyPredictor } from './predictors.fixtures.ts';
import { readOnnx } from './read.ts';
import { writeOnnx } from './write.ts';

const { heads, source } = await everyPredictor();
const model = { columns: source.columns, heads, metadata: new Map([['__proto__', '<b>é</b>']]) };
const bytes = writeOnnx(model);
const text = (content) => new TextEncoder().encode(content);

function edited(edit) {
  const proto = fromBinary(ModelProtoSchema, bytes.slice());
  edit(proto);
  return toBinary(ModelProtoSchema, proto);
}

test('gives back what was written, covers included', () => {
  expect(readOnnx(bytes, 'a.onnx')).toEqual(model);
  expect(readOnnx(Buffer.concat([text('x'), bytes]).subarray(1), 'a.onnx')).toEqual(model);
});

const looping = { ...heads[0], left: heads[0].left.map((left, node) => (node === 1 ? 0 : left)) };

test.each([
  ['an empty file', 'a.onnx', new Uint8Array(0), /^a.onnx: the file is empty/],
  ['a pickle', 'a.onnx', Uint8Array.of(0x80, 4, 0x95), /never loads one.*training export/],
  ['a compressed pickle', 'a.pickle', Uint8Array.of(0x78, 0x5e, 1), /never loads one/],
  ['text', 'a.onnx', text('frame,x,y\n'), /not an ONNX model/],
  ['a foreign model', 'a.onnx', edited((proto) => (proto.producerName = 'pytorch')), /not a Boutline behavior/],
  ['half a file', 'a.onnx', bytes.subarray(0, bytes.length / 2), /damaged/],
  ['a flipped bit', 'a.onnx', edited(({ graph }) => (graph.initializer[4].rawData[0] ^= 1)), /damaged/],
  ['a tree with a loop', 'a.onnx', writeOnnx({ ...model, heads: [looping] }), /damaged/],
  ['a newer format', 'a.onnx', edited(({ graph }) => (graph.docString = '{"formatVersion":2}')), /newer version/],
])('refuses %s', (_, name, content, message) => {
  expect(() => readOnnx(content, name)).toThrow(message);
});
