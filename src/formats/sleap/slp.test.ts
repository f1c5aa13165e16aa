import { describe, expect, it } from 'vitest';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';
import { writeSlp } from './slp.fixtures.ts';

const read = async (instances, file = {}, options = {}) =>
  readContent('a.slp', await writeSlp(instances, file), options);
const noses = (pose, frame) => pose.animals.map((_, animal) => pointsAt(pose, animal, frame)[0]?.[0] ?? null);

describe('SLEAP labels', () => {
  it.each([false, true])('have a skeleton, tracks and a video (tables as matrices: %s)', async (matrices) => {
    const file = await read([{ frame: 3, track: 1, x: 5, tailHidden: true }], { tracks: ['f', 'm'], matrices });
    expect(file).toMatchObject({ format: 'sleap-slp', fps: 25, imageSize: { width: 640, height: 480 } });
    expect(file.pose).toMatchObject({
      frames: 20,
      keypoints: ['nose', 'tail'],
      edges: [[0, 1]],
      animals: [{ name: 'f' }, { name: 'm' }],
    });
    expect(pointsAt(file.pose, 1, 3)).toEqual([[5, 10], null]);
    expect([file.pose.animals[1].confidence[3], file.links]).toEqual([0.5, undefined]);
  });

  it('put what a person placed before the prediction that it corrects, or that is on its track', async () => {
    const corrected = await read([
      { frame: 0, x: 1 },
      { frame: 0, x: 2, manual: true, from: 0 },
    ]);
    expect([noses(corrected.pose, 0), [...corrected.links], corrected.pose.animals[0].confidence[0]]).toEqual([
      [2],
      [-1, 0],
      1,
    ]);
    const onTrack = await read(
      [
        { frame: 0, x: 1, track: 0 },
        { frame: 0, x: 2, track: 0, manual: true },
        { frame: 0, x: 3, track: 0 },
      ],
      { tracks: ['m'] },
    );
    expect(noses(onTrack.pose, 0)).toEqual([2]);
  });

  const untracked = [
    { frame: 0, x: 0 },
    { frame: 0, x: 100 },
    { frame: 1, x: 101 },
    { frame: 1, x: 1 },
  ];

  it('are linked where they have no tracks, and say so', async () => {
    const { pose, links, notices } = await read(untracked);
    expect([noses(pose, 1), [...links]]).toEqual([
      [1, 101],
      [0, 1, 1, 0],
    ]);
    expect(notices).toEqual([expect.stringContaining('linked into 2 animals')]);
  });

  it('follow saved links', async () => {
    const links = Int32Array.of(1, 0, 1, -1);
    const file = await read(untracked, {}, { links });
    expect([noses(file.pose, 0), noses(file.pose, 1), file.links]).toEqual([[100, 0], [null, 101], links]);
  });

  it.each([[[0, 1, 1]], [[0, 0, 1, 0]], [[0, 1, 1, 7]], [[0, 1, 1, -2]], [[]]])(
    'refuse the links %j',
    async (links) => {
      await expect(read(untracked, {}, { links: Int32Array.from(links) })).rejects.toThrow(
        /a.slp: the identities saved for it do not fit/,
      );
    },
  );

  it('refuse links once the file has been tracked', async () => {
    await expect(read([{ frame: 0, x: 0, track: 0 }], { tracks: ['m'] }, { links: Int32Array.of(0) })).rejects.toThrow(
      /do not fit/,
    );
  });

  it('list their videos, and read the one asked for', async () => {
    const instances = [
      { video: 1, frame: 0, x: 1, track: 0 },
      { video: 2, frame: 0, x: 2, track: 1 },
    ];
    const file = { tracks: ['first', 'second'], videos: ['/d/empty.mp4', 'D:\\day1\\Cage.mp4', '/d/other.avi'] };
    expect(await read(instances, file)).toMatchObject({
      videos: ['empty.mp4', 'Cage.mp4', 'other.avi'],
      notices: [expect.stringContaining('These are of Cage.mp4')],
    });
    const { pose } = await read(instances, file, { video: 'videos/other.mp4' });
    expect([noses(pose, 0), pose.animals[0].name]).toEqual([[2], 'second']);
    await expect(read(instances, file, { video: 'b.mp4' })).rejects.toThrow(
      /no poses for b.mp4. Choose one of: empty.mp4/,
    );
  });

  it('tell videos of one name apart by their folders', async () => {
    const instances = [
      { video: 0, frame: 0, x: 1 },
      { video: 1, frame: 0, x: 2 },
    ];
    const file = { videos: ['/day1/cage.mp4', '/day2/cage.mp4'] };
    expect(noses((await read(instances, file, { video: 'day2/cage' })).pose, 0)).toEqual([2]);
    await expect(read(instances, file, { video: 'cage.mp4' })).rejects.toThrow(/several of its videos/);
  });

  it('are refused when newer, inconsistent or far too long', async () => {
    await expect(read(untracked, { format: 4 })).rejects.toThrow(/newer SLEAP/);
    await expect(read([{ frame: 0, x: 0, track: 3 }])).rejects.toThrow(/tracks that it does not list/);
    await expect(read([{ frame: 2 ** 40, x: 0 }])).rejects.toThrow(/frames, and the limit is/);
  });
});
