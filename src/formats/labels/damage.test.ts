import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isInputError } from '../../core/errors.ts';
import { seededRandom } from '../../core/random.ts';
import { writeDeepLabCutCsv } from '../deeplabcut/csv-writer.ts';
import { writeTracking } from '../mabe/tracking.fixtures.ts';
import { randomPose, toBytes } from '../pose-file.fixtures.ts';
import { LABEL_FORMAT_NAMES } from './formats.ts';
import { anyLabels, read } from './labels.fixtures.ts';
import { BORIS_PROJECT, BORIS_TABULAR, CALTECH, JABS, SIMBA } from './tool-files.fixtures.ts';
import { toLabelJson } from './to-json.ts';
import { writeLabels } from './write.ts';

const [labels] = fc.sample(anyLabels(), { seed: 3, numRuns: 1 });
const written = async (format) => (await writeLabels(labels, format)).files[0].bytes;
const OTHERS = { BORIS_PROJECT, BORIS_TABULAR, CALTECH, JABS, SIMBA };
const PIECES = ['"', ',', '\n', '-', '99999999999', '1e999', '<', '{', '[', 'null', '\0', ':', ';'].map(toBytes);

function damage(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const [at, piece] = [below(bytes.length), PIECES[below(PIECES.length)]];
  const ways = [
    () => bytes.slice(0, at),
    () => bytes.with(at, below(256)),
    () => Uint8Array.from([...bytes.subarray(0, at), ...piece, ...bytes.subarray(at)]),
    () => Uint8Array.from([...bytes.subarray(0, at), ...bytes.subarray(at + below(40))]),
  ];
  return ways[below(ways.length)]();
}

it.each([...LABEL_FORMAT_NAMES, ...Object.keys(OTHERS)])(
  'a damaged %s file is read, or refused by name',
  async (format) => {
    const bytes = OTHERS[format] ? toBytes(OTHERS[format]) : await written(format);
    const random = seededRandom(6);
    for (let run = 0; run < 40; run++) {
      let found;
      try {
        found = toLabelJson([['cage.csv', await read(damage(bytes, random))]]).labels;
      } catch (error) {
        if (!isInputError(error)) throw error;
        expect(error.message).toMatch(/^cage\.csv: /);
        continue;
      }
      const bouts = found.recordings.flatMap((recording) => recording.bouts);
      expect(bouts.filter(({ start, end }) => !(Number.isInteger(start + end) && start >= 0 && end > start))).toEqual(
        [],
      );
    }
  },
);

it.each([
  ['nothing', '', /the file is empty/],
  ['blank lines', '\n \n', /the file is empty/],
  [
    'poses',
    writeDeepLabCutCsv(randomPose({ frames: 5 })),
    /it is a pose file \(deeplabcut-csv\).*choose the file of labels/,
  ],
  ['poses in Parquet', writeTracking([[0, 1, 'nose', 1, 2]]), /it is a pose file \(mabe-tracking\)/],
  ['a video', '\0\0\0 ftypisom\0\0\0\0', /it is a video\. Expected labels/],
  ['a picture', Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0]), /it is a picture\. Expected labels/],
  ['a web page', '<!DOCTYPE html><html></html>', /it is a web page/],
  ['other XML', '<svg></svg>', /it is XML of the kind “svg”/],
  ['metadata', 'video,sex,genotype\na.mp4,f,wt\n', /it is a table that starts with “video, sex, genotype”/],
  ['cut JSON', BORIS_PROJECT.slice(0, 99), /cut off/],
  ['cut XML', '<annotation><body><track><el start="1" end="2"/>', /cut short/],
  ['a cut table', SIMBA.slice(0, -5), /line 4 .*cut short/],
  ['deep XML', '<a>'.repeat(100_000), /nested over 64/],
  ['deep JSON', '{"a":'.repeat(100_000), /nested over 64/],
  ['entities', '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><annotation/>', /entities/],
  ['a far frame', 'frame,groom\n0,1\n99999999999,1\n', /frames, and the limit is 20,000,000/],
  ['too many columns', `frame${',a'.repeat(20_001)}\n`, /columns, and the limit/],
])('says what a file with %s is', async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(new RegExp(`^cage\\.csv: .*${message.source}`));
});
