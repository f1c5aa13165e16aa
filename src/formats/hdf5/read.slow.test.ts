import { expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { readHdf5 } from './read.ts';
import { writeHdf5 } from './write.ts';

it('still reads after thousands of damaged files', async () => {
  const bytes = await writeHdf5((root) => void root.attribute('name', 'fine'));
  const read = (end) => readHdf5(memorySource('a.h5', bytes.subarray(0, end)), (root) => root.textAttribute('name'));
  const messages = new Set();
  for (let i = 0; i < 4200; i++) await read(200).catch((error) => messages.add(error.message));
  expect([[...messages], await read()]).toEqual([[expect.stringContaining('is cut short')], 'fine']);
});
