import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BufferSource, EncodedPacketSink, Input, MP4, QTFF } from 'mediabunny';
import { expect, test } from 'vitest';
import { seededRandom } from '../core/random.ts';
import { clips, clipsDirectory } from './clips.fixtures.ts';
import { listMp4Packets } from './mp4-packets.ts';
import { listPackets } from './timed-track.ts';

const read = (name: string) => readFileSync(join(clipsDirectory(), name));

async function listBothWays(bytes: Buffer) {
  const track = (await new Input({ formats: [MP4, QTFF], source: new BufferSource(bytes) }).getPrimaryVideoTrack())!;
  const at = bytes.indexOf('moov');
  const index = bytes.subarray(at + 4, at - 4 + bytes.readUInt32BE(at - 4));
  const mp4 = { index, id: track.id, ticksPerSecond: await track.getTimeResolution(), fileSize: bytes.length };
  const sink = new EncodedPacketSink(track);
  return { walked: await listPackets(sink), listed: await listMp4Packets(mp4, sink) };
}

test('the tables of a whole MP4 give the packets that the demuxer gives', async () => {
  for (const { name } of clips.filter((clip) => /\.(mp4|mov)$/.test(clip.name))) {
    const { walked, listed } = await listBothWays(read(name));
    expect(listed, name).toEqual(['fragments.mp4', 'cut-off.mp4'].includes(name) ? undefined : walked);
  }
}, 60_000);

test('damaged tables give the same packets or none', async () => {
  const random = seededRandom(1);
  const whole = read('groups.mp4');
  const [start, end] = [whole.indexOf('stts') - 4, whole.indexOf('stco') + 16];
  const outcomes = { same: 0, none: 0 };
  for (let trial = 0; trial < 150; trial++) {
    const bytes = Buffer.from(whole);
    bytes[start + Math.floor(random() * (end - start))] ^= 1 << Math.floor(random() * 8);
    const both = await listBothWays(bytes).catch(() => undefined);
    if (both?.listed) expect(both.listed, `trial ${trial}`).toEqual(both.walked);
    outcomes[both?.listed ? 'same' : 'none']++;
  }
  expect(Math.min(outcomes.same, outcomes.none)).toBeGreaterThan(15);
});
