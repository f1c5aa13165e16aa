import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { pointsAt, readContent, toBytes } from '../pose-file.fixtures.ts';
import { poseHash } from './hash.ts';
import { readJabsSegmentation } from './pose-segmentation.ts';
import { oldSafeName, safeName } from './safe-name.ts';

const numbers = (type, nested) => {
  const shape = [];
  for (let level = nested; Array.isArray(level); level = level[0]) shape.push(level.length);
  return { type, values: nested.flat(Infinity), shape };
};
const twelve = (valueOf) => Array.from({ length: 12 }, (_, keypoint) => valueOf(keypoint));

/** Each slot is { x, valid }: all its points are at (x, 1), and those not listed as valid have a confidence of 0.3. */
function writePose(slots, more = () => {}) {
  const each = (valueOf) => slots.map((frame) => (Array.isArray(frame) ? frame.map(valueOf) : valueOf(frame)));
  return writeHdf5((root) => {
    const group = root.group('poseest');
    group.dataset(
      'points',
      numbers(
        'uint16',
        each(({ x }) => twelve(() => [1, x])),
      ),
    );
    group.dataset(
      'confidence',
      numbers(
        'float32',
        each(({ valid }) => twelve((keypoint) => (valid?.includes(keypoint) === false ? 0.3 : 1))),
      ),
    );
    more(group, each, root);
  });
}

function addIdentities(group, each) {
  group.dataset(
    'instance_embed_id',
    numbers(
      'uint32',
      each(({ id }) => id),
    ),
  );
  group.dataset(
    'id_mask',
    numbers(
      'int8',
      each(({ masked = 0 }) => masked),
    ),
  );
}

const read = async (version, slots, more) =>
  (await readContent(`a_pose_est_v${version}.h5`, await writePose(slots, more))).pose;
const noses = (pose, animal) =>
  Array.from({ length: pose.frames }, (_, frame) => pointsAt(pose, animal, frame)[0]?.[0] ?? null);

describe('JABS poses', () => {
  it('of version 2 need three body points, and keep the stored place of invalid ones', async () => {
    const pose = await read(2, [
      { x: 5, valid: [0, 1, 2] },
      { x: 6, valid: [1, 2, 10, 11] },
    ]);
    expect([pointsAt(pose, 0, 0)[0], noses(pose, 0), [...pose.animals[0].present]]).toEqual([
      [5, 1],
      [5, null],
      [1, 0],
    ]);
    expect(pose.animals[0].storedCoordinates[1]).toBe(6);
  });

  it('of version 3 give each new track the smallest free identity', async () => {
    const none = { x: 0, track: 0, valid: [] };
    const frames = [[7, 8], [8], [9, 8], [5]].map((tracks) =>
      [0, 1, 2].map((slot) => (tracks[slot] ? { x: tracks[slot], track: tracks[slot], valid: [0] } : none)),
    );
    const pose = await read(3, frames, (group, each) => {
      group.dataset('instance_count', numbers('uint8', [2, 1, 2, 1]));
      group.dataset(
        'instance_track_id',
        numbers(
          'uint32',
          each(({ track }) => track),
        ),
      );
    });
    expect(pose.animals.map((_, animal) => noses(pose, animal))).toEqual([
      [7, null, 9, 5],
      [8, 8, 8, null],
    ]);
    expect([[...pose.animals[0].trackIds], [...pose.animals[0].present]]).toEqual([
      [7, -1, 9, 5],
      [1, 0, 1, 1],
    ]);
  });

  it('of version 4 follow identities from slot to slot, and ignore masked ones', async () => {
    const pose = await read(
      4,
      [
        [
          { x: 1, id: 1 },
          { x: 2, id: 2 },
        ],
        [
          { x: 3, id: 2 },
          { x: 4, id: 99, masked: 1 },
        ],
      ],
      addIdentities,
    );
    expect(pose.animals.map((_, animal) => noses(pose, animal))).toEqual([
      [1, null],
      [2, 3],
    ]);
  });

  it('of version 5 have corners in order, and five-point edges where only five points occur', async () => {
    const pose = await read(5, [[{ x: 1, id: 1, valid: [0, 1, 2, 9, 11] }]], (group, each, root) => {
      addIdentities(group, each);
      root.group('static_objects').dataset(
        'corners',
        numbers('uint16', [
          [0, 0],
          [9, 9],
          [9, 0],
          [0, 9],
        ]),
      );
    });
    expect(pose.landmarks).toEqual([
      {
        name: 'corners',
        points: [
          [0, 0],
          [9, 0],
          [9, 9],
          [0, 9],
        ],
        polygon: true,
      },
    ]);
    expect(pose.edges).toEqual([
      [1, 0],
      [0, 2],
      [0, 9],
      [9, 11],
    ]);
  });

  it('of version 6 have outlines, in slots of their own', async () => {
    const outlines = [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [5, 6],
        [-1, -1],
      ],
    ];
    const blank = outlines.map((outline) => outline.map(() => [-1, -1]));
    const bytes = await writePose([[{ x: 1, id: 1 }], [{ x: 1, id: 1 }]], (group, each) => {
      addIdentities(group, each);
      group.dataset(
        'seg_data',
        numbers('int16', [
          [outlines, blank],
          [blank, outlines],
        ]),
      );
      group.dataset(
        'seg_external_flag',
        numbers('int8', [
          [
            [1, 0],
            [0, 0],
          ],
          [
            [0, 0],
            [1, 0],
          ],
        ]),
      );
      group.dataset(
        'longterm_seg_id',
        numbers('uint32', [
          [2, 0],
          [0, 1],
        ]),
      );
    });
    expect((await readContent('renamed.h5', bytes)).pose).toMatchObject({
      hasSegmentation: true,
      jabs: { version: 6 },
    });
    expect(await readJabsSegmentation(memorySource('a.h5', bytes), 0, { start: 0, end: 9 })).toEqual([
      [],
      [
        { points: Int32Array.of(1, 2, 3, 4), outer: true },
        { points: Int32Array.of(5, 6), outer: false },
      ],
    ]);
  });

  it('are refused when the name, the version or the identities do not fit', async () => {
    await expect(read(6, [{ x: 1 }])).rejects.toThrow(/name says JABS pose version 6, but it holds version 2/);
    await expect(read(9, [[{ x: 1, id: 1 }]], addIdentities)).rejects.toThrow(/version 9/);
    await expect(read(4, [[{ x: 1, id: 4e9 }]], addIdentities)).rejects.toThrow(/animals, and the limit is/);
  });
});

it('hashes as b2sum -l 160 does', async () => {
  expect(await poseHash(memorySource('a', toBytes('abc')))).toBe('384264f676f39536840523f284921cdc68b6846b');
});

it("makes JABS's safe names", () => {
  const names = [' Rear (wall)', 'a__b', 'Déjà-vu 1.5', '../x'];
  expect(names.map(safeName)).toEqual(['Rear_wall', 'a_b', 'Déjà-vu_1.5', '.._x']);
  expect(names.map(oldSafeName)).toEqual(['_Rear_wall', 'a_b', 'D_j_vu_1_5', '_x']);
  for (const name of ['', '?!', '..']) expect(() => safeName(name)).toThrow(/at least one letter or digit/);
});
