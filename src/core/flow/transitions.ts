import type { Table } from '../table.ts';

/** Counts of changes from the row's state to the column's. */
export type Matrix = number[][];

export interface FlowRecording {
  handle: string;
  group: string;
  /** Over one list of states for all recordings. */
  matrix: Matrix;
}

/** `states` holds each frame's place in the list of states. Anything else is missing, and nothing is counted across it. */
export function transitionMatrix(states: ArrayLike<number>, stateCount: number): Matrix {
  const matrix = Array.from({ length: stateCount }, () => new Array<number>(stateCount).fill(0));
  const isKnown = (state: number) => state >= 0 && state < stateCount;
  for (let frame = 1; frame < states.length; frame++) {
    const from = states[frame - 1];
    const to = states[frame];
    if (from !== to && isKnown(from) && isKnown(to)) matrix[from][to]++;
  }
  return matrix;
}

export function sumMatrices(matrices: readonly Matrix[]): Matrix {
  return (matrices.at(0) ?? []).map((row, from) =>
    row.map((_, to) => matrices.reduce((sum, matrix) => sum + matrix[from][to], 0)),
  );
}

/** Each recording's matrix, one below the other. */
export function transitionsTable(name: string, recordings: readonly FlowRecording[], states: readonly string[]): Table {
  return {
    name,
    columns: ['handle', 'group', 'from', ...states.map((state) => `to_${state}`)],
    rows: recordings.flatMap(({ handle, group, matrix }) =>
      matrix.map((row, from) => [handle, group, states[from], ...row]),
    ),
  };
}
