import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { base64Decode, base64Encode } from '@bufbuild/protobuf/wire';
import {
  type GraphProto,
  type ModelProto,
  ModelProtoSchema,
  StringStringEntryProtoSchema,
  TensorProto_DataLocation as DataLocation,
  TensorProto_DataType as DataType,
  type ValueInfoProto,
} from 'onnx-buf';
import { fileError } from '../../core/errors.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { FORMAT_VERSION } from '../boutline/versioned.ts';
import { INPUT, PRODUCER } from './graph.ts';
import { parseCard, type StatedCard } from './heatmap-card.ts';

const CARD_KEY = 'boutline.card';
const FINDER_KEY = 'boutline.finder';

export const DAMAGED = 'the network is damaged or incomplete. Copy it again, or export it again.';
const EXPORT = 'Export it to ONNX first, as docs/pose-networks.md shows.';

/** A size that the network leaves free is undefined. */
export interface InputShape {
  batch?: number;
  height?: number;
  width?: number;
}

export interface NetworkFile {
  input: InputShape;
  card: StatedCard;
  /** The finder's own ONNX file. */
  finder?: Uint8Array;
}

/** A copy of an ONNX file that carries its card, and its finder's ONNX file if the card declares one. */
export function withCard(onnx: Uint8Array, card: StatedCard | NetworkCard, finder?: Uint8Array): Uint8Array {
  const model = fromBinary(ModelProtoSchema, onnx);
  const added = [{ key: CARD_KEY, value: JSON.stringify({ formatVersion: FORMAT_VERSION, ...card }) }];
  if (finder) added.push({ key: FINDER_KEY, value: base64Encode(finder) });
  model.metadataProps = [
    ...model.metadataProps.filter(({ key }) => key !== CARD_KEY && key !== FINDER_KEY),
    ...added.map((entry) => create(StringStringEntryProtoSchema, entry)),
  ];
  return toBinary(ModelProtoSchema, model);
}

function whyUnreadable(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 64));
  if (bytes.length === 0) return 'the file is empty. Copy it again.';
  if (head.startsWith('PK') || bytes[0] === 0x80)
    return `this looks like a PyTorch checkpoint or an archive. ${EXPORT}`;
  if (head.startsWith('version https://git-lfs'))
    return 'this only points to the network. Fetch it with “git lfs pull”.';
  return bytes[0] === 0x08 ? DAMAGED : `this is not an ONNX network. ${EXPORT}`;
}

function parse(bytes: Uint8Array, file: string): ModelProto & { graph: GraphProto } {
  try {
    const model = fromBinary(ModelProtoSchema, bytes);
    if (model.graph && model.opsetImport.length > 0) return { ...model, graph: model.graph };
  } catch (error) {
    throw fileError(file, whyUnreadable(bytes), error);
  }
  throw fileError(file, whyUnreadable(bytes));
}

function describe({ type }: ValueInfoProto) {
  const tensor = type?.value.case === 'tensorType' ? type.value.value : undefined;
  const dims = tensor?.shape?.dim.map(({ value }) =>
    value.case === 'dimValue' && value.value > 0n
      ? Number(value.value)
      : (value.case === 'dimParam' && value.value) || '?',
  );
  const kind = tensor?.elemType === DataType.FLOAT ? 'float32' : (DataType[tensor?.elemType ?? 0] ?? '').toLowerCase();
  return { kind, dims, text: `${kind} [${dims?.join(', ') ?? '…'}]` };
}

function inputOf(graph: GraphProto, file: string): InputShape {
  const weights = new Set(graph.initializer.map(({ name }) => name));
  const inputs = graph.input.filter(({ name }) => !weights.has(name)).map(describe);
  const dims = inputs[0]?.dims ?? ['?', '?', '?', '?'];
  const [batch, channels = 3, height, width] = dims.map((size) => (typeof size === 'number' ? size : undefined));
  if (inputs.length !== 1 || inputs[0].kind !== 'float32' || dims.length !== 4 || channels !== 3) {
    const found = inputs.map(({ text }) => text).join(' and ') || 'none';
    throw fileError(file, `the network does not fit. Expected one input, float32 [batch, 3, H, W]. Found ${found}.`);
  }
  return { batch, height, width };
}

/** All that can be known of a heat-map network without running it. */
export function readNetworkFile(bytes: Uint8Array, file: string): NetworkFile {
  const { graph, producerName, metadataProps } = parse(bytes, file);
  if (producerName === PRODUCER && graph.input.some(({ name, type }) => name === INPUT && type && graph.docString)) {
    throw fileError(file, 'this is a behavior classifier, which reads poses. Choose a network that reads pictures.');
  }
  const outside = graph.initializer.find(({ dataLocation }) => dataLocation === DataLocation.EXTERNAL);
  if (outside) {
    const place = outside.externalData.find(({ key }) => key === 'location')?.value ?? 'another file';
    throw fileError(
      file,
      `its weights are kept apart, in ${place}. Save it as one file: export with external_data=False, ` +
        'or run onnx.save(onnx.load("old.onnx"), "new.onnx") in Python.',
    );
  }
  const input = inputOf(graph, file);
  const [card, finder] = [CARD_KEY, FINDER_KEY].map((name) => metadataProps.find(({ key }) => key === name)?.value);
  const stated = card ? parseCard(new TextEncoder().encode(card), `${file} (its card)`, { strict: false }) : {};
  try {
    return { input, card: stated, finder: finder ? base64Decode(finder) : undefined };
  } catch (error) {
    throw fileError(file, DAMAGED, error);
  }
}
