import { expect, it } from 'vitest';
import { memoryFolder } from '../storage/memory-folder.ts';
import { findNamedFile } from './named-files.ts';

it('finds what a plan names beside it, then in the project, and never outside', async () => {
  const folder = memoryFolder('project');
  for (const path of ['a/plans/both.csv', 'both.csv', 'tables/top.csv']) await folder.write(path, new Uint8Array(1));
  const find = (name) => findNamedFile(folder, 'a/plans', name);
  expect(await find('both.csv')).toBe('a/plans/both.csv');
  expect(await find('../../both.csv')).toBe('both.csv');
  expect(await find('.\\tables\\top.csv')).toBe('tables/top.csv');
  for (const name of ['gone.csv', 'tables', '../../../both.csv', '/both.csv', 'C:\\both.csv', '.. /both.csv', ''])
    expect(await find(name), name).toBeUndefined();
});
