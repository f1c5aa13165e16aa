/** Takes the pieces of a file as they are made. A later piece may replace part of an earlier one. */
export type Sink = (bytes: Uint8Array, position: number) => void | Promise<void>;

/** The whole file that `write` gives to its sink, with what it returned. */
export async function collect<T>(write: (sink: Sink) => Promise<T>): Promise<{ bytes: Uint8Array; result: T }> {
  const pieces: [Uint8Array, number][] = [];
  const result = await write((piece, position) => void pieces.push([piece.slice(), position]));
  const bytes = new Uint8Array(pieces.reduce((size, [piece, at]) => Math.max(size, at + piece.length), 0));
  for (const [piece, position] of pieces) bytes.set(piece, position);
  return { bytes, result };
}
