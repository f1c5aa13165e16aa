import type { Packet, VideoTrack } from '../track.ts';

/** Long enough for a large picture on a busy machine. */
const stallMs = 10_000;

/** The decoder's fault or the packet's, as opposed to a failure to read the file. */
export class DecodeError extends Error {
  override name = 'DecodeError';
}

/** One pass forward from a key packet. */
interface Pass {
  packets: AsyncGenerator<Packet, void>;
  nextPacket: number;
  /** The key's own frame: pictures shown before it cannot be decoded in this pass. */
  firstFrame: number;
  latestFrame: number;
}

export async function supportedConfig({ webConfig, info }: VideoTrack): Promise<VideoDecoderConfig | undefined> {
  if (!webConfig || typeof VideoDecoder === 'undefined') return undefined;
  // Software starts sooner after a seek, and its pictures need not be read back from the GPU.
  for (const hardwareAcceleration of ['prefer-software', 'no-preference'] as const) {
    const size = { codedWidth: info.width, codedHeight: info.height };
    const config = { ...size, ...webConfig, hardwareAcceleration, optimizeForLatency: true };
    if ((await VideoDecoder.isConfigSupported(config).catch(() => undefined))?.supported) return config;
  }
  return undefined;
}

/** Decodes with WebCodecs a packet at a time, so that a new wish never waits for an old one. */
export class WebDecoder {
  private decoder?: VideoDecoder;
  private pass?: Pass;
  private error?: Error;
  private wake = () => {};
  private readonly outputs: VideoFrame[] = [];
  private readonly track: VideoTrack;
  private readonly config: VideoDecoderConfig;
  /** Borrows each picture, whose timestamp is its frame number. */
  private readonly onFrame: (frame: VideoFrame) => Promise<void>;

  constructor(track: VideoTrack, config: VideoDecoderConfig, onFrame: WebDecoder['onFrame']) {
    this.track = track;
    this.config = config;
    this.onFrame = onFrame;
  }

  /** Takes one step from a key toward a frame. Throws a DecodeError if that fails, or passes it without a picture. */
  async advance(target: number, key: number): Promise<void> {
    try {
      if (this.outputs.length > 0) return void (await this.handOver());
      const { pass } = this;
      const onTheWay = pass && key <= pass.nextPacket && target >= pass.firstFrame && target > pass.latestFrame;
      await this.feed(onTheWay && this.decoder?.state === 'configured' ? pass : this.begin(key));
      const passed = !(await this.handOver()).includes(target) && (this.pass?.latestFrame ?? Infinity) > target;
      if (passed) throw new DecodeError(`The browser gave no picture for frame ${target}.`);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    if (this.decoder && this.decoder.state !== 'closed') this.decoder.close();
    for (const frame of this.outputs.splice(0)) frame.close();
    this.decoder = this.pass = this.error = undefined;
  }

  private begin(key: number): Pass {
    // A browser may also close a decoder that has been idle.
    if (this.pass || this.decoder?.state !== 'configured') this.close();
    if (!this.decoder) {
      this.decoder = new VideoDecoder({
        output: (frame) => void this.outputs.push(frame),
        error: (error) => {
          this.error = error;
          this.wake();
        },
      });
      this.decoder.addEventListener('dequeue', () => this.wake());
      this.decoder.configure(this.config);
    }
    this.pass = { packets: this.track.packetsFrom(key), nextPacket: key, firstFrame: NaN, latestFrame: -Infinity };
    return this.pass;
  }

  private async feed(pass: Pass): Promise<void> {
    const { value: packet } = await pass.packets.next();
    const decoder = this.decoder!;
    const starting = Number.isNaN(pass.firstFrame);
    pass.nextPacket++;
    try {
      if (packet) {
        if (Number.isNaN(packet.frame)) throw new Error('a picture has no known place');
        if (starting) pass.firstFrame = packet.frame;
        if (packet.frame < pass.firstFrame) return;
        const type = starting ? 'key' : 'delta';
        decoder.decode(new EncodedVideoChunk({ type, timestamp: packet.frame, data: packet.data }));
      }
      if (!packet || this.track.allKeys) {
        await this.unlessStalled(decoder.flush());
        this.pass = undefined;
      }
      while (decoder.decodeQueueSize > 1 && !this.error) {
        await this.unlessStalled(new Promise((resolve) => (this.wake = resolve)));
      }
      if (this.error) throw this.error;
    } catch (cause) {
      throw new DecodeError('The browser could not decode a packet.', { cause });
    }
  }

  private async unlessStalled(work: Promise<void>): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stalled = new Promise<never>((_, reject) => (timer = setTimeout(reject, stallMs, new Error('it stalled'))));
    await Promise.race([work, stalled]).finally(() => clearTimeout(timer));
  }

  private async handOver(): Promise<number[]> {
    const { pass } = this;
    const handed: number[] = [];
    for (let frame; (frame = this.outputs.shift());) {
      try {
        // A decoder that reorders pictures but not their timestamps would put them under wrong numbers.
        if (pass && frame.timestamp <= pass.latestFrame) throw new Error('pictures came out of order');
        if (pass) pass.latestFrame = frame.timestamp;
        handed.push(frame.timestamp);
        await this.onFrame(frame);
      } catch (cause) {
        throw new DecodeError('The browser gave a picture that cannot be used.', { cause });
      } finally {
        frame.close();
      }
    }
    return handed;
  }
}
