import { create, toBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema, TensorProto_DataType as DataType, ValueInfoProtoSchema } from 'onnx-buf';
import { asBlend, type Predictor, usedColumns } from '../../core/learn/predictor.ts';
import {
  checksumOf,
  FORMAT_VERSION,
  GraphBuilder,
  INPUT,
  type Layout,
  memberPrefix,
  OUTPUT,
  PRODUCER,
} from './graph.ts';
import { addNetwork } from './network-graph.ts';
import { addRoutedFeatures, addTrees } from './tree-graph.ts';

export interface OnnxModel {
  columns: number;
  heads: Predictor[];
  metadata: Map<string, string>;
}

function table(name: string, columns: number, docString: string) {
  const dim = [
    { value: { case: 'dimParam', value: 'rows' } as const },
    { value: { case: 'dimValue', value: BigInt(columns) } as const },
  ];
  const type = { value: { case: 'tensorType' as const, value: { elemType: DataType.FLOAT, shape: { dim } } } };
  return create(ValueInfoProtoSchema, { name, docString, type });
}

/** One graph of standard operators, from `features` [rows, columns] to `margins` [rows, heads]. */
export function writeOnnx(model: OnnxModel): Uint8Array {
  const { heads, metadata } = model;
  if (heads.length === 0 || heads.some((head) => (usedColumns(head).at(-1) ?? -1) >= model.columns)) {
    throw new RangeError('A model needs at least one head, and every column that its heads use.');
  }
  // Trees that never split use no column, but their steps must still read one.
  const columns = Math.max(1, model.columns);
  const g = new GraphBuilder();
  let routed: string | undefined;
  const margins = heads.map((predictor, head) => {
    const { members, weights } = asBlend(predictor);
    const parts = members.map((member, i) => {
      const prefix = memberPrefix(head, i);
      const margin =
        member.kind === 'trees'
          ? addTrees(g, member, (routed ??= addRoutedFeatures(g)), columns, prefix)
          : addNetwork(g, member, prefix);
      return predictor.kind === 'blend' ? g.op('Mul', [margin, g.scalar(weights[i])]) : margin;
    });
    return parts.reduce((sum, part) => g.op('Add', [sum, part]));
  });
  g.op('Concat', margins, { axis: 1 }, OUTPUT);

  const { graph } = g;
  graph.input = [table(INPUT, columns, 'Missing is 2^100 or more in size. On a CPU, NaN is missing too.')];
  graph.output = [table(OUTPUT, heads.length, 'Log-odds, before calibration and smoothing.')];
  const layout: Layout = {
    formatVersion: FORMAT_VERSION,
    checksum: checksumOf(graph),
    columns: model.columns,
    heads: heads.map((head) =>
      asBlend(head).members.map((member, i) => ({
        kind: member.kind === 'trees' ? member.output : 'network',
        weight: head.kind === 'blend' ? head.weights[i] : undefined,
      })),
    ),
  };
  graph.docString = JSON.stringify(layout);
  const proto = create(ModelProtoSchema, {
    irVersion: 8n,
    producerName: PRODUCER,
    opsetImport: [{ domain: '', version: 17n }],
    graph,
    metadataProps: Array.from(metadata, ([key, value]) => ({ key, value })),
  });
  return toBinary(ModelProtoSchema, proto);
}
