import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_SAMPLING, predictedStretches, samplesOf } from '../../core/bouts/sampling.ts';
import { memorySource } from '../../core/bytes.ts';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { behaviorInFile } from './behavior.ts';

const read = (name) => readFileSync(sharedPath('methods', 'postprocess', name));

test.skipIf(!hasSharedData)('chooses the expected clips', async () => {
  const cases = JSON.parse(read('sampling.json').toString());
  expect(cases.length).toBeGreaterThan(0);
  for (const { file: name, behavior, mode, pad_length: pad, preserve_individual: individually, clips } of cases) {
    const file = await readJabsPredictions(memorySource(name, read(name)));
    const sampling = { ...DEFAULT_SAMPLING, mode: mode === 'bout' ? 'bouts' : mode, pad, individually };
    const { predictions } = behaviorInFile(file, behavior, []);
    const stretches = new Map([...predictions].map(([subject, own]) => [subject, predictedStretches(own, sampling)]));
    const samples = samplesOf(stretches, file.frames, sampling);
    expect(samples.map(({ subjects, start, end }) => [individually ? +subjects[0] : 0, start, end])).toEqual(clips);
  }
});
