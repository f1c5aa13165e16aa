import { roundUp } from '../../kernels.ts';
import { type ColumnSource, rowSlabs } from '../learner.ts';
import { clippedLogit, sigmoid } from '../trees/portable-math.ts';
import { openWorkspace } from '../trees/workspace.ts';
import { encodeValue, type Network, PROBABILITY_CLIP } from './network.ts';

const BATCH = 64;

/** Each block as one matrix for each member, with the scalings multiplied in and the columns padded to 16. */
function foldBlocks({ blocks, headBias }: Network) {
  const members = headBias.length;
  return blocks.map(({ inputScale, weight, outputScale, bias }) => {
    const inputs = inputScale.length / members;
    const width = bias.length / members;
    const padded = roundUp(width, 16);
    const size = (inputs + 1) * padded;
    const folded = new Float32Array(members * size);
    for (let member = 0; member < members; member++) {
      folded.set(bias.subarray(member * width, (member + 1) * width), member * size);
      for (let i = 0; i < inputs; i++) {
        for (let j = 0; j < width; j++) {
          const scale = inputScale[member * inputs + i] * outputScale[member * width + j];
          folded[member * size + (i + 1) * padded + j] = scale * weight[i * width + j];
        }
      }
    }
    return { inputs, padded, size, folded };
  });
}

/** One column's embeddings, `size` numbers for each row. */
function embedColumn(network: Network, input: number, values: Float32Array, into: Float32Array, size: number): void {
  const { bins, embedding } = network;
  const shares = new Float32Array(bins + 1);
  const stride = network.column.length * size;
  for (let row = 0; row < values.length; row++) {
    encodeValue(network, input, values[row], shares, 0);
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let bin = 0; bin <= bins; bin++) sum += shares[bin] * embedding[(input * (bins + 1) + bin) * size + j];
      into[row * stride + input * size + j] = sum;
    }
  }
}

function slabMargins(network: Network, columns: Float32Array[], margins: Float32Array): void {
  const { head, headBias } = network;
  const members = headBias.length;
  const width = head.length / members;
  const blocks = foldBlocks(network);
  const { inputs: embedded, padded } = blocks[0];
  const { kernels, buffer, at, release } = openWorkspace({
    embedded: 4 * BATCH * embedded,
    even: 4 * BATCH * padded,
    odd: 4 * BATCH * padded,
    weights: blocks.reduce((bytes, { folded }) => bytes + folded.byteLength, 0),
  });
  const floats = new Float32Array(buffer);
  let next = at.weights;
  const starts = blocks.map(({ folded }) => {
    floats.set(folded, next / 4);
    return (next += folded.byteLength) - folded.byteLength;
  });

  const batch = floats.subarray(at.embedded / 4);
  for (let first = 0; first < margins.length; first += BATCH) {
    const rows = Math.min(BATCH, margins.length - first);
    columns.forEach((values, input) => {
      embedColumn(network, input, values.subarray(first, first + rows), batch, embedded / columns.length);
    });
    const probabilities = new Float64Array(rows);
    for (let member = 0; member < members; member++) {
      let from = at.embedded;
      blocks.forEach(({ inputs, size }, i) => {
        const to = i % 2 ? at.odd : at.even;
        kernels.dense(from, rows, inputs, i ? padded : inputs, starts[i] + 4 * member * size, padded, to);
        from = to;
      });
      for (let row = 0; row < rows; row++) {
        let margin = headBias[member];
        for (let j = 0; j < width; j++) margin += floats[from / 4 + row * padded + j] * head[member * width + j];
        probabilities[row] += sigmoid(margin) / members;
      }
    }
    probabilities.forEach((probability, row) => (margins[first + row] = clippedLogit(probability, PROBABILITY_CLIP)));
  }
  release();
}

export function networkMargins(network: Network, source: ColumnSource): Float32Array {
  const margins = new Float32Array(source.rows);
  for (const { first, rows, values } of rowSlabs(source, network.column)) {
    slabMargins(network, values, margins.subarray(first, first + rows));
  }
  return margins;
}
