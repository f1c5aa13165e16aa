import { joinBytes } from '../../core/bytes.ts';
import { textAt, viewOf } from '../bytes.ts';
import { startCodes } from './start-codes.ts';
import type { Syntax } from './syntax.ts';

// Field names and layouts follow ITU-T H.264, section 7.3.
const [slice, idrSlice, supplement, sequenceSet, pictureSet] = [1, 5, 6, 7, 8];
const profile444 = 244;
const startCode = Uint8Array.of(0, 0, 0, 1);
const typeOf = (unit: Uint8Array) => unit[0] & 31;
const isSlice = (unit: Uint8Array) => typeOf(unit) === slice || typeOf(unit) === idrSlice;

/** The units of a packet through its first slice, which is left uncut since only its start is read. */
function leadingUnits(data: Uint8Array, lengthSize: number): Uint8Array[] {
  const units: Uint8Array[] = [];
  if (lengthSize > 0) {
    for (let at = 0; at + lengthSize < data.length;) {
      const length = data.subarray(at, (at += lengthSize)).reduce((sum, byte) => sum * 256 + byte, 0);
      if (length === 0) break;
      units.push(data.subarray(at, (at += length)));
    }
    return units;
  }
  let start: number | undefined;
  for (const next of startCodes(data)) {
    if (start !== undefined) units.push(data.subarray(start, next - 3));
    start = next;
    if (isSlice(data.subarray(start))) break;
  }
  return start === undefined ? units : [...units, data.subarray(start)];
}

function bitsOf(unit: Uint8Array, limit: number) {
  const escaped = (i: number) => unit[i] === 3 && unit[i - 1] === 0 && unit[i - 2] === 0;
  const bytes = unit.subarray(0, limit).filter((_, i) => !escaped(i));
  let at = 8;
  function fixed(count: number): number {
    let value = 0;
    for (; count > 0; count--, at++) value = value * 2 + ((bytes[at >> 3] >> (7 - (at & 7))) & 1);
    return value;
  }
  function golomb(): number {
    let zeros = 0;
    while (zeros < 32 && fixed(1) === 0) zeros++;
    return 2 ** zeros - 1 + fixed(zeros);
  }
  return { fixed, golomb };
}

function readSequenceSet(unit: Uint8Array) {
  const { fixed, golomb } = bitsOf(unit, 1024);
  const profile = fixed(24) >> 16;
  golomb();
  let separatePlanes = false;
  if (![66, 77, 88].includes(profile)) {
    const chroma = golomb();
    separatePlanes = chroma === 3 && fixed(1) === 1;
    golomb();
    golomb();
    fixed(1);
    const scalingLists = fixed(1) ? (chroma === 3 ? 12 : 8) : 0;
    for (let list = 0; list < scalingLists; list++) {
      if (!fixed(1)) continue;
      for (let left = list < 6 ? 16 : 64, scale = 8; left > 0 && scale !== 0; left--) {
        const code = golomb();
        scale = (scale + (code % 2 ? (code + 1) / 2 : -code / 2)) & 255;
      }
    }
  }
  const frameNumberBits = Math.min(16, golomb() + 4);
  if (golomb() !== 0) return undefined;
  const orderBits = Math.min(16, golomb() + 4);
  golomb();
  fixed(1);
  golomb();
  golomb();
  return { separatePlanes, frameNumberBits, orderBits, mayHaveFields: fixed(1) === 0 };
}

/**
 * x264 before 2018 wrote 4:4:4 in a way of its own. Decoders allow for that once they have seen its signature, which is
 * only in the first packet: started anywhere else without it, they give garbage.
 */
function encoderSignature(first: Uint8Array, lengthSize: number): Uint8Array {
  const unit = leadingUnits(first, lengthSize).find(
    (unit) => typeOf(unit) === supplement && textAt(unit, 0, 64).includes('x264 - core'),
  );
  if (!unit) return new Uint8Array();
  const length = Array.from({ length: lengthSize }, (_, i) => unit.length >> (8 * (lengthSize - 1 - i)));
  return joinBytes([Uint8Array.from(lengthSize > 0 ? length : startCode), unit]);
}

/** Undefined when the stream has no parameter sets, without which nothing can be told. */
export function h264Syntax(extra: Uint8Array, first: Uint8Array): Syntax | undefined {
  // An AVI made from an MP4 keeps its "avcC" record, and lengths in place of start codes.
  const hasRecord = extra[0] === 1 && extra.length > 8;
  const lengthSize = hasRecord ? (extra[4] & 3) + 1 : 0;
  const sets = hasRecord
    ? [extra.subarray(8, 8 + viewOf(extra).getUint16(6))]
    : [...leadingUnits(extra, 0), ...leadingUnits(first, 0)].filter((unit) =>
        [sequenceSet, pictureSet].includes(typeOf(unit)),
      );
  const sequenceUnit = sets.findLast((unit) => typeOf(unit) === sequenceSet);
  if (!sequenceUnit) return undefined;
  const sequence = readSequenceSet(sequenceUnit);
  const headers = joinBytes(sets.flatMap((unit) => [startCode, unit]));
  const level = [...sequenceUnit.subarray(1, 4)].map((byte) => byte.toString(16).padStart(2, '0')).join('');
  const signature = sequenceUnit[1] === profile444 ? [encoderSignature(first, lengthSize)] : [];
  const recoveryPoint = (unit: Uint8Array) => typeOf(unit) === supplement && unit[1] === 6;

  return {
    webConfig: { codec: `avc1.${level}`, ...(hasRecord && { description: extra }) },
    isKey: (data) => leadingUnits(data, lengthSize).some((unit) => typeOf(unit) === idrSlice || recoveryPoint(unit)),
    // A recovery point starts with its count of frames, in which a leading 1 bit means none.
    isGradual: (key) => leadingUnits(key, lengthSize).some((unit) => recoveryPoint(unit) && unit[3] < 0x80),
    withHeaders(key) {
      const hasSets = hasRecord || leadingUnits(key, 0).some((unit) => typeOf(unit) === sequenceSet);
      return joinBytes([...(hasSets ? [] : [headers]), ...signature, key]);
    },
    placer:
      sequence &&
      (() => {
        const period = 2 ** sequence.orderBits;
        let base = 0;
        let latest: number | undefined;
        let highest = 0;
        return (data) => {
          const unit = leadingUnits(data, lengthSize).find(isSlice);
          if (!unit) return NaN;
          const { fixed, golomb } = bitsOf(unit, 32);
          if (golomb() !== 0 || golomb() > 9 || golomb() > 255) return NaN;
          fixed((sequence.separatePlanes ? 2 : 0) + sequence.frameNumberBits);
          if (sequence.mayHaveFields && fixed(1)) fixed(1);
          if (typeOf(unit) === idrSlice) {
            golomb();
            [base, latest] = [latest === undefined ? 0 : highest + 2, undefined];
          }
          // Only the low bits of the count are stored: take the value nearest to the last.
          const low = fixed(sequence.orderBits);
          latest = low + period * Math.round(((latest ?? low) - low) / period);
          highest = Math.max(highest, base + latest);
          return base + latest;
        };
      }),
  };
}
