import { expect, test } from 'vitest';
import { fit, marginsOfRows, prepare, TABM } from '../fit.ts';

const labels = new Uint8Array(24).map((_, row) => row % 2);
const table = (columns) =>
  prepare(
    { rows: labels.length, columns, column: (i) => Float32Array.from(labels, (label, row) => (i ? row : label)) },
    'tabm',
  );

test('TabM learns from fewer rows than it is wide', async () => {
  const rows = table(3);
  const margins = marginsOfRows(
    await fit(rows, { labels }, { ...TABM, epochs: 3 }, 1),
    rows,
    Int32Array.from(labels.keys()),
  );
  expect(Uint8Array.from(margins, (margin) => +(margin > 0))).toEqual(labels);
});

test('a network that would not fit in memory is refused before it is made', async () => {
  const large = { ...TABM, members: 32, width: 256, embedding: 16 };
  await expect(fit(table(2000), { labels }, large, 1)).rejects.toThrow('up to 1638 features, and there are 2000');
});
