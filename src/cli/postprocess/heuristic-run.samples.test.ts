import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { expectSameTable } from '../../formats/postprocess/expected.fixtures.ts';
import { BUILT_IN_RULES } from '../../formats/rules/built-in.ts';
import { sharedPath } from '../../shared-data.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { heuristicClassify } from './heuristic-run.ts';

const folder = sharedPath('methods/postprocess/6_heuristics');

test.skipIf(!existsSync(folder)).each([...BUILT_IN_RULES.keys(), 'custom'])(
  "%s gives JABS-postprocess's tables",
  async (name) => {
    const flags = {
      projectFolder: join(folder, 'project'),
      featureFolder: join(folder, 'features'),
      behaviorConfig: name === 'custom' ? join(folder, 'custom.yaml') : name,
      outPrefix: join(tempDirectory(), 'behavior'),
      outBinSize: 1,
    };
    const { files } = (await heuristicClassify(flags, {})).json;
    expect(files).toHaveLength(2);
    for (const file of files) expectSameTable(readFileSync(file), join(folder, 'expected', basename(file)));
  },
);
