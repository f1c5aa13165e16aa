import { sha256 } from '@noble/hashes/sha2.js';
import { joinBytes, sameBytes } from '../../core/bytes.ts';
import type { Folder } from '../../storage/folder.ts';

/** The poses of consecutive frames. */
export interface Piece {
  start: number;
  frames: number;
  /** How many of them could not be decoded. */
  lost: number;
  /** As `packFrames` gives them. */
  poses: Float32Array;
}

const FORMAT_VERSION = 1;
const HASH_BYTES = 32;
const HEADER_BYTES = 20;

/** The hash of all the rest; the version, the video's frames, and the piece's start, frames and losses; the poses. */
function encodePiece({ start, frames, lost, poses }: Piece, total: number): Uint8Array {
  const header = Uint32Array.of(FORMAT_VERSION, total, start, frames, lost);
  const body = joinBytes([header, poses].map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
  return joinBytes([sha256(body), body]);
}

function parsePiece(bytes: Uint8Array): (Piece & { total: number }) | undefined {
  const body = new Uint8Array(bytes.subarray(HASH_BYTES));
  if (body.length < HEADER_BYTES || !sameBytes(sha256(body), bytes.subarray(0, HASH_BYTES))) return undefined;
  const [version, total, start, frames, lost] = new Uint32Array(body.buffer, 0, HEADER_BYTES / 4);
  if (version !== FORMAT_VERSION || frames === 0) return undefined;
  return { total, start, frames, lost, poses: new Float32Array(body.buffer, HEADER_BYTES) };
}

/** What a run has found so far, as files in `directory` that are written once each. `key` tells runs apart. */
export function openCheckpoint(folder: Folder, directory: string, key: string) {
  const fileOf = (start: number) => `${directory}/${key}-${start}.poses`;
  return {
    /** The pieces from frame 0 to the first that is missing or damaged, which costs only the work after it. */
    async read(): Promise<{ pieces: Piece[]; done: number; total: number }> {
      const pieces: Piece[] = [];
      for (let [done, total] = [0, 0]; ;) {
        const bytes = await folder.read(fileOf(done));
        const piece = bytes && parsePiece(bytes);
        if (!piece || piece.start !== done) return { pieces, done, total };
        pieces.push(piece);
        [done, total] = [done + piece.frames, piece.total];
      }
    },

    add: (piece: Piece, total: number) => folder.write(fileOf(piece.start), encodePiece(piece, total)),

    async remove(): Promise<void> {
      for (const { name } of await folder.list(directory)) {
        if (name.startsWith(`${key}-`)) await folder.remove(`${directory}/${name}`);
      }
    },
  };
}

export type Checkpoint = ReturnType<typeof openCheckpoint>;
