import { smooth, smoothBlocks, smoothByMode } from '../../core/arena/clean.ts';
import type { Compiled, Leaf } from '../../core/arena/compile.ts';
import { type OutlineAt, PRIMITIVES } from '../../core/arena/functions.ts';
import { ellipseOutline, fitEllipse, meanVertex, scaleOutline } from '../../core/arena/geometry.ts';
import { medianOf, numbersOf, type Path, perFrame, type Series, type Vertex } from '../../core/arena/series.ts';
import { Tracking } from '../../core/arena/tracking.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import { evaluateCondition, evaluateQuantity } from '../../core/expressions/evaluate.ts';
import { isCondition } from '../../core/expressions/expression.ts';
import type { BoundaryPlan } from '../../formats/plan/schema.ts';
import type { Recording } from '../recording.ts';
import { boundaryPoint, type Catalog, type Definition } from './catalog.ts';
import type { Outline } from './result.ts';

function remembered<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

function typed({ kind, unit, labels = [] }: Definition, numbers: ArrayLike<number>): Series {
  if (kind === 'number')
    return { kind, unit, values: perFrame(numbers.length, (i) => (Number.isFinite(numbers[i]) ? numbers[i] : NaN)) };
  const fill = <T extends Int8Array | Int16Array>(values: T) => {
    for (let i = 0; i < values.length; i++) values[i] = numbers[i] >= 0 ? numbers[i] : -1;
    return values;
  };
  const { length } = numbers;
  return kind === 'boolean'
    ? { kind, values: fill(new Int8Array(length)) }
    : { kind, labels, values: fill(new Int16Array(length)) };
}

/** One animal of one recording under a plan. Everything is computed when it is first asked for. */
export class Trial {
  readonly catalog: Catalog;
  readonly recording: Recording;
  readonly tracking: Tracking;
  /** After trimming. Every series has this length. */
  readonly frames: number;
  /** The project's tracks and the clusters, by their names in the plan. */
  readonly outside = new Map<string, ArrayLike<number>>();
  readonly #paths = new Map<string, Path>();
  readonly #medians = new Map<string, Vertex>();
  readonly #outlines = new Map<string, OutlineAt>();
  readonly #series = new Map<string, Series>();

  constructor(catalog: Catalog, recording: Recording, animal: number) {
    const { preprocess, unit } = catalog.plan;
    this.catalog = catalog;
    this.recording = recording;
    this.tracking = new Tracking(recording.pose, animal, preprocess, unit, recording.firstFrame);
    this.frames = this.tracking.end - this.tracking.start;
  }

  path(name: string): Path {
    return remembered(this.#paths, name, () => {
      const { plan } = this.catalog;
      const derived = plan.points.find((own) => own.name === name);
      if (derived) {
        const { midpoint = [derived.from ?? ''], weights = midpoint.map(() => 1), offset = [] } = derived;
        const paths = midpoint.map((own) => this.path(own));
        const total = weights.reduce((sum, weight) => sum + weight);
        const mean = (axis: number, i: number) =>
          paths.reduce((sum, path, p) => sum + weights[p] * path[axis][i], 0) / total;
        return paths[0].map((_, axis) => perFrame(this.frames, (i) => mean(axis, i) + (offset.at(axis) ?? 0)));
      }
      const part = this.tracking.has(name) ? undefined : boundaryPoint(plan, name);
      if (!part) return this.tracking.path(name);
      const outline = this.outline(part.boundary);
      if ((part.vertex ?? 0) >= outline(0).length)
        throw new InputError(
          `the boundary “${part.boundary}” has ${outline(0).length} vertices, so there is no “${name}”.`,
        );
      const place = (i: number) => (part.vertex === undefined ? meanVertex(outline(i)) : outline(i)[part.vertex]);
      return [0, 1].map((axis) => perFrame(this.frames, (i) => place(i)[axis]));
    });
  }

  median(name: string): Vertex {
    return remembered(this.#medians, name, () => {
      const [x, y] = this.path(name).slice(0, 2).map(medianOf);
      if (Number.isNaN(x)) throw new InputError(`the point “${name}” is never found.`);
      return [x, y];
    });
  }

  outline(name: string): OutlineAt {
    return remembered(this.#outlines, name, () => {
      const boundary = this.catalog.plan.boundaries.find((own) => own.name === name)!;
      if (boundary.dynamic) {
        const inFrame =
          (frame: number) =>
          (point: string): Vertex => {
            const [x, y] = this.path(point);
            return [x[frame], y[frame]];
          };
        return (frame) => this.#shape(boundary, inFrame(frame));
      }
      try {
        const vertices = this.#shape(boundary, (point) => this.median(point));
        return () => vertices;
      } catch (error) {
        throw isInputError(error) ? new InputError(`for the boundary “${name}”, ${error.message}`) : error;
      }
    });
  }

  get staticOutlines(): Outline[] {
    const { boundaries } = this.catalog.plan;
    return boundaries.flatMap(({ name, dynamic }) => (dynamic ? [] : { name, vertices: this.outline(name)(0) }));
  }

  /** `text` is a name or a formula. */
  series(text: string): Series {
    return remembered(this.#series, text, () => {
      const definition = this.catalog.series(text);
      const series = typed(definition, this.#compute(text, definition));
      if (!definition.smooth) return series;
      const { method, window } = definition.smooth;
      const values = numbersOf(series);
      if (method === 'mean' || method === 'median') return typed(definition, smooth(values, { method, window }));
      return typed(definition, (method === 'mode' ? smoothByMode : smoothBlocks)(values, window));
    });
  }

  #compute(name: string, definition: Definition): ArrayLike<number> {
    if (definition.from === 'formula') return this.#evaluate(definition.compiled);
    if (definition.from === 'outside') return this.outside.get(name) ?? new Int8Array(this.frames).fill(-1);
    const states = new Int16Array(this.frames).fill(definition.sources.length);
    for (const [state, source] of [...definition.sources.entries()].reverse()) {
      const { values } = this.series(source);
      for (let i = 0; i < states.length; i++) if (values[i] === 1) states[i] = state;
    }
    return states;
  }

  #evaluate({ expression, leaves }: Compiled): ArrayLike<number> {
    const signals = new Map([...leaves].map(([id, leaf]) => [id, this.#leaf(leaf)]));
    const scope = { frames: this.frames, signals, knownDecide: true };
    if (isCondition(expression)) return evaluateCondition(expression, scope);
    const values = evaluateQuantity(expression, scope);
    return typeof values === 'number' ? new Float64Array(this.frames).fill(values) : values;
  }

  #leaf({ name, operands }: Leaf): Float64Array {
    if (!operands) return numbersOf(this.series(name));
    const primitive = PRIMITIVES.get(name)!;
    const paths = operands.filter((_, i) => primitive.takes[i] === 'point').map((point) => this.path(point));
    const outline = paths.length < operands.length ? this.outline(operands[paths.length]) : () => [];
    return primitive.compute({ paths, outline, frames: this.frames, fps: this.recording.fps });
  }

  #shape(boundary: BoundaryPlan, place: (point: string) => Vertex): Vertex[] {
    const { scale = 1, anchor } = boundary;
    const factors: Vertex = typeof scale === 'number' ? [scale, scale] : scale;
    return scaleOutline(this.#unscaled(boundary, place), factors, anchor && meanVertex(anchor.map(place)));
  }

  #unscaled({ points, landmark, vertices, drawn, ellipse }: BoundaryPlan, place: (point: string) => Vertex): Vertex[] {
    const { id, pose } = this.recording;
    const fixed =
      drawn?.find(({ recording }) => recording === id)?.vertices ??
      vertices ??
      pose.landmarks.find(({ name }) => name === landmark)?.points;
    if (fixed) return fixed.map((vertex) => this.tracking.fromFile(vertex));
    if (points) return points.map(place);
    if (ellipse?.fit) {
      const around = ellipse.fit.map(place);
      return around.flat().some(Number.isNaN) ? around : fitEllipse(around);
    }
    if (!ellipse?.center || !ellipse.axes) throw new InputError('nothing is drawn on this recording.');
    const center = typeof ellipse.center === 'string' ? place(ellipse.center) : this.tracking.fromFile(ellipse.center);
    return ellipseOutline(center, ellipse.axes, ((ellipse.angle ?? 0) * Math.PI) / 180);
  }
}
