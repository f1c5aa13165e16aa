/**
 * The column for each row, no two the same, at the least total cost (shortest augmenting paths).
 * `costs` is finite and laid out [row][column], with at least as many columns as rows.
 */
export function assignRows(costs: ArrayLike<number>, rows: number, columns: number): number[] {
  const rowPrice = new Array<number>(rows).fill(0);
  const columnPrice = new Array<number>(columns).fill(0);
  const rowOfColumn = new Array<number>(columns).fill(-1);
  const columnOfRow = new Array<number>(rows).fill(-1);
  const distance = new Array<number>(columns);
  const reachedFrom = new Array<number>(columns);
  const settled = new Array<boolean>(columns);

  for (let start = 0; start < rows; start++) {
    distance.fill(Infinity);
    settled.fill(false);
    let [nearest, length] = [-1, 0];
    for (let row = start; row >= 0; row = rowOfColumn[nearest]) {
      nearest = -1;
      for (let column = 0; column < columns; column++) {
        if (settled[column]) continue;
        const through = length + costs[row * columns + column] - rowPrice[row] - columnPrice[column];
        if (through < distance[column]) {
          distance[column] = through;
          reachedFrom[column] = row;
        }
        if (nearest < 0 || distance[column] < distance[nearest]) nearest = column;
      }
      settled[nearest] = true;
      length = distance[nearest];
    }
    rowPrice[start] += length;
    for (let column = 0; column < columns; column++) {
      if (!settled[column] || column === nearest) continue;
      rowPrice[rowOfColumn[column]] += length - distance[column];
      columnPrice[column] -= length - distance[column];
    }
    for (let column = nearest; column >= 0;) {
      const row = reachedFrom[column];
      rowOfColumn[column] = row;
      [columnOfRow[row], column] = [column, columnOfRow[row]];
    }
  }
  return columnOfRow;
}
