import { expect, it } from 'vitest';
import { tempDirectory } from '../src/storage/temp-directory.fixtures.ts';
import { readContents } from './check/contents.ts';
import { EXAMPLE_FILES } from './check/formats.ts';
import { writeEveryKind } from './make/files.ts';
import { filesIn } from './releases.ts';

it('can still record a release, with a reader for every file', async () => {
  const directory = tempDirectory();
  await writeEveryKind(directory);
  const files = filesIn(directory);
  expect(
    Object.values(EXAMPLE_FILES).filter((example) => example && !files.some((file) => example.test(file))),
  ).toEqual([]);
  expect((await readContents(directory)).unread).toEqual([]);
});
