import { joinBytes } from '../../core/bytes.ts';
import { findStartCode, startCodes } from './start-codes.ts';
import type { Syntax } from './syntax.ts';

function headersBefore(first: Uint8Array, codes: number[]): Syntax['withHeaders'] {
  const lengthIn = (data: Uint8Array) => {
    for (const at of startCodes(data)) if (codes.includes(data[at])) return at - 3;
    return 0;
  };
  const headers = first.slice(0, lengthIn(first));
  return (key) => (lengthIn(key) > 1 ? key : joinBytes([headers, key]));
}

/** MPEG-1 and MPEG-2, whose pictures carry their place in the group. */
export function mpeg2Syntax(first: Uint8Array): Syntax {
  const [picture, group] = [0x00, 0xb8];
  return {
    isKey(data) {
      const at = findStartCode(data, picture);
      return at !== undefined && ((data[at + 2] >> 3) & 7) === 1;
    },
    placer: () => (data) => {
      const at = findStartCode(data, picture);
      return at === undefined ? NaN : (data[at + 1] << 2) | (data[at + 2] >> 6);
    },
    withHeaders: headersBefore(first, [picture, group]),
  };
}

/** MPEG-4 part 2 (Xvid, DivX), in which B pictures are shown before the I or P picture stored ahead of them. */
export function mpeg4Syntax(first: Uint8Array): Syntax {
  const [picture, group] = [0xb6, 0xb3];
  const [intra, between] = [0, 2];
  const typesIn = (data: Uint8Array) =>
    [...startCodes(data)].filter((at) => data[at] === picture).map((at) => data[at + 1] >> 6);
  return {
    isKey: (data) => typesIn(data)[0] === intra,
    placer() {
      let anchor = 0;
      let since = 0;
      let packed = false;
      return (data) => {
        const types = typesIn(data);
        if (types.length === 0) {
          // Leaves a gap, by which a stream without B pictures can still be numbered.
          anchor++;
          return NaN;
        }
        // Xvid packs a B picture in with its anchor, and later fills the freed slot with a stub that stands for a B.
        const stub = packed && types.length === 1 && types[0] !== between;
        if (types[0] !== between) packed = types.length > 1;
        if (types[0] === between || stub) return anchor - 1 + ++since / 1024;
        since = 0;
        return ++anchor;
      };
    },
    withHeaders: headersBefore(first, [picture, group]),
  };
}
