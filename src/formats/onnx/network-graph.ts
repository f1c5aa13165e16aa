import { type Block, type Network, PROBABILITY_CLIP } from '../../core/learn/tabm/network.ts';
import { type GraphBuilder, INPUT, type TensorReader } from './graph.ts';

/** Returns [1, rows, inputs × size]. */
function addEmbedding(g: GraphBuilder, network: Network, prefix: string): string {
  const { bins } = network;
  const inputs = network.column.length;
  const size = network.embedding.length / inputs / (bins + 1);
  const stored = (name: 'median' | 'binStart' | 'binSlope' | 'embedding', shape: number[]) =>
    g.tensor(network[name], shape, prefix + name);
  const picked = g.op('Gather', [INPUT, g.tensor(network.column, [inputs], `${prefix}column`)], { axis: 1 });
  const raw = g.reshape(g.op('Transpose', [picked], { perm: [1, 0] }), [inputs, -1, 1]);
  const present = g.isPresent(raw);
  const value = g.op('Where', [present, raw, stored('median', [inputs, 1, 1])]);
  const offset = g.op('Sub', [value, stored('binStart', [inputs, 1, bins])]);
  const share = g.op('Clip', [g.op('Mul', [offset, stored('binSlope', [inputs, 1, bins])]), g.scalar(0), g.scalar(1)]);
  const missing = g.op('Where', [present, g.scalar(0), g.scalar(1)]);
  const encoded = g.op('Concat', [g.op('Sub', [share, g.scalar(0.5)]), missing], { axis: 2 });
  const embedded = g.op('MatMul', [encoded, stored('embedding', [inputs, bins + 1, size])]);
  return g.reshape(g.op('Transpose', [embedded], { perm: [1, 0, 2] }), [1, -1, inputs * size]);
}

export function addNetwork(g: GraphBuilder, network: Network, prefix: string): string {
  const members = network.headBias.length;
  const width = network.head.length / members;
  let x = addEmbedding(g, network, prefix);
  network.blocks.forEach((block, i) => {
    const inputs = block.weight.length / width;
    const stored = (name: keyof Block, shape: number[]) => g.tensor(block[name], shape, `${prefix}block${i}.${name}`);
    const scaled = g.op('Mul', [x, stored('inputScale', [members, 1, inputs])]);
    const product = g.op('MatMul', [scaled, stored('weight', [inputs, width])]);
    const rescaled = g.op('Mul', [product, stored('outputScale', [members, 1, width])]);
    x = g.op('Relu', [g.op('Add', [rescaled, stored('bias', [members, 1, width])])]);
  });
  const heads = g.op('MatMul', [x, g.tensor(network.head, [members, width, 1], `${prefix}head`)]);
  const margins = g.op('Add', [heads, g.tensor(network.headBias, [members, 1, 1], `${prefix}headBias`)]);
  const probabilities = g.op('Transpose', [g.reshape(g.op('Sigmoid', [margins]), [members, -1])], { perm: [1, 0] });
  return g.clippedLogit(g.sumRows(probabilities, members, 1 / members), PROBABILITY_CLIP);
}

export function readNetwork(tensors: TensorReader, columns: number): Network {
  const [inputs, binsAndFlag, size] = tensors.shape('embedding');
  const [members, width] = tensors.shape('head');
  const bins = binsAndFlag - 1;
  const column = tensors.integers('column', inputs);
  if (column.some((index) => index < 0 || index >= columns)) throw new Error('the network reads an absent column');
  const blocks: Block[] = [];
  do {
    const name = `block${blocks.length}.`;
    const from = blocks.length === 0 ? inputs * size : width;
    blocks.push({
      inputScale: tensors.floats(`${name}inputScale`, members * from),
      weight: tensors.floats(`${name}weight`, from * width),
      outputScale: tensors.floats(`${name}outputScale`, members * width),
      bias: tensors.floats(`${name}bias`, members * width),
    });
  } while (tensors.has(`block${blocks.length}.weight`));
  return {
    kind: 'network',
    column,
    bins,
    binStart: tensors.floats('binStart', inputs * bins),
    binSlope: tensors.floats('binSlope', inputs * bins),
    median: tensors.floats('median', inputs),
    embedding: tensors.floats('embedding'),
    blocks,
    head: tensors.floats('head'),
    headBias: tensors.floats('headBias', members),
  };
}
