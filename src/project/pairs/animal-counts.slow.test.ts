import { expect, test } from 'vitest';
import { listTracks, trackOf } from '../../core/labels/labels.ts';
import { subtract, totalFrames } from '../../core/tracks/interval.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { openProject } from '../project.ts';
import { addPairBehaviors, addPairRecording, trainAndPredict } from './pairs.fixtures.ts';

/** By frame. A bout that is given to the wrong pair or direction is both missed and mistaken. */
function f1(truth, predicted, name) {
  const own = (tracks) => listTracks(tracks).filter(({ behavior }) => behavior === name);
  const [real, said] = [truth, predicted].map((side) => totalFrames(own(side).flatMap(({ track }) => boutsOf(track))));
  const missed = own(truth).flatMap(({ subject, track }) =>
    subtract(track, boutsOf(trackOf(predicted, name, subject))),
  );
  return (2 * (real - totalFrames(missed))) / (real + said);
}

test('a model that learned from the bouts of four animals finds who sniffs whom among 2, 3 and 6', async () => {
  const folder = memoryFolder();
  await addPairBehaviors(folder);
  for (const seed of [21, 22])
    await addPairRecording(folder, `${seed}`, { seed, animals: 4, frames: 2700, labeled: true });
  const truths = new Map();
  for (const animals of [2, 3, 6]) {
    const shape = { seed: 30 + animals, animals, frames: 10_800 / animals };
    truths.set(`of-${animals}`, await addPairRecording(folder, `of-${animals}`, shape));
  }
  const predicted = await trainAndPredict(await openProject(folder), [...truths.keys()]);
  for (const [i, [id, truth]] of [...truths].entries()) {
    for (const name of ['Sniffing', 'Contact'])
      expect(f1(truth, predicted[i], name), `${name}, ${id}`).toBeGreaterThan(0.5);
  }
}, 240_000);
