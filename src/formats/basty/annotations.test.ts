import { describe, expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { annotationLabels } from '../../core/mapping/annotations.ts';
import { readBastyAnnotations } from './annotations.ts';

describe('basty’s annotations', () => {
  const read = (text) => readBastyAnnotations(memorySource('fly.csv', new TextEncoder().encode(text)));

  test('are read as people save them, and overlaps go by priority, else to the later row', async () => {
    const plain = await read('Behavior,Beginning,End\nIdle&Other,0,2\nPump,2,5\nGroom,4,6\n');
    const saved =
      '\ufeffFly 1\r\n\r\nEND;behaviour;Beginning\r\n2;Idle&Other;0\r\n5,0; Pump ;2\r\n;;\r\n6;Groom;4\r\n13;Total;6';
    expect(await read(saved)).toEqual(plain);
    expect([...annotationLabels(plain, 7).labels]).toEqual([0, 0, 4, 4, 3, 3, -1]);
    expect([...annotationLabels(plain, 7, { priority: ['Pump'] }).labels]).toEqual([0, 0, 4, 4, 4, 3, -1]);
  });

  test.each([
    ['a,1.5,3', /fly.csv: on line 2, Beginning is “1.5”/],
    ['a,0,"1,000"', /End is “1,000”/],
    ['a,1,', /End is “”/],
    ['a,5,3', /ends before/],
    ['', /no annotations/],
    [',1,3', /no behavior/],
  ])('refuse the row %s', async (row, message) => {
    await expect(read(`Behavior,Beginning,End\n${row}`)).rejects.toThrow(message);
  });
});
