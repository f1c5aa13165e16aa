export interface Match {
  row: number;
  column: number;
  cost: number;
}

/** Pairs rows with columns, one to one, by rising cost. A pair whose cost is Infinity or NaN is not allowed. */
export function greedyMatches(rows: number, columns: number, costOf: (row: number, column: number) => number): Match[] {
  const pairs: Match[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cost = costOf(row, column);
      if (cost < Infinity) pairs.push({ row, column, cost });
    }
  }
  const [takenRows, takenColumns] = [new Uint8Array(rows), new Uint8Array(columns)];
  return pairs
    .sort((a, b) => a.cost - b.cost)
    .filter(({ row, column }) => {
      if (takenRows[row] || takenColumns[column]) return false;
      takenRows[row] = takenColumns[column] = 1;
      return true;
    });
}
