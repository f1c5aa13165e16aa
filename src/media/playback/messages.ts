export type Picture = VideoFrame | ImageBitmap;

/** Where the viewer is, and how many frames it moves for each picture shown (0 when paused). */
export interface Wish {
  frame: number;
  stride: number;
  /** For a viewer that may hold fewer bytes of pictures than usual. */
  budget?: number;
}

/** What the decoding side tells the side that draws. That side owns each picture, and closes it when it is evicted. */
export type Delivery =
  | { kind: 'picture'; frame: number; picture: Picture; evicted: number[] }
  | { kind: 'failure'; frame: number; reason: string };
