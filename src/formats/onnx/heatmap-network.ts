import { fileError, InputError } from '../../core/errors.ts';
import { channelOf, extremes, topOfCell } from '../../core/heatmaps/channel.ts';
import type { HeatMaps, NetworkCard, NetworkTask, Picture } from '../../core/heatmaps/network.ts';
import { crop, shrink, shrunkSize, type Size, squareAround, type Window } from '../../core/pictures/reshape.ts';
import { checkTask, completeCard, DEFAULT_FEEDING, parseCard, sideFileOf, type StatedCard } from './heatmap-card.ts';
import { DAMAGED, readNetworkFile } from './heatmap-file.ts';
import { type Device, openSession, type Session } from './heatmap-session.ts';
import { gpuAdapter } from './runtime.ts';

export type DeviceChoice = Device | 'auto';

/** A network as it is stored. Plain data, so it can be sent to a worker. */
export interface NetworkSource {
  /** Its name, for messages. */
  file: string;
  bytes: Uint8Array;
  /** The card beside it, whose fields win over those inside it. */
  side?: Uint8Array | null;
  /** Wins over both. */
  overrides?: StatedCard;
}

export interface NetworkSettings {
  /** What it is wanted for; by default, poses. A network for something else is refused. */
  tasks?: readonly NetworkTask[];
  device?: DeviceChoice;
  threads?: number;
  /** Asked only for a network that claims to take any size but does not. */
  frameSize?: () => Promise<Size | undefined>;
}

/** What a network made of a frame. `window` is the part of the frame that the maps cover. */
export interface Sight {
  maps: HeatMaps;
  window: Window;
  /** Frame pixels per map pixel. */
  scale: number;
}

export interface Network {
  readonly card: NetworkCard;
  readonly device: Device;
  /** How many pictures `lookAtAll` takes for the price of one. */
  readonly batch: number;
  look(picture: Picture): Promise<Sight>;
  /** For pictures of one size. */
  lookAtAll(pictures: readonly Picture[]): Promise<Sight[]>;
  close(): Promise<void>;
}

async function runAll(session: Session, pictures: readonly Picture[]): Promise<HeatMaps[]> {
  const maps: HeatMaps[] = [];
  for (let i = 0; i < pictures.length; i += session.batch) {
    maps.push(...(await session.run(pictures.slice(i, i + session.batch))));
  }
  return maps;
}

/** The square around the maximum of the finder's first map. */
function windowOf(picture: Picture, maps: HeatMaps, finder: NonNullable<NetworkCard['finder']>): Window {
  const { width, height } = picture;
  const channel = channelOf(maps, 0, { scale: finder.shrink * finder.outputScale, width, height });
  const { column, row } = extremes(channel);
  const { x, y } = topOfCell(channel, column, row);
  return squareAround(picture, x, y, finder.crop);
}

/** The card inside the network, under the one beside it, under the overrides. */
export function statedCardOf(
  { file, bytes, side, overrides = {} }: NetworkSource,
  stored = readNetworkFile(bytes, file),
): StatedCard {
  return {
    ...stored.card,
    ...(side && parseCard(side, sideFileOf(file), { strict: true })),
    ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)),
  };
}

async function openOn(device: Device, source: NetworkSource, settings: NetworkSettings): Promise<Network> {
  const { file, bytes } = source;
  const { tasks = ['single', 'multi'], threads } = settings;
  const stored = readNetworkFile(bytes, file);
  const stated = statedCardOf(source, stored);
  checkTask(stated, tasks, file);
  const sessions: Session[] = [];
  const close = async () => void (await Promise.all(sessions.splice(0).map((session) => session.close())));
  const feeding = { ...DEFAULT_FEEDING, ...stated, file, device, threads };

  try {
    const pictureSize = async () => {
      const size = stated.finder ? undefined : await settings.frameSize?.();
      return size && shrunkSize(size, feeding.shrink);
    };
    sessions.push(await openSession(bytes, { ...feeding, input: stored.input, pictureSize }));
    const card = completeCard(stated, sessions[0].found, tasks, file);
    if (card.finder) {
      if (!stored.finder) throw fileError(file, 'its card declares a finder, but the file holds none.');
      const { input } = readNetworkFile(stored.finder, `${file} (its finder)`);
      sessions.push(await openSession(stored.finder, { ...feeding, input }));
      if (sessions[1].found.scale !== card.finder.outputScale) throw fileError(file, DAMAGED);
    }
    const [main, coarse] = sessions;

    const lookAtAll = async (pictures: readonly Picture[]): Promise<Sight[]> => {
      const { finder } = card;
      const found =
        finder &&
        (await runAll(
          coarse,
          pictures.map((picture) => shrink(picture, finder.shrink)),
        ));
      const windows = pictures.map((picture, i) =>
        found ? windowOf(picture, found[i], finder) : { left: 0, top: 0, width: picture.width, height: picture.height },
      );
      const parts = pictures.map((picture, i) => shrink(found ? crop(picture, windows[i]) : picture, card.shrink));
      const scale = card.shrink * card.outputScale;
      return (await runAll(main, parts)).map((maps, i) => ({ maps, window: windows[i], scale }));
    };
    const look = async (picture: Picture) => (await lookAtAll([picture]))[0];
    return { card, device, batch: main.batch, look, lookAtAll, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Loads onnxruntime. `auto` takes WebGPU on a real graphics card that accepts the network, and otherwise the CPU. */
export async function openNetwork(source: NetworkSource, settings: NetworkSettings = {}): Promise<Network> {
  const { device = 'auto' } = settings;
  const adapter = device === 'cpu' ? 'none' : await gpuAdapter();
  if (device === 'webgpu') {
    if (adapter !== 'none') return openOn('webgpu', source, settings);
    throw new InputError('WebGPU is not available here. Run the network on the CPU, or let Boutline choose.');
  }
  const onCpu = () => openOn('cpu', source, settings);
  return adapter === 'real' ? openOn('webgpu', source, settings).catch(onCpu) : onCpu();
}

export async function withNetwork<T>(
  source: NetworkSource,
  settings: NetworkSettings,
  use: (network: Network) => Promise<T>,
): Promise<T> {
  const network = await openNetwork(source, settings);
  return use(network).finally(network.close);
}
