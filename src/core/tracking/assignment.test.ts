import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assignRows } from './assignment.ts';

function cheapest(matrix, taken = []) {
  if (taken.length === matrix.length) return 0;
  const row = matrix[taken.length];
  return Math.min(
    ...row.map((cost, column) => (taken.includes(column) ? Infinity : cost + cheapest(matrix, [...taken, column]))),
  );
}

it('finds as cheap an assignment as trying them all', () => {
  const matrices = fc.integer({ min: 1, max: 6 }).chain((columns) =>
    fc.array(fc.array(fc.integer({ min: -9, max: 20 }), { minLength: columns, maxLength: columns }), {
      minLength: 1,
      maxLength: columns,
    }),
  );
  const property = fc.property(matrices, (matrix) => {
    const columns = assignRows(matrix.flat(), matrix.length, matrix[0].length);
    expect(new Set(columns).size).toBe(matrix.length);
    expect(columns.reduce((sum, column, row) => sum + matrix[row][column], 0)).toBe(cheapest(matrix));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
