import { expect, test } from 'vitest';
import { TASKS } from './tasks.ts';

test("every feature's tasks are listed, and none hides another of its name", () => {
  const lists = Object.values(import.meta.glob(['./*/tasks.ts', '!./learning/*'], { eager: true })).flatMap(
    Object.values,
  );
  const entries = lists.flatMap(Object.entries);
  expect(entries.length).toBeGreaterThan(0);
  expect(entries.filter(([name, load]) => TASKS[name] !== load).map(([name]) => name)).toEqual([]);
});
