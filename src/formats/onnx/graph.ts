import { create } from '@bufbuild/protobuf';
import {
  AttributeProto_AttributeType as AttributeType,
  type GraphProto,
  GraphProtoSchema,
  NodeProtoSchema,
  TensorProto_DataType as DataType,
  TensorProtoSchema,
} from 'onnx-buf';
import { z } from 'zod';
import { VALUE_LIMIT } from '../../core/learn/learner.ts';

export const INPUT = 'features';
export const OUTPUT = 'margins';
export const PRODUCER = 'Boutline';
export const FORMAT_VERSION = 1;

/** The graph's doc string: what a reader needs, besides the tensors, to get the predictors back. */
export const layoutSchema = z.object({
  formatVersion: z.int().min(1),
  checksum: z.int(),
  columns: z.int().min(0),
  heads: z
    .array(z.array(z.object({ kind: z.enum(['margin', 'vote', 'network']), weight: z.number().optional() })).min(1))
    .min(1),
});
export type Layout = z.infer<typeof layoutSchema>;

/** What the names of one member's tensors start with. */
export function memberPrefix(head: number, member: number): string {
  return `head${head}.member${member}.`;
}

/** FNV-1a over the tensors and the steps, so that a damaged file is refused instead of predicting nonsense. */
export function checksumOf({ initializer, node }: GraphProto): number {
  const steps = node.map(({ opType, input, output }) => [opType, ...input, ...output].join()).join();
  let hash = 0x811c9dc5;
  for (const bytes of [...initializer.map(({ rawData }) => rawData), new TextEncoder().encode(steps)]) {
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  }
  return hash >>> 0;
}

/** Each method adds to the graph and returns the name of its result. */
export class GraphBuilder {
  readonly graph = create(GraphProtoSchema, { name: 'classifier' });

  tensor(values: Float32Array | Int32Array | BigInt64Array, shape = [values.length], name?: string): string {
    const integerType = values instanceof Int32Array ? DataType.INT32 : DataType.INT64;
    const tensor = create(TensorProtoSchema, {
      name: name ?? `constant${this.graph.initializer.length}`,
      dims: shape.map(BigInt),
      dataType: values instanceof Float32Array ? DataType.FLOAT : integerType,
      rawData: new Uint8Array(values.buffer as ArrayBuffer, values.byteOffset, values.byteLength),
    });
    this.graph.initializer.push(tensor);
    return tensor.name;
  }

  scalar(value: number, name?: string): string {
    return this.tensor(Float32Array.of(value), [], name);
  }

  op(opType: string, input: string[], attributes: Record<string, number | number[]> = {}, output?: string): string {
    const name = output ?? `${opType}${this.graph.node.length}`;
    const attribute = Object.entries(attributes).map(([key, value]) =>
      Array.isArray(value)
        ? { name: key, type: AttributeType.INTS, ints: value.map(BigInt) }
        : { name: key, type: AttributeType.INT, i: BigInt(value) },
    );
    this.graph.node.push(create(NodeProtoSchema, { name, opType, input, output: [name], attribute }));
    return name;
  }

  reshape(value: string, shape: number[]): string {
    return this.op('Reshape', [value, this.tensor(BigInt64Array.from(shape, BigInt))]);
  }

  /** False for NaN too, wherever comparisons follow IEEE 754. */
  isPresent(value: string): string {
    return this.op('Less', [this.op('Abs', [value]), this.scalar(VALUE_LIMIT)]);
  }

  /** [rows, count] to [rows, 1]. */
  sumRows(value: string, count: number, factor = 1): string {
    return this.op('MatMul', [value, this.tensor(new Float32Array(count).fill(factor), [count, 1])]);
  }

  clippedLogit(probability: string, clip: number): string {
    const held = this.op('Clip', [probability, this.scalar(clip), this.scalar(1 - clip)]);
    return this.op('Log', [this.op('Div', [held, this.op('Sub', [this.scalar(1), held])])]);
  }
}

/** One member's tensors, as stored. Throws if one is absent or of another size. */
export class TensorReader {
  private readonly graph: GraphProto;
  private readonly prefix: string;

  constructor(graph: GraphProto, prefix: string) {
    this.graph = graph;
    this.prefix = prefix;
  }

  has(name: string): boolean {
    return this.graph.initializer.some((tensor) => tensor.name === this.prefix + name);
  }

  shape(name: string): number[] {
    return this.find(name).dims.map(Number);
  }

  floats(name: string, length?: number): Float32Array {
    return new Float32Array(this.bytes(name, length));
  }

  integers(name: string, length?: number): Int32Array {
    return new Int32Array(this.bytes(name, length));
  }

  private bytes(name: string, length = this.shape(name).reduce((a, b) => a * b, 1)): ArrayBuffer {
    const { rawData } = this.find(name);
    if (length === 0 || rawData.length !== 4 * length) throw new Error(`${this.prefix}${name} has the wrong size`);
    return new Uint8Array(rawData).buffer;
  }

  private find(name: string) {
    const tensor = this.graph.initializer.find((candidate) => candidate.name === this.prefix + name);
    if (!tensor) throw new Error(`${this.prefix}${name} is missing`);
    return tensor;
  }
}
