import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom, shuffle } from '../random.ts';
import { linkInstances } from './link.ts';

/** Links sightings of animals 20 pixels long, in a shuffled order, and returns them with the animal each was given. */
function link(sightings, trackCount = 0) {
  const mixed = shuffle([...sightings], seededRandom(1));
  const instances = {
    keypoints: 2,
    frames: Int32Array.from(mixed, ({ frame }) => frame),
    tracks: Int32Array.from(mixed, ({ track = -1 }) => track),
    manual: Uint8Array.from(mixed, ({ manual = 0 }) => manual),
    points: Float32Array.from(mixed.flatMap(({ x, y }) => [x, y, x + 20, y])),
  };
  const animals = linkInstances(instances, [...mixed.keys()], trackCount);
  return mixed.map((sighting, i) => ({ ...sighting, animal: animals[i] }));
}

const walk = (name, frames, place) => Array.from({ length: frames }, (_, frame) => ({ name, frame, ...place(frame) }));
const animalsOf = (linked, name) => [...new Set(linked.filter((one) => one.name === name).map((one) => one.animal))];

describe('linkInstances', () => {
  it('follows animals that pass each other, and through gaps', () => {
    const a = walk('a', 100, (t) => ({ x: 2 * t, y: 0 })).filter(({ frame }) => frame < 70 || frame > 85);
    const b = walk('b', 100, (t) => ({ x: 200 - 2 * t, y: 15 })).filter(({ frame }) => frame < 75 || frame > 90);
    const linked = link([...a, ...b]);
    expect([...animalsOf(linked, 'a'), ...animalsOf(linked, 'b')].sort()).toEqual([0, 1]);
  });

  it.each([0, 1])('carries a known identity (%i) backward and forward', (track) => {
    const linked = link(
      [
        ...walk('a', 60, (t) => ({ x: t, y: 0, ...(t === 30 && { track }) })),
        ...walk('b', 60, (t) => ({ x: t, y: 90 })),
      ],
      2,
    );
    expect([animalsOf(linked, 'a'), animalsOf(linked, 'b')]).toEqual([[track], [1 - track]]);
  });

  it('places the swap that known identities call for where the animals met', () => {
    // They cross in frame 40, faster than they are apart: by distance alone, they bounce.
    const known = (t, track) => (t === 0 || t === 99 ? { track } : {});
    const a = walk('a', 100, (t) => ({ x: 3 * (t - 39.5), y: 0, ...known(t, 0) }));
    const b = walk('b', 100, (t) => ({ x: -3 * (t - 39.5), y: 1, ...known(t, 1) }));
    expect(animalsOf(link([...a, ...b].map((one) => ({ ...one, track: -1 }))), 'a')).toHaveLength(2);
    const linked = link([...a, ...b], 2);
    expect([animalsOf(linked, 'a'), animalsOf(linked, 'b')]).toEqual([[0], [1]]);
  });

  it('leaves out a rare extra detection beside known tracks, and a prediction before what a person placed', () => {
    const mouse = walk('mouse', 100, (t) => ({ x: t, y: 0, ...(t === 0 && { track: 0 }) }));
    const linked = link(
      [...mouse, { name: 'shadow', frame: 50, x: 300, y: 300 }, { name: 'placed', frame: 70, x: 72, y: 2, manual: 1 }],
      1,
    );
    expect([animalsOf(linked, 'shadow'), animalsOf(linked, 'placed')]).toEqual([[-1], [0]]);
  });

  it('never changes a track, nor gives one animal to two instances in a frame', () => {
    const sighting = fc.record({
      frame: fc.nat(12),
      x: fc.nat(99),
      y: fc.nat(99),
      track: fc.integer({ min: -4, max: 2 }).map((track) => Math.max(-1, track)),
    });
    const selector = (one) => (one.track < 0 ? one : `${one.frame} ${one.track}`);
    const property = fc.property(fc.uniqueArray(sighting, { selector, maxLength: 60, size: 'max' }), (sightings) => {
      const linked = link(sightings, 3);
      for (const { track, animal } of linked) if (track >= 0) expect(animal).toBe(track);
      const places = linked.filter(({ animal }) => animal >= 0).map(({ frame, animal }) => `${frame} ${animal}`);
      expect(new Set(places).size).toBe(places.length);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
