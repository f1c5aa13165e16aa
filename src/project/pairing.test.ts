import { expect, it } from 'vitest';
import { isVideoName, mayBePose, pairFiles } from './pairing.ts';

const pairs = (...files) =>
  pairFiles(files.filter(isVideoName), files.filter(mayBePose)).map(({ id, video, pose }) => [id, video, pose]);

it.each([
  ['cage 1.avi', 'cage 1_pose_est_v6.h5'],
  ['m3.mp4', 'm3DLC_resnet50_openfieldOct30shuffle1_6000.csv'],
  ['m3.MP4', 'm3DeepCut_resnet50_reachAug30shuffle1_5.h5'],
  ['clip.mp4', 'clip.mp4.predictions.slp'],
  ['clip.mov', 'labels.v001.000_clip.analysis.h5'],
  ['cage.mp4', 'cage_tracked.csv'],
  ['videos/day.1.mp4', 'poses/day.1.csv.gz'],
  ['souris-e\u0301.mp4', 'Souris-\u00e9.slp'],
])('pairs %s with %s', (video, pose) => {
  expect(pairs(video, pose)).toEqual([[video.replace(/\.\w+$/, ''), video, pose]]);
});

it('prefers the newest JABS version and filtered tracks', () => {
  expect(pairs('a.mp4', 'a_pose_est_v2.h5', 'a_pose_est_v6.h5', 'a_behavior.h5')).toEqual([
    ['a', 'a.mp4', 'a_pose_est_v6.h5'],
  ]);
  expect(pairs('aDLC_net.h5', 'aDLC_net_filtered.csv', 'aDLC_net_labeled.mp4')).toEqual([
    ['a', undefined, 'aDLC_net_filtered.csv'],
  ]);
});

it('keeps videos of one stem apart', () => {
  expect(pairs('x/a.mp4', 'y/a.mp4', 'y/a.avi', 'y/a.slp')).toEqual([
    ['x/a', 'x/a.mp4', undefined],
    ['y/a', 'y/a.mp4', 'y/a.slp'],
    ['y/a.avi', 'y/a.avi', undefined],
  ]);
});

it.each([
  [['cage1.mp4', 'cage12_pose_est_v3.h5']],
  [['cage.mp4', 'cage_2_pose_est_v3.h5']],
  [['cage.mp4', 'cage_2DLC_resnet.csv']],
  [['x/a.mp4', 'y/a.mp4', 'poses/a.slp']],
  [['day1/a.mp4', 'day2/a.slp', 'day2/b.mp4', 'day2/b.slp']],
])('makes no pair that could be wrong in %j', (files) => {
  expect(pairs(...files).filter(([id, video, pose]) => video && pose && !id.endsWith('b'))).toEqual([]);
});
