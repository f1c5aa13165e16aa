import { expect, test } from 'vitest';
import { withFile } from '../storage/file-source.node.ts';
import { tempDirectory } from '../storage/temp-directory.fixtures.ts';
import { clips, ffmpeg, readNumber } from './clips.fixtures.ts';
import { drawNumber } from './frame-number.fixtures.ts';
import { checkFrames } from './frames-check.fixtures.ts';
import { pushFrames, readFrames } from './frames.ts';
import { openTrack } from './open-track.ts';

test.each(clips)('$name gives each frame once, in order', checkFrames);

test.each([
  ['open-groups.mp4', '-c:v libx264 -g 70 -x264-params open-gop=1:scenecut=0'],
  ['one-key.mp4', '-c:v libx264 -g 1000 -sc_threshold 0'],
  ['two-way.mpg', '-c:v mpeg2video -bf 2 -g 45'],
  ['two-way.avi', '-c:v mpeg4 -bf 2 -g 12'],
])('no frame is lost between the passes through %s', async (name, codec) => {
  const directory = tempDirectory();
  const all = Array.from({ length: 700 }, (_, frame) => frame);
  const pixels = Buffer.concat(all.map((frame) => drawNumber(frame, 64, 48)));
  ffmpeg(directory, `-f rawvideo -pix_fmt gray -s 64x48 -r 25 -i - ${codec} -pix_fmt yuv420p -q:v 3 ${name}`, pixels);
  await withFile(`${directory}/${name}`, async (source) => {
    const track = await openTrack(source);
    const seen = [];
    const see = ({ picture }) => seen.push(picture && readNumber(picture.pixels, 64, 48));
    const sparse = all.filter((frame) => frame % 3 === 0);
    await pushFrames(track, { start: 0, end: 700 }, see);
    for await (const frame of readFrames(track, all)) see(frame);
    for await (const frame of readFrames(track, sparse)) see(frame);
    expect(seen).toEqual([...all, ...all, ...sparse]);
  });
});
