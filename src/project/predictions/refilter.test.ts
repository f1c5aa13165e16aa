import { expect, test } from 'vitest';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { listBehaviors, putBehavior } from '../behaviors.ts';
import { withSource } from '../files.ts';
import { simulatedProject } from '../learning/project.fixtures.ts';
import { paths } from '../paths.ts';
import { openProject, updateJabsProject, updateSettings } from '../project.ts';
import { filtersOf } from './filters.ts';
import { refilterPredictions } from './refilter.ts';
import { writePredictions } from './write.ts';

const statesOf = (text) => Int8Array.from(text, (sign) => '?.#'.indexOf(sign) - 1);
const RAW = '..###..###.....#....';

test("prediction files follow JABS's stages, then the behavior's own filter, and keep their raw classes", async () => {
  const folder = nodeFolder(tempDirectory());
  const { simulations } = await simulatedProject(folder, { recordings: 1, frames: RAW.length, animals: 1 });
  const path = paths.predictions('cage-0');
  async function expectStored(filtered) {
    const stored = (await withSource(folder, path, readJabsPredictions)).behaviors.get('Locomotion');
    expect([stored.predictedClass, stored.postprocessed]).toEqual([statesOf(RAW), filtered && statesOf(filtered)]);
  }
  async function setFilter(filter) {
    const listed = listBehaviors(await openProject(folder));
    await putBehavior(folder, { ...listed[0], filter }, { listed });
    expect(await refilterPredictions(await openProject(folder), ['Locomotion'])).toEqual([]);
  }

  const postprocessing = [
    { stage_name: 'BoutStitchingStage', parameters: { max_stitch_gap: 2 } },
    { stage_name: 'BoutDurationFilterStage', parameters: { min_duration: 9 }, enabled: false },
  ];
  await updateJabsProject(folder, (jabs) => ({ ...jabs, behavior: { Locomotion: { postprocessing } } }));
  const prediction = { states: statesOf(RAW), probability: new Float32Array(RAW.length).fill(0.5) };
  await writePredictions(
    folder,
    { animals: path, pairs: 'pairs.h5' },
    new Map([['Locomotion', new Map([['0', prediction]])]]),
    { pose: simulations[0].pose, poseFile: 'p.h5', poseHash: 'a', classifierFile: 'm.onnx', classifierHash: 'b' },
    filtersOf(await openProject(folder), 30),
  );
  await expectStored('..########.....#....');

  await updateSettings(folder, (settings) => ({ ...settings, fps: 10 }));
  await setFilter({ unit: 'seconds', interpolate: 0, stitch: 0, minBout: 0.2 });
  await expectStored('..###..###..........');

  await setFilter({ unit: 'frames', interpolate: 0, stitch: 0, minBout: 0 });
  await expectStored(undefined);
});
