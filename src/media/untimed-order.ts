import { type Syntax, withRunUp } from './codecs/syntax.ts';
import { lastAtMost, type VideoTrack } from './track.ts';

type Numbered = Pick<VideoTrack, 'packetCount' | 'allKeys' | 'webConfig' | 'route' | 'packetsFrom'>;

interface PacketStore {
  count: number;
  /** Ascending, and starting with 0. */
  keys: number[];
  read(packet: number): Promise<Uint8Array>;
}

/**
 * The rank of each place, or NaN where it cannot be known. A damaged packet (NaN) could have been shown anywhere near
 * its neighbors, so they are ranked only if the gap that it left can be seen.
 */
export function rankPlaces(places: readonly number[]): number[] {
  const whole = places.map((_, i) => i).filter((i) => !Number.isNaN(places[i]));
  const sorted = whole.toSorted((a, b) => places[a] - places[b]);
  const ranks = places.map(() => NaN);
  if (whole.length === places.length) {
    sorted.forEach((packet, rank) => (ranks[packet] = rank));
    return ranks;
  }
  const step = sorted
    .slice(1)
    .reduce((least, packet, i) => Math.min(least, places[packet] - places[sorted[i]]), Infinity);
  const spaced = places.map((place) => (place - places[sorted[0]]) / step);
  if (spaced[sorted[sorted.length - 1]] === places.length - 1 && whole.every((i) => Number.isInteger(spaced[i]))) {
    return spaced;
  }
  // Encoders move a picture by up to three places, unless this group shows more.
  const lost = places.map((_, i) => i).filter((i) => Number.isNaN(places[i]));
  const reach = sorted.reduce((most, packet, rank) => Math.max(most, Math.abs(packet - rank)), 3) + lost.length;
  sorted.forEach((packet, rank) => {
    if (lost.every((i) => Math.abs(i - packet) > reach)) ranks[packet] = rank + lost.filter((i) => i < packet).length;
  });
  return ranks;
}

/**
 * Numbers the packets of a container without times. The packets from one key to the next are always those same frames,
 * in some order, so a group's order is read from the codec's headers only when the group is needed.
 */
export function numberBySyntax(store: PacketStore, syntax: Syntax | undefined): Numbered {
  const { count, keys } = store;
  const groups = new Map<number, number[]>();

  async function framesOfGroup(position: number): Promise<number[]> {
    const [start, end] = [keys[position], keys[position + 1] ?? count];
    if (end - start === 1) return [start];
    let frames = groups.get(position);
    if (!frames) {
      const place = syntax?.placer?.();
      const places: number[] = [];
      for (let packet = start; packet < end; packet++) places.push(place ? place(await store.read(packet)) : packet);
      frames = rankPlaces(places).map((rank) => start + rank);
      groups.set(position, frames);
    }
    return frames;
  }

  const numbered: Numbered = {
    packetCount: count,
    allKeys: keys.length === count,
    webConfig: syntax?.webConfig,
    async route(frame) {
      const position = lastAtMost(keys, frame);
      const frames = await framesOfGroup(position);
      // A frame shown before its own key leans on the group before.
      const key = keys[position > 0 && frames[0] > frame ? position - 1 : position];
      return { key, packet: keys[position] + Math.max(0, frames.indexOf(frame)) };
    },
    async *packetsFrom(key) {
      for (let position = lastAtMost(keys, key); position < keys.length; position++) {
        for (const [i, frame] of (await framesOfGroup(position)).entries()) {
          const packet = keys[position] + i;
          const data = await store.read(packet);
          yield {
            data: syntax && packet === key && data.length ? syntax.withHeaders(data) : data,
            key: i === 0,
            frame,
          };
        }
      }
    },
  };
  return withRunUp(numbered, syntax);
}
