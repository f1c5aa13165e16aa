import { isSeq, stringify } from 'yaml';
import { fileError } from '../../core/errors.ts';
import { type Corners, sideLengths } from '../../core/heatmaps/arena.ts';
import { decodeText } from '../text/decode.ts';
import { YamlFile } from '../rules/yaml-file.ts';

export const CORNERS_SUFFIX = '_corners_v2.yaml';

export const MAX_CORNER_BYTES = 2 ** 16;

const LAYOUT = 'Expected corner_coords with xs and ys, four numbers each.';

export function encodeCorners(corners: Corners): Uint8Array {
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  return new TextEncoder().encode(stringify({ corner_coords: { xs, ys } }));
}

export function parseCorners(bytes: Uint8Array, name: string): Corners {
  const file = new YamlFile(decodeText(bytes, name), name);
  const valueOf = (node: unknown, key: string) => file.entriesOf(node)?.find((entry) => entry.name === key)?.value;
  const [xs, ys] = ['xs', 'ys'].map((key) => {
    const list = file.resolve(valueOf(valueOf(file.root, 'corner_coords'), key));
    if (!isSeq(list)) throw fileError(name, `it has no list called ${key}. ${LAYOUT}`);
    if (list.items.length !== 4) throw file.error(list, `${key} has ${list.items.length} entries. ${LAYOUT}`);
    return list.items.map((item) => {
      const text = file.textOf(item) ?? '';
      if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
      throw file.error(item, `“${text.slice(0, 40)}” in ${key} is not a number. ${LAYOUT}`);
    });
  });
  const corners: Corners = xs.map((x, corner) => [x, ys[corner]]);
  // In another order, two of the "sides" would be diagonals, and the scale would be wrong by a fifth.
  const isInOrder = xs[0] < xs[2] && xs[1] < xs[3] && ys[0] < ys[1] && ys[2] < ys[3];
  if (isInOrder && Math.min(...sideLengths(corners)) >= 1) return corners;
  throw fileError(name, 'its corners are not upper left, lower left, upper right and lower right, in that order.');
}
