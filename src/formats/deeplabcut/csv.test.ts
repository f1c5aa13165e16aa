import fc from 'fast-check';
import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pointsAt, randomPose, readContent, toBytes } from '../pose-file.fixtures.ts';
import { writeDeepLabCutCsv } from './csv-writer.ts';

const HEADER = 'scorer,n,n,n,n,n,n\nbodyparts,nosé,nosé,nosé,tail,tail,tail\ncoords,x,y,likelihood,x,y,likelihood\n';
const CLEAN = `${HEADER}0,1.5,2.25,0.01,-3,4e2,1\n1,5,6,0.5,,,\n2,0,0,0,-1,-1,-1\n`;
const read = (content) => readContent('a.csv', content);
const cells = (text, change) => text.replace(/[^,\n]+/g, change);

describe('DeepLabCut CSV', () => {
  it('keeps unlikely points, and drops those that were not found', async () => {
    const { format, pose, notices } = await read(CLEAN);
    expect([format, pose.keypoints, notices]).toEqual(['deeplabcut-csv', ['nosé', 'tail'], []]);
    expect([0, 1, 2].map((frame) => pointsAt(pose, 0, frame))).toEqual([
      [
        [1.5, 2.25],
        [-3, 400],
      ],
      [[5, 6], null],
      [null, null],
    ]);
    expect(pose.animals[0]).toMatchObject({
      confidence: Float32Array.of(0.01, 0.5, 0, 1, 0, 0),
      present: Uint8Array.of(1, 1, 0),
    });
  });

  it.each(
    Object.entries({
      'a byte order mark': `\ufeff${CLEAN}`,
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      'UTF-16 and tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'a Windows code page': Buffer.from(CLEAN, 'latin1'),
      'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
      'quotes and decimal commas': cells(CLEAN, (cell) => `"${cell.replace('.', ',')}"`),
      'padded cells': cells(CLEAN, ' $& '),
      'a title and blank rows': `Cage 3, day 2\n\n${CLEAN.replaceAll('\n', '\n,,,,,,\n')}`,
      capitals: CLEAN.replace('coords,x,y,likelihood', 'Coords,X,Y,Likelihood'),
      'NA for missing': CLEAN.replace(',,,', ',NA,NaN,nan'),
      'empty cells left off': CLEAN.replace(',,,', ''),
      'an empty last column': CLEAN.replaceAll('\n', ',\n'),
      'merged header cells': CLEAN.replace('nosé,nosé,nosé,tail,tail,tail', 'nosé,,,tail,,'),
      'a named index': CLEAN.replace('\n0,', '\nframe,,,,,,\n0,'),
      gzip: gzipSync(toBytes(CLEAN)),
    }),
  )('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual(await read(CLEAN));
  });

  it('places rows by their frame number', async () => {
    const { pose, notices } = await read(`${HEADER}4,1,1,1,1,1,1\n2,2,2,1,2,2,1\n`);
    expect([[...pose.animals[0].present], pointsAt(pose, 0, 2)[0]]).toEqual([
      [0, 0, 1, 0, 1],
      [2, 2],
    ]);
    expect(notices).toEqual([expect.stringContaining('start at frame 2'), expect.stringContaining('no row for 1')]);
  });

  it('tells Lightning Pose by its scorer', async () => {
    expect((await read(CLEAN.replace('scorer,n', 'scorer,heatmap_tracker'))).format).toBe('lightning-pose-csv');
  });

  it.each([
    [`${HEADER}0,1,2,1,3`, /line 4 has 5 of 7 cells: the file is cut short/],
    [`${HEADER}0,1,2,1`, /line 4 has 4 of 7 cells/],
    [`${HEADER}0,1,2,1,3,4,1,9\n`, /line 4 has more cells/],
    [`${HEADER}\n0,1,two,1,3,4,1\n`, /line 5 has "two" in column 3/],
    [`${HEADER}0.5,1,2,1,3,4,1\n`, /line 4 has no frame number/],
    [`${HEADER}0,1,2,1,3,4,1\n0,1,2,1,3,4,1\n`, /frame 0 has two rows/],
    [`${HEADER}0,"1,234",2.5,1,3,4,1\n`, /decimal mark is unclear/],
    [`${HEADER}0,"1,2,1,3,4,1\n`, /never closed/],
    [`${HEADER}99999999999,1,2,1,3,4,1\n`, /frames, and the limit is 20,000,000/],
    [HEADER, /no frames/],
    [`${HEADER}labeled-data/a/img001.png,1,2,1,3,4,1\n`, /table of training images/],
    [CLEAN.replaceAll('tail', 'nosé'), /two columns hold x of "nosé"/],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('writeDeepLabCutCsv', () => {
  const name = fc.constantFrom(
    '0',
    'nose',
    'Öhr 1',
    '=1+1',
    "'=x",
    '-1',
    '<img src=x>',
    '../x',
    '__proto__',
    'a,"b";c',
    'two\nlines',
    'x',
  );
  const names = fc.uniqueArray(name, { minLength: 1, maxLength: 4 });

  it('round-trips', async () => {
    const poses = fc
      .record({
        seed: fc.nat(),
        frames: fc.integer({ min: 1, max: 20 }),
        keypoints: names,
        names,
        dimensions: fc.constantFrom(2, 3),
      })
      .map(randomPose);
    const property = fc.asyncProperty(poses, async (pose) => {
      expect((await read(writeDeepLabCutCsv(pose))).pose).toEqual(pose);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('round-trips a file of many pieces, whatever its line ends', async () => {
    const pose = randomPose({ frames: 12_000 });
    const text = new TextDecoder().decode(writeDeepLabCutCsv(pose)).replaceAll('\n', '\r\n');
    const { coordinates } = (await read(text)).pose.animals[0];
    expect(coordinates.every((value, i) => Object.is(value, pose.animals[0].coordinates[i]))).toBe(true);
    await expect(read(`${text}oops,,,,,,\r\n`)).rejects.toThrow(/line 12,004 has "oops"/);
  });

  it('writes landmarks as unique body parts', async () => {
    const landmarks = [
      {
        name: 'corners',
        points: [
          [1, 2],
          [3, 4],
        ],
        polygon: false,
      },
    ];
    const { pose } = await read(writeDeepLabCutCsv({ ...randomPose(), landmarks }));
    expect(pose.landmarks.map(({ name, points }) => [name, points])).toEqual([
      ['corners_1', [[1, 2]]],
      ['corners_2', [[3, 4]]],
    ]);
  });

  it('keeps a name from being a formula, and refuses animals of one name', () => {
    expect(new TextDecoder().decode(writeDeepLabCutCsv(randomPose({ keypoints: ['=1+1'] })))).toContain(
      "bodyparts,'=1+1,",
    );
    expect(() => writeDeepLabCutCsv(randomPose({ names: ['m', 'm'] }))).toThrow(/"m" apart/);
  });
});
