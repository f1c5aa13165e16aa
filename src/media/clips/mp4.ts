import { EncodedPacket, EncodedVideoPacketSource, Mp4OutputFormat, Output, StreamTarget } from 'mediabunny';
import type { StreamTargetChunk } from 'mediabunny';
import { h264Syntax } from '../codecs/h264.ts';
import type { CodedPicture } from './encode.ts';
import type { Sink } from './sink.ts';
import type { Size } from './yuv.ts';

/** An MP4 of `frames` pictures at an even rate. Its index is at the front, so it plays while it downloads. */
export async function startMp4(sink: Sink, { width, height }: Size, fps: number, frames: number) {
  let failure: { error: unknown } | undefined;
  // The library does not wait for its writes, so it would lose an error of theirs.
  async function write({ data, position }: StreamTargetChunk): Promise<void> {
    try {
      if (!failure) await sink(data, position);
    } catch (error) {
      failure = { error };
    }
  }
  const checkWrites = () => {
    if (failure) throw failure.error;
  };
  const output = new Output({
    format: new Mp4OutputFormat({ fastStart: 'reserve' }),
    target: new StreamTarget(new WritableStream({ write })),
  });
  const source = new EncodedVideoPacketSource('avc');
  output.addVideoTrack(source, { frameRate: fps, maximumPacketCount: frames });
  await output.start();

  let added = 0;
  return {
    async add({ data, key }: CodedPicture): Promise<void> {
      const config = added === 0 ? h264Syntax(new Uint8Array(), data)?.webConfig : undefined;
      const packet = new EncodedPacket(data, key ? 'key' : 'delta', added++ / fps, 1 / fps);
      await source.add(packet, config && { decoderConfig: { ...config, codedWidth: width, codedHeight: height } });
      checkWrites();
    },
    async finish(): Promise<void> {
      await output.finalize();
      checkWrites();
    },
  };
}
