import { create, toBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema, TensorProto_DataType as DataType, ValueInfoProtoSchema } from 'onnx-buf';
import { type Layer, matrixOf, type Network, STEM_KERNEL, STEM_PAD, STEM_STRIDE } from '../../core/posenet/layers.ts';
import { GraphBuilder, PRODUCER } from './graph.ts';

const INPUT = 'frames';
const OUTPUT = 'maps';

function pictures(name: string, channels: number, sides: string[]) {
  const dim = ['batch', channels, ...sides].map((size) => ({
    value:
      typeof size === 'string'
        ? { case: 'dimParam' as const, value: size }
        : { case: 'dimValue' as const, value: BigInt(size) },
  }));
  const type = { value: { case: 'tensorType' as const, value: { elemType: DataType.FLOAT, shape: { dim } } } };
  return create(ValueInfoProtoSchema, { name, type });
}

/** A layer's matrix as ONNX orders a kernel: [output][input][y][x]. A gray stem takes the mean of the three colors. */
function kernelOf(layer: Layer, matrix: Float32Array): { values: Float32Array; shape: number[] } {
  const { columns } = matrixOf(layer);
  const side = { stem: STEM_KERNEL, block: 3, down: 2, up: 1, head: 1 }[layer.kind];
  const inputs = layer.kind === 'stem' ? 3 : layer.inputs;
  const values = new Float32Array(columns * inputs * side * side).map((_, i) => {
    const [x, y] = [i % side, Math.floor(i / side) % side];
    const [input, output] = [Math.floor(i / side ** 2) % layer.inputs, Math.floor(i / side ** 2 / inputs)];
    const row = layer.kind === 'block' ? (x * inputs + input) * side + y : (y * side + x) * layer.inputs + input;
    return (matrix[row * columns + output] * layer.inputs) / inputs;
  });
  return { values, shape: [columns, inputs, side, side] };
}

/** Heat maps from 0 to 1, followed by any embedding maps with their ramp along x. */
function addOutput(g: GraphBuilder, head: string, heatMaps: number, maps: number, ramp: number): void {
  if (maps === heatMaps) return void g.op('Sigmoid', [head], {}, OUTPUT);
  const index = (value: number) => g.tensor(BigInt64Array.of(BigInt(value)));
  const channels = (from: number, to: number) => g.op('Slice', [head, index(from), index(to), index(1)]);
  // Summing a constant along x gives the ramp at any size of frame.
  const rise = g.op('Add', [g.op('Mul', [channels(0, 1), g.scalar(0)]), g.scalar(ramp)]);
  const slope = g.op('CumSum', [rise, g.tensor(Int32Array.of(3), [])], { exclusive: 1 });
  const embeddings = g.op('Add', [channels(heatMaps, maps), slope]);
  g.op('Concat', [g.op('Sigmoid', [channels(0, heatMaps)]), embeddings], { axis: 1 }, OUTPUT);
}

/** A trained network in standard operators, for frames of any size that its stride divides. */
export function writePosenet(
  network: Network,
  ramp = 0,
  metadataProps: { key: string; value: string }[] = [],
): Uint8Array {
  const { layers, heatMaps, parameters } = network;
  const g = new GraphBuilder();
  const kept: string[] = [];
  const head = layers.reduce((x, layer, i) => {
    const { values, shape } = kernelOf(layer, parameters[2 * i]);
    const convolved = (stride: number, pad: number) =>
      g.op('Conv', [x, g.tensor(values, shape), g.tensor(parameters[2 * i + 1])], {
        kernel_shape: shape.slice(2),
        strides: [stride, stride],
        pads: [pad, pad, pad, pad],
      });
    const spread = () => g.op('DepthToSpace', [convolved(1, 0)], { blocksize: 2 });
    switch (layer.kind) {
      case 'stem':
        return g.op('Relu', [convolved(STEM_STRIDE, STEM_PAD)]);
      case 'block':
        return g.op('Relu', [g.op('Add', [convolved(1, 1), x])]);
      case 'down':
        kept.push(x);
        return g.op('Relu', [convolved(2, 0)]);
      case 'up':
        return g.op('Relu', [g.op('Add', [spread(), ...kept.splice(-1)])]);
      case 'head':
        return spread();
    }
  }, INPUT);
  const maps = layers[layers.length - 1].outputs;
  addOutput(g, head, heatMaps, maps, ramp);

  const { graph } = g;
  graph.name = 'heat maps';
  graph.input = [pictures(INPUT, 3, ['height', 'width'])];
  graph.output = [pictures(OUTPUT, maps, ['mapHeight', 'mapWidth'])];
  const model = create(ModelProtoSchema, {
    irVersion: 8n,
    producerName: PRODUCER,
    opsetImport: [{ domain: '', version: 17n }],
    graph,
    metadataProps,
  });
  return toBinary(ModelProtoSchema, model);
}
