import type { MultiOptions } from './multi-options.ts';

export const NETWORK_TASKS = ['single', 'multi', 'corners', 'boli', 'objects'] as const;

export type NetworkTask = (typeof NETWORK_TASKS)[number];

/** What a heat-map network finds and how it is fed. It is kept in the ONNX file's metadata, or in a side file. */
export interface NetworkCard {
  task: NetworkTask;
  /** One for each heat map. A `multi` network has as many embedding maps after them. */
  keypoints: string[];
  edges: [number, number][];
  /** The input is (value / 255 - mean) / sd, for red, green and blue. */
  mean: [number, number, number];
  sd: [number, number, number];
  /** Input pixels per output pixel. */
  outputScale: number;
  /** The input's height and width are padded to multiples of this. */
  padTo: number;
  /** Frames are made this many times smaller first, by averaging. */
  shrink: number;
  /** A coarse pass that finds the animal, so that the network itself sees only a square around it. */
  finder?: {
    shrink: number;
    outputScale: number;
    /** The square's side, in pixels of the frame. */
    crop: number;
  };
  /** The settings that suit this network, in place of the usual defaults. `minHeatmapVal` is for boli. */
  options?: Partial<MultiOptions> & { minHeatmapVal?: number };
}

/** RGBA, row by row. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array | Uint8ClampedArray;
}

/** A network's output for one frame, laid out [channel][y][x]. */
export interface HeatMaps {
  channels: number;
  width: number;
  height: number;
  values: Float32Array;
}
