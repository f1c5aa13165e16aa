import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Prediction, Predictions } from '../../core/tracks/prediction.ts';
import { animalsOf, pairSubject, type Subject } from '../../core/tracks/subject.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { checkLimit, limits } from '../limits.ts';
import { FORMAT_VERSION } from './versioned.ts';

// Predictions for pairs of animals, which JABS's layout cannot hold. Under `behaviors/`, each numbered group has the
// attributes `behavior`, `threshold` and `classifier_hash`, and the datasets `pairs` [P, 2] (agent, target),
// `predicted_class` [P, F] and `probability` [P, F], which is of the behavior.

function readBehavior(group: Hdf5Group): Map<Subject, Prediction> {
  const [count, frames] = group.requireDataset('predicted_class').expectShape(null, null).shape;
  checkLimit(group.fileName, frames, limits.frames, 'frames');
  const read = (name: string, width: number) => group.requireDataset(name).expectShape(count, width).numbers();
  const pairs = read('pairs', 2);
  const states = new Int8Array(read('predicted_class', frames));
  const probability = new Float32Array(read('probability', frames));
  const threshold = group.numberAttribute('threshold');
  return new Map(
    Array.from({ length: count }, (_, i) => {
      const [from, to] = [i * frames, (i + 1) * frames];
      const prediction = { states: states.slice(from, to), probability: probability.slice(from, to), threshold };
      return [pairSubject(pairs[2 * i], pairs[2 * i + 1]), prediction];
    }),
  );
}

export function readPairPredictions(source: ByteSource): Promise<Predictions> {
  return readHdf5(source, (root) => {
    const version = root.numberAttribute('formatVersion');
    if (version === undefined) throw fileError(source.name, 'it holds no predictions of pairs. Move it away.');
    if (version > FORMAT_VERSION)
      throw fileError(source.name, 'the file was written by a newer Boutline. Update Boutline to open it.');
    const groups = root.group('behaviors')?.groups() ?? [];
    return new Map(groups.map((group) => [group.textAttribute('behavior') ?? group.name, readBehavior(group)]));
  });
}

/** By behavior, the hash of the model that predicted it, where the file says. */
export function readPairClassifiers(source: ByteSource): Promise<Map<string, string | undefined>> {
  return readHdf5(source, (root) => {
    const groups = root.group('behaviors')?.groups() ?? [];
    return new Map(
      groups.map((group) => [group.textAttribute('behavior') ?? group.name, group.textAttribute('classifier_hash')]),
    );
  });
}

export function writePairPredictions(
  predictions: Predictions,
  classifiers?: ReadonlyMap<string, string | undefined>,
): Promise<Uint8Array> {
  return writeHdf5((root) => {
    const behaviors = root.attribute('formatVersion', { type: 'int64', values: FORMAT_VERSION }).group('behaviors');
    [...predictions].forEach(([behavior, byPair], index) => {
      const rows = [...byPair.values()];
      const [{ threshold, states: first }] = rows;
      const shape = [rows.length, first.length];
      const states = new Int8Array(shape[0] * shape[1]);
      const probability = new Float32Array(states.length);
      rows.forEach((row, i) => {
        states.set(row.states, i * shape[1]);
        probability.set(row.probability, i * shape[1]);
      });
      const group = behaviors.group(String(index)).attribute('behavior', behavior);
      group.attribute('classifier_hash', classifiers?.get(behavior));
      if (threshold !== undefined) group.attribute('threshold', { type: 'float64', values: threshold });
      group.dataset('pairs', { type: 'int32', values: [...byPair.keys()].flatMap(animalsOf), shape: [rows.length, 2] });
      group.dataset('predicted_class', { type: 'int8', values: states, shape });
      group.dataset('probability', { type: 'float32', values: probability, shape });
    });
  });
}
