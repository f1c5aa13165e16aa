import { InputError } from '../../errors.ts';
import type { Job } from '../../job.ts';
import { type Random, seededRandom, shuffle } from '../../random.ts';
import { type ColumnSource, isPresent, pacer, rowsToFit, type Targets } from '../learner.ts';
import { logLoss } from '../trees/portable-math.ts';
import { networkMargins } from './evaluate.ts';
import { openGradients } from './gradients.ts';
import { encodeValue, type Encoding, type Network, parametersOf } from './network.ts';
import type { TabmSettings } from './settings.ts';

/** A small table is gone through more often, since an epoch of it is too few steps to learn from. */
const LEAST_STEPS_PER_EPOCH = 20;
const QUANTILE_SAMPLE = 8192;

export function pickedSource(values: Float32Array[], rows: Int32Array): ColumnSource {
  const picked = new Float32Array(rows.length);
  const column = (index: number) => {
    for (let i = 0; i < rows.length; i++) picked[i] = values[index][rows[i]];
    return picked;
  };
  return { rows: rows.length, columns: values.length, column };
}

/** Quantile bins make standardizing needless: the shares are the same at any scale. */
function fitEncoding(values: Float32Array[], rows: Int32Array, bins: number): Encoding {
  const step = Math.ceil(rows.length / QUANTILE_SAMPLE) | 1;
  const sample = pickedSource(
    values,
    rows.filter((_, i) => i % step === 0),
  );
  const binStart = new Float32Array(values.length * bins);
  const binSlope = new Float32Array(values.length * bins);
  const median = new Float32Array(values.length);
  for (let input = 0; input < values.length; input++) {
    const sorted = sample.column(input).filter(isPresent).sort();
    const quantile = (share: number) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
    median[input] = quantile(0.5);
    for (let bin = 0; bin < bins; bin++) {
      const [start, end] = [quantile(bin / bins), quantile((bin + 1) / bins)];
      binStart[input * bins + bin] = start;
      binSlope[input * bins + bin] = isPresent(1 / (end - start)) ? 1 / (end - start) : 0;
    }
  }
  return { column: Int32Array.from(values.keys()), bins, binStart, binSlope, median };
}

function initialNetwork(encoding: Encoding, settings: TabmSettings, random: Random): Network {
  const { members, width, bins, embedding } = settings;
  const columns = encoding.column.length;
  const uniform = (count: number, fanIn: number) =>
    new Float32Array(count).map(() => (2 * random() - 1) / Math.sqrt(fanIn));
  const blocks = Array.from({ length: settings.blocks }, (_, i) => {
    const inputs = i === 0 ? columns * embedding : width;
    return {
      // Random signs on the first inputs are what sets the members apart.
      inputScale: new Float32Array(members * inputs).map(() => (i === 0 && random() < 0.5 ? -1 : 1)),
      weight: uniform(inputs * width, inputs),
      outputScale: new Float32Array(members * width).fill(1),
      bias: uniform(members * width, inputs),
    };
  });
  // Each embedding starts near a straight line through the bins, which few labels can already use.
  const start = uniform(columns * (bins + 1) * embedding, 4 * bins * bins).map((noise, i) =>
    i % embedding === 0 && Math.floor(i / embedding) % (bins + 1) < bins ? noise + 2 / bins : noise,
  );
  const head = uniform(members * width, width);
  return { kind: 'network', ...encoding, embedding: start, blocks, head, headBias: new Float32Array(members) };
}

/** Returns a function that takes one AdamW step, in place. */
function adamW(parameters: Float32Array[], weightDecay: number) {
  const means = parameters.map(({ length }) => new Float32Array(length));
  const squares = parameters.map(({ length }) => new Float32Array(length));
  let [meanBias, squareBias] = [1, 1];
  return (gradients: Float32Array[], rate: number) => {
    meanBias *= 0.9;
    squareBias *= 0.999;
    const stepSize = (rate * Math.sqrt(1 - squareBias)) / (1 - meanBias);
    parameters.forEach((values, p) => {
      const [gradient, mean, square] = [gradients[p], means[p], squares[p]];
      for (let i = 0; i < values.length; i++) {
        mean[i] = 0.9 * mean[i] + 0.1 * gradient[i];
        square[i] = 0.999 * square[i] + 0.001 * gradient[i] * gradient[i];
        values[i] -= rate * weightDecay * values[i] + (stepSize * mean[i]) / (Math.sqrt(square[i]) + 1e-8);
      }
    });
  };
}

/** The gradients are worked out in WebAssembly's 4 GB, and take up to five times the members' first matrices. */
function checkSize(columns: number, { embedding, members, width }: TabmSettings): void {
  const most = Math.floor(2 ** 32 / (5 * Float32Array.BYTES_PER_ELEMENT * embedding * members * width));
  if (columns <= most) return;
  throw new InputError(
    `A TabM network of this size can learn from up to ${most} features, and there are ${columns}. Use the smaller TabM, or the social features.`,
  );
}

export async function fitTabm(
  values: Float32Array[],
  targets: Targets,
  settings: TabmSettings,
  seed: number,
  job: Job,
): Promise<Network> {
  checkSize(values.length, settings);
  const { labels, weights } = targets;
  const { bins, epochs } = settings;
  const keep = Math.max(1 - settings.dropout, 0.01);
  const random = seededRandom(seed);
  const pace = pacer(job, 'Training the network');
  await pace(0);
  const rows = rowsToFit(targets).slice();
  const validation = (settings.patience > 0 && targets.validationRows) || new Int32Array(0);
  const network = initialNetwork(fitEncoding(values, rows, bins), settings, random);
  const update = adamW(parametersOf(network), settings.weightDecay);
  const size = Math.min(settings.batchSize, rows.length);
  const steps = Math.max(LEAST_STEPS_PER_EPOCH, Math.ceil(rows.length / size));
  const meanWeight = rows.reduce((sum, row) => sum + (weights?.[row] ?? 1), 0) / rows.length || 1;
  const batch = {
    shares: new Float32Array(values.length * (bins + 1) * size),
    labels: new Float32Array(size),
    weights: new Float32Array(size),
    kept: Array.from({ length: settings.blocks }, () => new Float32Array(settings.members * size * settings.width)),
  };

  let next = rows.length;
  function drawBatch(): void {
    if (next + size > rows.length) {
      shuffle(rows, random);
      next = 0;
    }
    const drawn = rows.subarray(next, (next += size));
    drawn.forEach((row, i) => {
      batch.labels[i] = labels[row];
      batch.weights[i] = (weights?.[row] ?? 1) / (meanWeight * size * settings.members);
    });
    values.forEach((column, input) => {
      for (let i = 0; i < size; i++) {
        encodeValue(network, input, column[drawn[i]], batch.shares, (input * size + i) * (bins + 1));
      }
    });
    for (const kept of batch.kept) {
      for (let i = 0; i < kept.length; i++) kept[i] = Math.floor(random() + keep) / keep;
    }
  }

  const gradients = await openGradients(settings, values.length, size);
  let best = { loss: Infinity, epoch: 0, network };
  try {
    for (let epoch = 0; epoch < epochs; epoch++) {
      for (let step = 0; step < steps; step++) {
        const done = (epoch + step / steps) / epochs;
        drawBatch();
        update(gradients.of(parametersOf(network), batch), settings.learningRate * Math.min(1, 2 * (1 - done)));
        await pace(done + 1 / (steps * epochs));
      }
      if (validation.length === 0) continue;
      const loss = networkMargins(network, pickedSource(values, validation)).reduce(
        (sum, margin, i) => sum + (weights?.[validation[i]] ?? 1) * logLoss(margin, labels[validation[i]]),
        0,
      );
      if (loss < best.loss) best = { loss, epoch, network: structuredClone(network) };
      else if (epoch - best.epoch >= settings.patience) break;
    }
  } finally {
    gradients.dispose();
  }
  return best.network;
}
