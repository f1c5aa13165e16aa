import { fromBinary } from '@bufbuild/protobuf';
import { type GraphProto, type ModelProto, ModelProtoSchema } from 'onnx-buf';
import { fileError, isInputError } from '../../core/errors.ts';
import type { Predictor } from '../../core/learn/predictor.ts';
import {
  checksumOf,
  FORMAT_VERSION,
  INPUT,
  type Layout,
  layoutSchema,
  memberPrefix,
  PRODUCER,
  TensorReader,
} from './graph.ts';
import { readNetwork } from './network-graph.ts';
import { readTrees } from './tree-graph.ts';
import type { OnnxModel } from './write.ts';

const PICKLED =
  'this is a pickled Python classifier. Opening a pickle can run any code, so Boutline never loads one. ' +
  "Train again from the project's labels, or from a JABS training export (.h5).";
const DAMAGED = 'the model is damaged or incomplete. Copy it again, or train again.';
const CHOOSE = 'Choose an .onnx file that Boutline trained.';

function isPickle(bytes: Uint8Array, fileName: string): boolean {
  if (bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5) return true;
  // Compressed and text pickles have no mark of their own. An ONNX file starts with its version field.
  return /\.(pickle|pkl|joblib)$/i.test(fileName) && bytes[0] !== 0x08;
}

function parse(bytes: Uint8Array): ModelProto | undefined {
  try {
    return fromBinary(ModelProtoSchema, bytes);
  } catch {
    return undefined;
  }
}

function readHeads(graph: GraphProto, layout: Layout): Predictor[] {
  const columns = Math.max(1, layout.columns);
  return layout.heads.map((entries, head) => {
    const members = entries.map(({ kind }, i) => {
      const tensors = new TensorReader(graph, memberPrefix(head, i));
      return kind === 'network' ? readNetwork(tensors, columns) : readTrees(tensors, kind, columns);
    });
    if (members.length === 1 && entries[0].weight === undefined) return members[0];
    return { kind: 'blend', members, weights: entries.map(({ weight }) => weight ?? 1) };
  });
}

/** Gives back what `writeOnnx` was given. */
export function readOnnx(bytes: Uint8Array, fileName: string): OnnxModel {
  if (bytes.length === 0) throw fileError(fileName, 'the file is empty. Copy it again, or train again.');
  if (isPickle(bytes, fileName)) throw fileError(fileName, PICKLED);
  const model = parse(bytes);
  if (!model?.graph || model.opsetImport.length === 0) {
    const startsAsOurs = bytes[0] === 0x08 && new TextDecoder().decode(bytes.subarray(0, 32)).includes(PRODUCER);
    throw fileError(fileName, startsAsOurs ? DAMAGED : `this is not an ONNX model. ${CHOOSE}`);
  }
  if (model.producerName !== PRODUCER || !model.graph.input.some(({ name }) => name === INPUT)) {
    throw fileError(fileName, `this ONNX model is not a Boutline behavior classifier. ${CHOOSE}`);
  }
  try {
    const { graph } = model;
    const described: unknown = JSON.parse(graph.docString);
    if (layoutSchema.pick({ formatVersion: true }).parse(described).formatVersion > FORMAT_VERSION) {
      throw fileError(fileName, 'a newer version of Boutline wrote this model. Update Boutline to use it.');
    }
    const layout = layoutSchema.parse(described);
    if (layout.checksum !== checksumOf(graph)) throw new Error('the checksum differs');
    const metadata = new Map(model.metadataProps.map(({ key, value }) => [key, value]));
    return { columns: layout.columns, heads: readHeads(graph, layout), metadata };
  } catch (error) {
    throw isInputError(error) ? error : fileError(fileName, DAMAGED, error);
  }
}
