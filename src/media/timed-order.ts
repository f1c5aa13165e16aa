import { lastAtMost, type Route } from './track.ts';

interface TimedOrder {
  /** Ascending, one for each frame. */
  shownTimes: number[];
  frameOf(packet: number): number;
  route(frame: number): Route;
  /** In a file that is cut off, how many frames are sure to have no lost frame before them. */
  framesBeforeCut(): number;
}

/** Numbers packets by the time each is shown. An edit list gives those that it hides a negative time. */
export function numberByTime(times: ArrayLike<number>, keys: ArrayLike<number>): TimedOrder {
  const packets = Array.from({ length: times.length }, (_, packet) => packet).sort((a, b) => times[a] - times[b]);
  const hidden = packets.reduce((count, packet) => count + Number(times[packet] < 0), 0);
  const frames = new Int32Array(times.length);
  packets.forEach((packet, rank) => (frames[packet] = rank - hidden));
  return {
    shownTimes: packets.slice(hidden).map((packet) => times[packet]),
    frameOf: (packet) => frames[packet],
    route(frame) {
      const packet = packets[Math.max(0, frame + hidden)];
      let position = lastAtMost(keys, packet);
      // A frame shown before its own key leans on the group before.
      if (position > 0 && frames[keys[position]] > frame) position--;
      return { key: keys[position], packet };
    },
    framesBeforeCut() {
      // Where pictures are stored out of order, a lost one may belong before any that is shown after the last stored.
      const inOrder = packets.every((packet, rank) => packet === rank);
      if (inOrder) return times.length - hidden;
      const step = (rank: number) => times[packets[rank]] - times[packets[rank - 1]];
      const usual = (times[packets[packets.length - 1]] - times[packets[0]]) / (packets.length - 1);
      let rank = Math.max(1, packets.length - 16);
      while (rank < packets.length && step(rank) < 1.5 * usual) rank++;
      return Math.max(0, rank - hidden);
    },
  };
}
