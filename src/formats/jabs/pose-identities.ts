import type { Hdf5Group } from '../hdf5/nodes.ts';
import type { Numbers } from '../hdf5/numbers.ts';

export interface Identities {
  count: number;
  /** The identity in each slot, laid out [frame][slot], or -1. */
  ofSlot: Int32Array;
  /** The track in each slot, in version 3. */
  tracks?: Numbers;
  notices: string[];
}

/** Version 3 has short tracks only. Saved labels depend on JABS's way of making identities of them, which this is. */
export function identitiesFromTracks(group: Hdf5Group, frames: number, slots: number): Identities {
  const used = group.requireDataset('instance_count').expectShape(frames).numbers();
  const tracks = group.requireDataset('instance_track_id').expectShape(frames, slots).numbers();
  const ofSlot = new Int32Array(frames * slots).fill(-1);
  const ofTrack = new Map<number, number>();
  // Counts, not flags: a track with a hole returns its identity to the pool each time it ends.
  const pool = new Int32Array(slots).fill(1);
  let previous = tracks.subarray(0, 0);
  let [count, holes] = [0, false];
  for (let frame = 0; frame < frames; frame++) {
    if (!(used[frame] >= 0 && used[frame] <= slots))
      throw group.invalid(`counts more animals in frame ${frame} than it has room for`);
    const current = tracks.subarray(frame * slots, frame * slots + used[frame]);
    for (const track of previous) if (!current.includes(track)) pool[ofTrack.get(track)!]++;
    for (let slot = 0; slot < current.length; slot++) {
      let identity = ofTrack.get(current[slot]);
      if (identity === undefined) {
        identity = pool.findIndex((free) => free > 0);
        if (identity < 0) throw group.invalid(`has more tracks in frame ${frame} than it has room for`);
        pool[identity]--;
        ofTrack.set(current[slot], identity);
        count = Math.max(count, identity + 1);
      } else if (!previous.includes(current[slot])) holes = true;
      ofSlot[frame * slots + slot] = identity;
    }
    previous = current;
  }
  const notices = holes
    ? ['Some tracks skip frames. Their poses are shown at the frames the file gives; JABS shows them earlier.']
    : [];
  return { count, ofSlot, tracks, notices };
}

/** From version 4 on, the file names the identity in each slot, from 1. */
export function storedIdentities(group: Hdf5Group, frames: number, slots: number): Identities {
  const ids = group.requireDataset('instance_embed_id').expectShape(frames, slots).numbers();
  const masked = group.requireDataset('id_mask').expectShape(frames, slots).numbers();
  const ofSlot = new Int32Array(frames * slots);
  let largest = 0;
  for (let i = 0; i < ofSlot.length; i++) {
    const id = masked[i] || !(ids[i] >= 1) ? 0 : Math.floor(ids[i]);
    ofSlot[i] = id - 1;
    if (id > largest) largest = id;
  }
  const count = group.dataset('instance_id_center')?.shape[0] ?? largest;
  if (largest > count) throw group.invalid(`uses identity ${largest} but has only ${count}`);
  return { count, ofSlot, notices: [] };
}
