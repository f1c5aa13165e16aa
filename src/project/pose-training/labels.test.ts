import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { hasH5py, writeWithH5py } from '../../formats/hdf5/h5py.fixtures.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { decodeImage } from '../../formats/labeled-frames/image.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { pictureFor } from './examples.ts';
import { readLabeledFrames } from './labels.node.ts';

const gray = (shade) => encode({ width: 8, height: 6, channels: 1, data: new Uint8Array(48).fill(shade) });
const HEADER = 'scorer,A,A,A,A\nbodyparts,nose,nose,tail,tail\ncoords,x,y,x,y\n';

function folderWith(files) {
  const folder = tempDirectory();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const read = (files, options) => readLabeledFrames(join(folderWith(files), Object.keys(files)[0]), options);
const pointsOf = ({ frames }) => frames.map(({ instances }) => instances.map((points) => [...points]));
const shadesOf = ({ frames }) => Promise.all(frames.map(async ({ picture }) => (await picture()).pixels[0]));

describe('DeepLabCut', () => {
  it('joins the videos of a project by keypoint name, with old and new paths', async () => {
    const labels = await readLabeledFrames(
      folderWith({
        'labeled-data/a/CollectedData_A.csv': `${HEADER}labeled-data\\a\\1.png,1,2,,\nlabeled-data\\a\\2.png,,,,\nlabeled-data\\a\\3.png,1,1,1,1`,
        'labeled-data/a/CollectedData_A.h5': 'a copy, which is not read',
        'labeled-data/a/1.png': gray(10),
        'labeled-data/a/2.png': gray(20),
        'labeled-data/b/CollectedData_A.csv':
          'scorer;;;A;A;A;A\r\nbodyparts;;;tail;tail;nose;nose\r\ncoords;;;x;y;x;y\r\nlabeled-data;b;1.png;5,5;4;3;2\r\n',
        'labeled-data/b/1.png': gray(30),
      }),
    );
    expect(labels).toMatchObject({ task: 'single', keypoints: ['nose', 'tail'] });
    expect(pointsOf(labels)).toEqual([[[1, 2, NaN, NaN]], [[3, 2, 5.5, 4]]]);
    expect(await shadesOf(labels)).toEqual([10, 30]);
    expect(labels.notes.join()).toMatch(/1 image not found, such as labeled-data\/a\/3.png.*1 image with no labels/);
  });

  it("finds images that were moved, but never takes another video's for them", async () => {
    const moved = await read({ 'labels.csv': `${HEADER}C:\\lab\\a\\1.png,1,2,3,4`, '1.png': gray(7) });
    expect(await shadesOf(moved)).toEqual([7]);
    const mixed = read({ 'labels.csv': `${HEADER}a/1.png,1,2,3,4\nb/1.png,1,2,3,4`, '1.png': gray(7) });
    await expect(mixed).rejects.toThrow(/such as a\/1.png, are not there.*--images/);
  });

  it('reads several animals, and any points as corners', async () => {
    const table = 'scorer,A,A,A,A,A,A\nindividuals,m1,m1,m2,m2,single,single\nbodyparts,nose,nose,nose,nose,lid,lid\n';
    const files = { 'labels.csv': `${table}coords,x,y,x,y,x,y\n1.png,1,2,3,4,5,6`, '1.png': gray(0) };
    const animals = await read(files);
    expect([animals.task, pointsOf(animals).join(';'), animals.notes.length]).toEqual(['multi', '1,2,3,4', 1]);
    expect(pointsOf(await read(files, { task: 'corners' }))[0]).toHaveLength(3);
    await expect(read(files, { task: 'single' })).rejects.toThrow('1.png has 2 animals');
  });

  it('reads the fixed layout of H5, with paths in three levels', async () => {
    const bytes = await writeHdf5((root) => {
      const group = root.group('df_with_missing').attribute('pandas_type', 'frame');
      const levels = (prefix, names, labels) =>
        names.forEach((level, i) => {
          group.dataset(`${prefix}_level${i}`, level);
          group.dataset(`${prefix}_label${i}`, { type: 'int8', values: i === 2 ? labels : [0, 0] });
        });
      for (const prefix of ['axis0', 'block0_items']) levels(prefix, [['A'], ['nose'], ['x', 'y']], [0, 1]);
      levels('axis1', [['labeled-data'], ['a'], ['1.png', '2.png']], [1, 0]);
      group.dataset('block0_values', { type: 'float64', values: [1, 2, 3, 4], shape: [2, 2] });
    });
    const labels = await read({ 'CollectedData_A.h5': bytes, '1.png': gray(10), '2.png': gray(20) });
    expect([pointsOf(labels).join(';'), await shadesOf(labels)]).toEqual(['1,2;3,4', [20, 10]]);
  });

  it.skipIf(!hasH5py)('reads the table layout of H5', async () => {
    const bytes = writeWithH5py(`
import pickle
group = file.create_group('df_with_missing')
group.attrs['pandas_type'] = np.bytes_('frame_table')
group['table'] = np.array([('a/1.png', [1, 2])], [('index', 'S12'), ('values_block_0', 'f8', 2)])
group['table'].attrs['values_block_0_kind'] = np.bytes_(pickle.dumps([('A', 'nose', axis) for axis in 'xy'], 0))`);
    expect(pointsOf(await read({ 'CollectedData_A.h5': bytes, 'a/1.png': gray(0) }))).toEqual([[[1, 2]]]);
  });
});

describe('CVAT', () => {
  const xml = (...images) =>
    `<annotations>${images.map((shapes, i) => `<image name="${i}.png" width="8" height="6">${shapes}</image>`).join('')}</annotations>`;
  const cvat = (shapes, options) =>
    read({ 'annotations.xml': xml(...shapes), 'images/0.png': gray(0), 'images/1.png': gray(0) }, options);
  const mouse = (count) => `<polyline label="mouse" points="${Array(count).fill('1,2').join(';')}"/>`;

  it('leaves out a whole frame when one of its mice lacks a point', async () => {
    const labels = await cvat([mouse(12) + mouse(12), mouse(12) + mouse(11)]);
    expect([labels.task, labels.keypoints[0], labels.frames.length]).toEqual(['multi', 'NOSE', 1]);
    expect(labels.notes[0]).toContain('left out 1 image');
  });

  it('reads skeletons by name', async () => {
    const skeleton = (outside) =>
      `<skeleton label="rat"><points label="nose" points="1,2"/><points label="tail" outside="${outside}" points="3,4"/></skeleton>`;
    expect(pointsOf(await cvat([skeleton(0), skeleton(1)]))).toEqual([[[1, 2, 3, 4]], [[1, 2, NaN, NaN]]]);
  });

  it('keeps an image without boli, and asks when there is a choice', async () => {
    const shapes = ['<points label="Bolus" points="1,2;3,4"/><points label="corner" points="5,5"/>', ''];
    await expect(cvat(shapes)).rejects.toThrow(/boli and corners.*--task/);
    expect(pointsOf(await cvat(shapes, { task: 'boli' })).map(({ length }) => length)).toEqual([2, 0]);
    expect(pointsOf(await cvat(shapes, { task: 'corners' }))).toEqual([[[5, 5]]]);
  });

  it('refuses an image of another size than was labeled', async () => {
    const { frames } = await read({ 'a.xml': xml(mouse(12)).replace('"8"', '"16"'), '0.png': gray(0) });
    await expect(frames[0].picture()).rejects.toThrow('8 × 6 pixels, but was labeled at 16 × 6');
  });
});

it('reads frames and points from one HDF5 file', async () => {
  const bytes = await writeHdf5((root) => {
    for (const part of ['training', 'validation']) {
      const group = root.group(part).group('video');
      const values = new Uint8Array(96).fill(part.length).fill(99, 48);
      group.dataset('frames', { type: 'uint8', values, shape: [2, 6, 8, 1] });
      group.dataset('points', { type: 'uint16', values: [1, 2, 0, 0, 5, 0, 3, 4], shape: [2, 2, 2] });
    }
  });
  const labels = await read({ 'mouse.h5': bytes });
  expect(labels.frames.map(({ part }) => part)).toEqual(['training', 'training', 'validation', 'validation']);
  expect(pointsOf(labels).slice(0, 2)).toEqual([[[1, 2, NaN, NaN]], [[5, 0, 3, 4]]]);
  expect(await shadesOf(labels)).toEqual([8, 99, 10, 99]);
});

it.each([
  ['', /empty/],
  [HEADER, /no point is placed/],
  [`${HEADER}1.png,1,two,3,4`, /line 4 has “two”/],
  [`${HEADER}0,1,2,3,4`, /poses of a video/],
  ['bodyparts,a,a,b\ncoords,x,y,x\n1.png,1,2,3', /“b” must have one column for x and one for y/],
  ['a,b\n1,2', /no labeled frames/],
  ['<annotations><track/></annotations>', /CVAT for images/],
  ['<annotations><image name="1.png"><points label="corner" points="1;2"/></image></annotations>', /x,y;x,y/],
])('says what is wrong with %j', async (content, message) => {
  await expect(read({ 'labels.txt': content, '1.png': gray(0) })).rejects.toThrow(message);
});

describe('images', () => {
  it('reads JPEG, and PNG with 16 bits or a palette', () => {
    const first = (bytes) => [...decodeImage(bytes, 'a').pixels.subarray(0, 4)];
    const one = { width: 1, height: 1, channels: 1 };
    expect(first(jpeg.encode({ width: 8, height: 8, data: new Uint8Array(256).fill(128) }, 100).data)).toEqual([
      128, 128, 128, 255,
    ]);
    expect(first(encode({ ...one, depth: 16, data: Uint16Array.of(257 * 40) }))).toEqual([40, 40, 40, 255]);
    expect(first(encode({ ...one, data: Uint8Array.of(0), palette: [[1, 2, 3]] }))).toEqual([1, 2, 3, 255]);
  });

  it('refuses a damaged image, and one that its points miss', async () => {
    expect(() => decodeImage(gray(0).subarray(0, 40), 'a.png')).toThrow(/a.png: .*damaged/);
    const { frames } = await read({ 'labels.csv': `${HEADER}1.png,100,200,300,400`, '1.png': gray(0) });
    await expect(pictureFor(frames[0])).rejects.toThrow('outside its 8 × 6 pixels');
  });
});
