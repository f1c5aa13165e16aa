import { readdirSync, readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { describe, expect, it } from 'vitest';
import { assetPath } from '../cli/assets.ts';
import { memorySource } from '../core/bytes.ts';
import { boutsOf, toFrameStates } from '../core/tracks/track.ts';
import { readPoseFile } from '../formats/registry.ts';
import { SAMPLE_BEHAVIORS, SAMPLE_RECORDINGS, sampleLabels } from './sample.ts';
import { simulate } from './simulate.ts';

const read = (path) => new Uint8Array(readFileSync(assetPath('sample', path)));
const readJson = (path) => JSON.parse(readFileSync(assetPath('sample', path), 'utf8'));
const differing = (a, b) => Array.from(a).filter((value, i) => !Object.is(value, b[i])).length;
const STALE = 'The simulator has changed: run "npm run sample".';

describe.each(SAMPLE_RECORDINGS)('$name', (recording) => {
  const { name, frames, size, labeled } = recording;
  const simulation = simulate(recording);

  it("holds the simulator's poses", async () => {
    const file = `${name}_pose_est_v5.h5`;
    const { pose } = await readPoseFile(memorySource(file, read(file)));
    expect(pose).toMatchObject({ frames, edges: simulation.pose.edges, landmarks: simulation.pose.landmarks });
    expect(pose.cmPerPixel).toBeCloseTo(simulation.pose.cmPerPixel, 6);
    expect(pose.animals).toHaveLength(recording.animals);
    simulation.pose.animals.forEach((animal, index) => {
      expect(differing(animal.coordinates, pose.animals[index].coordinates), STALE).toBe(0);
      expect(differing(animal.present, pose.animals[index].present), STALE).toBe(0);
    });
  });

  it('has an H.264 video with a picture for every pose', async () => {
    const input = new Input({ source: new BufferSource(read(`${name}.mp4`)), formats: ALL_FORMATS });
    const video = await input.getPrimaryVideoTrack();
    expect([video.codec, video.displayWidth, video.displayHeight]).toEqual(['avc', size, size]);
    expect((await video.computePacketStats()).packetCount).toBe(frames);
  });

  it(labeled ? 'has true labels, of both kinds' : 'has no labels', () => {
    const path = `jabs/annotations/${name}.json`;
    expect(readJson('manifest.json').files.includes(path)).toBe(labeled);
    if (!labeled) return;
    const stored = readJson(path).unfragmented_labels;
    expect(Object.keys(stored)).toHaveLength(recording.animals);
    for (const [animal, behaviors] of Object.entries(stored)) {
      expect(Object.keys(behaviors)).toEqual(['Grooming', 'Rearing']);
      for (const [behavior, blocks] of Object.entries(behaviors)) {
        const truth = toFrameStates(simulation.tracks.get(animal).get(behavior), frames);
        expect(new Set(blocks.map((block) => block.present)).size).toBe(2);
        for (const { start, end, present } of blocks)
          expect([...new Set(truth.slice(start, end + 1))]).toEqual([+present]);
      }
    }
  });
});

describe('the sample project', () => {
  it('opens on Grooming, with a labeled bout in the first five seconds', () => {
    const [first] = SAMPLE_RECORDINGS;
    const project = readJson('jabs/project.json');
    expect(Object.keys(project.behavior)).toEqual(SAMPLE_BEHAVIORS);
    expect(project.selected_behavior).toBe('Grooming');
    const [bout] = boutsOf(sampleLabels(simulate(first), 0).get('Grooming'));
    expect(bout.start).toBeLessThan(4 * first.fps);
    const blocks = readJson(`jabs/annotations/${first.name}.json`).labels[0].Grooming;
    expect(blocks).toContainEqual({ start: bout.start, end: bout.end - 1, present: true });
  });

  it('lists every file in its manifest, and stays within 4.5 MB', () => {
    const found = readdirSync(assetPath('sample'), { recursive: true })
      .map((path) => ({ path: path.replaceAll(sep, '/'), stats: statSync(assetPath('sample', path)) }))
      .filter(({ path, stats }) => stats.isFile() && !path.endsWith('.DS_Store'));
    expect(found.map(({ path }) => path).sort()).toEqual([...readJson('manifest.json').files, 'manifest.json'].sort());
    expect(found.reduce((sum, { stats }) => sum + stats.size, 0)).toBeLessThanOrEqual(4.5e6);
  });
});
