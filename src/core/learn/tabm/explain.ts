import { networkMargins } from './evaluate.ts';
import type { Network } from './network.ts';

/**
 * Starts from every column at its median and switches the columns to the row's values one by one, first to last and
 * last to first. A column gets the mean change that its switch made: Shapley values, exact for effects of up to two columns.
 */
export function networkContributions(network: Network, row: Float32Array): { bias: number; values: Float64Array } {
  const inputs = network.column.length;
  const steps = inputs + 1;
  const walk = new Float32Array(2 * steps);
  const column = (input: number) => {
    const value = row[network.column[input]];
    return walk
      .fill(network.median[input])
      .fill(value, input + 1, steps)
      .fill(value, steps + inputs - input);
  };
  const inOrder = { ...network, column: network.column.map((_, input) => input) };
  const margins = networkMargins(inOrder, { rows: walk.length, columns: inputs, column });
  const values = new Float64Array(row.length);
  network.column.forEach((index, input) => {
    const backward = steps + inputs - input;
    values[index] += (margins[input + 1] - margins[input] + margins[backward] - margins[backward - 1]) / 2;
  });
  return { bias: margins[0], values };
}

/** How far each column moves the first layer as it goes through all its bins. */
export function networkImportances(network: Network, columns: number): Float64Array {
  const { bins, embedding, head, headBias, blocks } = network;
  const size = embedding.length / network.column.length / (bins + 1);
  const width = head.length / headBias.length;
  const importances = new Float64Array(columns);
  network.column.forEach((column, input) => {
    for (let j = 0; j < size; j++) {
      let travel = 0;
      for (let bin = 0; bin < bins; bin++) {
        if (network.binSlope[input * bins + bin] > 0)
          travel += Math.abs(embedding[(input * (bins + 1) + bin) * size + j]);
      }
      const first = (input * size + j) * width;
      for (const weight of blocks[0].weight.subarray(first, first + width))
        importances[column] += (travel * weight) ** 2;
    }
  });
  return importances;
}
