import { describe, expect, it } from 'vitest';
import { pointAt } from '../../core/pose/pose.ts';
import { simulate } from '../simulate.ts';
import { KEYPOINT } from '../skeleton.ts';
import { createRenderer } from './render.ts';

const simulation = simulate({ seed: 3, frames: 300, animals: 3, size: 320 });
const render = createRenderer(simulation, 1);

describe('createRenderer', () => {
  it.each([0, 100, 200, 299])('draws the dark, agouti and light mouse where their poses are in frame %i', (frame) => {
    const { pixels, size } = render(frame);
    const [dark, agouti, light] = simulation.truth.animals.map((animal) => {
      const [x, y] = pointAt(simulation.truth, animal, KEYPOINT.CENTER_SPINE, frame).map(Math.round);
      const [red, , blue] = pixels.subarray(3 * (y * size + x));
      return { red, warmth: red - blue };
    });
    expect(dark.red).toBeLessThan(100);
    expect(agouti.red).toBeLessThan(165);
    expect(agouti.warmth).toBeGreaterThan(25);
    expect(light.red).toBeGreaterThan(170);
    expect(light.warmth).toBeLessThan(15);
  });

  it('leaves nothing of one frame in the next', () => {
    const first = Buffer.from(render(10).pixels);
    expect(first.equals(Buffer.from(render(250).pixels))).toBe(false);
    expect(first.equals(Buffer.from(render(10).pixels))).toBe(true);
  });
});
