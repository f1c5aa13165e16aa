import { type Random, randomNormal } from '../random.ts';

/**
 * A network is a list of these, which training and the ONNX writer both follow. All but the head end in a ReLU.
 * - stem: a convolution over the picture, with a kernel of STEM_KERNEL and a stride of STEM_STRIDE.
 * - block: a 3 × 3 convolution added to its input.
 * - down: a 2 × 2 convolution of stride 2. Its input is kept for the matching `up`.
 * - up: a 1 × 1 convolution whose channels are spread over 2 × 2 cells, added to what `down` kept.
 * - head: the same spreading, which gives the maps.
 */
export interface Layer {
  kind: 'stem' | 'block' | 'down' | 'up' | 'head';
  inputs: number;
  outputs: number;
}

export const STEM_KERNEL = 8;
export const STEM_STRIDE = 4;
export const STEM_PAD = (STEM_KERNEL - STEM_STRIDE) / 2;
/** The network's input pixels per cell of its maps. */
export const OUTPUT_SCALE = STEM_STRIDE / 2;
export const PIXEL_MEAN = 0.45;
export const PIXEL_SD = 0.225;

/** Heat maps start near their usual value of almost 0. */
const HEAT_BIAS = -4;

export interface Network {
  layers: Layer[];
  /** The heat maps. Any further maps of the head are embeddings. */
  heatMaps: number;
  /** Each layer's matrix and then its bias. */
  parameters: Float32Array[];
}

/** A U-shaped network: a level for each width, each half as fine as the one before, with `depth` blocks in the last. */
export function layersOf(colors: number, widths: number[], depth: number, maps: number): Layer[] {
  const block = (width: number): Layer => ({ kind: 'block', inputs: width, outputs: width });
  const level = ([width, next, ...rest]: number[]): Layer[] =>
    next === undefined
      ? Array.from({ length: depth }, () => block(width))
      : [
          block(width),
          { kind: 'down', inputs: width, outputs: next },
          ...level([next, ...rest]),
          { kind: 'up', inputs: next, outputs: width },
          block(width),
        ];
  return [
    { kind: 'stem', inputs: colors, outputs: widths[0] },
    ...level(widths),
    { kind: 'head', inputs: widths[0], outputs: maps },
  ];
}

/** What the sides of the input must be multiples of. */
export function strideOf(layers: Layer[]): number {
  return STEM_STRIDE * 2 ** layers.filter(({ kind }) => kind === 'down').length;
}

/**
 * A layer's matrix. Rows run over (y, x, input) in a stem or a down, and over (x, input, y) in a block; columns run
 * over (y, x, output) in an up or the head. Biases are as long as a row.
 */
export function matrixOf({ kind, inputs, outputs }: Layer): { rows: number; columns: number } {
  const taps = { stem: STEM_KERNEL ** 2, block: 9, down: 4, up: 1, head: 1 }[kind];
  return { rows: taps * inputs, columns: taps === 1 ? 4 * outputs : outputs };
}

export function initialNetwork(layers: Layer[], heatMaps: number, random: Random): Network {
  const parameters = layers.flatMap((layer) => {
    const { rows, columns } = matrixOf(layer);
    // With no normalization between layers, whatever is added to something else has to start small.
    const gain = { stem: 1, down: 1.4, block: 0.5, up: 0.5, head: 0.05 }[layer.kind];
    const matrix = new Float32Array(rows * columns).map(() => (gain * randomNormal(random)) / Math.sqrt(rows));
    const isHeat = (column: number) => layer.kind === 'head' && column % layer.outputs < heatMaps;
    return [matrix, new Float32Array(columns).map((_, column) => (isHeat(column) ? HEAT_BIAS : 0))];
  });
  return { layers, heatMaps, parameters };
}
