import { create, toBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema, TensorProto_DataType as DataType, ValueInfoProtoSchema } from 'onnx-buf';
import type { Picture } from '../../core/heatmaps/network.ts';
import { GraphBuilder } from './graph.ts';
import { withCard } from './heatmap-file.ts';

// Hand-built networks that answer to colored dots, and pictures for them. All expect the default normalization.

export type Color = readonly [number, number, number];
type Dims = (number | string)[];

const GRAY = 128;
const LEVELS = [24, GRAY, 232];
/** 26 colors far apart. Keypoint k of the first animal has color k, and of the second, color 12 + k. */
export const DOT_COLORS = LEVELS.flatMap((r) => LEVELS.flatMap((g) => LEVELS.map((b): Color => [r, g, b]))).filter(
  (color) => color.some((level) => level !== GRAY),
);

const normalized = (level: number) => (level / 255 - 0.45) / 0.225;

/** `build` adds steps from "image", and returns the name of the last. */
export function onnxOf(build: (graph: GraphBuilder) => string, input: Dims = ['batch', 3, 'height', 'width']) {
  const builder = new GraphBuilder();
  builder.op('Identity', [build(builder)], {}, 'maps');
  const value = (name: string, dims?: Dims) => {
    const dim = dims?.map((size) => ({
      value:
        typeof size === 'string'
          ? { case: 'dimParam' as const, value: size }
          : { case: 'dimValue' as const, value: BigInt(size) },
    }));
    const tensor = { elemType: DataType.FLOAT, shape: dim && { dim } };
    return create(ValueInfoProtoSchema, { name, type: { value: { case: 'tensorType', value: tensor } } });
  };
  const { graph } = builder;
  [graph.input, graph.output] = [[value('image', input)], [value('maps')]];
  const model = create(ModelProtoSchema, { irVersion: 8n, opsetImport: [{ domain: '', version: 17n }], graph });
  return toBinary(ModelProtoSchema, model);
}

/** A weighted sum of the channels for each row of `weights`. */
function mix(graph: GraphBuilder, from: string, weights: number[][], biases = weights.map(() => 0)): string {
  const kernel = graph.tensor(Float32Array.from(weights.flat()), [weights.length, weights[0].length, 1, 1]);
  return graph.op('Conv', [from, kernel, graph.tensor(Float32Array.from(biases))]);
}

/** The mean of the square around each pixel. */
const blur = (graph: GraphBuilder, from: string, radius: number) =>
  graph.op('AveragePool', [from], {
    kernel_shape: [2 * radius + 1, 2 * radius + 1],
    pads: [radius, radius, radius, radius],
    count_include_pad: 1,
  });

const pool = (graph: GraphBuilder, from: string, scale: number) =>
  scale === 1 ? from : graph.op('AveragePool', [from], { kernel_shape: [scale, scale], strides: [scale, scale] });

/** For each color, 1 where the picture has it, falling to 0 well before the next color. */
function likeness(graph: GraphBuilder, colors: readonly Color[]): string {
  const unit = (i: number, length: number) => Array.from({ length }, (_, j) => Number(i === j));
  const rows = colors.flatMap(() => [0, 1, 2].map((channel) => unit(channel, 3)));
  const offsets = colors.flatMap((color) => color.map((level) => -normalized(level)));
  const differences = mix(graph, 'image', rows, offsets);
  const sums = colors.map((_, i) => unit(i, colors.length).flatMap((one) => [-one, -one, -one]));
  const squares = graph.op('Mul', [differences, differences]);
  return graph.op('Relu', [mix(graph, squares, sums, Array<number>(colors.length).fill(1))]);
}

interface DotOptions {
  keypoints?: number;
  outputScale?: number;
  input?: Dims;
}

/** One animal, with no card: map k peaks at about 1 in the middle of a dot of color k. Also serves corners and boli. */
export function dotNetwork({ keypoints = 12, outputScale = 1, input }: DotOptions = {}): Uint8Array {
  const colors = DOT_COLORS.slice(0, keypoints);
  return onnxOf((graph) => pool(graph, blur(graph, likeness(graph, colors), 3), outputScale), input);
}

/** Two animals, with no card. The embedding is 0 on the first animal's dots and 1 on the second's. */
export function twoAnimalNetwork({ keypoints = 12, outputScale = 1, input }: DotOptions = {}): Uint8Array {
  const colors = [...DOT_COLORS.slice(0, keypoints), ...DOT_COLORS.slice(12, 12 + keypoints)];
  const weights = colors.map((_, map) =>
    colors.map((_, color) => Number(map < keypoints ? color % keypoints === map : color === map)),
  );
  return onnxOf(
    (graph) => pool(graph, mix(graph, blur(graph, likeness(graph, colors), 3), weights), outputScale),
    input,
  );
}

/** Logits that are above 0 where the picture has color 0. */
export const objectNetwork = (): Uint8Array =>
  onnxOf((graph) => mix(graph, likeness(graph, DOT_COLORS.slice(0, 1)), [[8]], [-4]));

/** A finder that looks for color 0 at half size, and a network for the square around it. */
export function twoStageNetwork(keypoints: string[], crop = 64): Uint8Array {
  const finder = onnxOf((graph) => pool(graph, blur(graph, likeness(graph, DOT_COLORS.slice(0, 1)), 1), 2));
  const card = { task: 'single' as const, keypoints, finder: { shrink: 2, outputScale: 2, crop } };
  return withCard(dotNetwork({ keypoints: keypoints.length }), card, finder);
}

/** Puts JABS's twelve points in a fixed pattern on the darkest patch of a picture, such as a simulated mouse. */
export function darkMouseNetwork(): Uint8Array {
  const side = 7;
  const pattern = [[0, -3], [-1, -2], [1, -2], [0, -1], [-1, -1], [1, -1], [0, 0], [-1, 1], [1, 1], [0, 1], [0, 2], [0, 3]]; // prettier-ignore
  const shifts = new Float32Array(pattern.length * side * side);
  pattern.forEach(([x, y], i) => (shifts[(i * side + 3 - y) * side + 3 - x] = 1));
  const onnx = onnxOf((graph) => {
    const darkness = graph.op('Relu', [mix(graph, 'image', [[-1 / 3, -1 / 3, -1 / 3]], [normalized(80)])]);
    const patch = blur(graph, blur(graph, darkness, 2), 2);
    const held = graph.op('Tanh', [mix(graph, patch, [[4]])]);
    return graph.op('Conv', [held, graph.tensor(shifts, [pattern.length, 1, side, side])], { pads: [3, 3, 3, 3] });
  });
  return withCard(onnx, { shrink: 4, padTo: 1 });
}

export interface Dot {
  x: number;
  y: number;
  /** Of DOT_COLORS. */
  color: number;
  /** A dot is a square that reaches this far from its middle; 3 unless given. */
  radius?: number;
}

export function dotPicture(width: number, height: number, dots: readonly Dot[]): Picture {
  const pixels = new Uint8Array(4 * width * height).map((_, i) => (i % 4 === 3 ? 255 : GRAY));
  for (const { x, y, color, radius = 3 } of dots) {
    for (let row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
      for (let column = Math.max(0, x - radius); column <= Math.min(width - 1, x + radius); column++) {
        pixels.set(DOT_COLORS[color], 4 * (row * width + column));
      }
    }
  }
  return { width, height, pixels };
}

/** An animal's dots, in rows of four, 9 pixels apart, from (x, y). */
export const animalDots = (x: number, y: number, animal = 0, keypoints = 12): Dot[] =>
  Array.from({ length: keypoints }, (_, k) => ({
    x: x + 9 * (k % 4),
    y: y + 9 * Math.floor(k / 4),
    color: 12 * animal + k,
  }));
