import { describe, it } from 'vitest';
import { folderCases } from './folder-suite.fixtures.ts';
import { memoryFolder } from './memory-folder.ts';
import { nodeFolder } from './node-folder.node.ts';
import { tempDirectory } from './temp-directory.fixtures.ts';

describe.each([
  ['memory', () => memoryFolder()],
  ['Node', () => nodeFolder(tempDirectory())],
])('the %s folder', (_, makeFolder) => {
  for (const [name, run] of Object.entries(folderCases)) it(name, () => run(makeFolder()));
});
