import { expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { toBytes } from '../pose-file.fixtures.ts';
import { readDeepLabCutSkeleton } from './config.ts';

const read = (text) => readDeepLabCutSkeleton(memorySource('config.yaml', toBytes(text)), ['nose', '01', 'null']);

it('reads the edges between known keypoints, once each', async () => {
  const text =
    'video_sets:\n  C:\\a b.mp4:\n    crop: 0, 640\nskeleton:\n- - nose\n  - 01\n- [01, nose]\n- [null, 01]\n- [nose, other]\n';
  expect(await read(text)).toEqual([
    [0, 1],
    [2, 1],
  ]);
  expect(await read('bodyparts: [nose]\nskeleton:\n')).toEqual([]);
});

it('refuses other files', async () => {
  await expect(read('net_type: resnet_50')).rejects.toThrow(/config.yaml: it is not a DeepLabCut project/);
  await expect(read('skeleton: [[a, b')).rejects.toThrow(/config.yaml: it is not valid YAML \(.*line 1/);
  await expect(read('')).rejects.toThrow(/it is empty/);
});
