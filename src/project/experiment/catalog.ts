import { type Compiled, compileFormula, type SeriesType } from '../../core/arena/compile.ts';
import { call, type Formula, parseFormula } from '../../core/arena/formula.ts';
import { NO_STATE } from '../../core/arena/names.ts';
import type { SeriesKind } from '../../core/arena/series.ts';
import { DEFAULT_CLUSTERING } from '../../core/clustering/model.ts';
import { digestOfJson } from '../../core/digest.ts';
import { InputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { at, PlanMistake, type PlanPath } from '../../formats/plan/mistake.ts';
import type { BoundaryPlan, FeaturePlan, Plan, StatePlan } from '../../formats/plan/schema.ts';
import { clustersOf, expandPlan, type FullPlan, zonesOf } from './expand.ts';
import { lengthUnit, type Survey } from './survey.ts';

/** A definition as far as results depend on it. */
export interface Dependency {
  /** Changes when it does, or anything that it rests on. */
  key: string;
  /** It rests on the project's tracks or on the clusters, which the plan alone does not fix. */
  external: boolean;
}

export type Definition = SeriesType &
  Dependency & { smooth?: FeaturePlan['smooth'] } & (
    { from: 'formula'; compiled: Compiled } | { from: 'states'; sources: string[] } | { from: 'outside' }
  );

const MAX_CHAIN = 100;
const KINDS: Record<SeriesKind, string> = { number: 'a number', boolean: 'true or false', state: 'a state' };

export const restingOn = (own: unknown, others: readonly Dependency[]): Dependency => ({
  key: digestOfJson([own, others.map(({ key }) => key)]),
  external: others.some(({ external }) => external),
});

/** "arena.2" is the second vertex of the boundary "arena", and "arena" alone is its middle. */
export function boundaryPoint({ boundaries }: FullPlan, name: string) {
  const whole = boundaries.find((own) => own.name === name);
  if (whole) return { boundary: whole.name };
  const [, owner, vertex] = /^(.+)\.([1-9]\d*)$/.exec(name) ?? [];
  return boundaries.some((own) => own.name === owner) ? { boundary: owner, vertex: Number(vertex) - 1 } : undefined;
}

/** All that a plan defines, checked against a recording's points. A mistake is thrown with its place in the plan. */
export class Catalog {
  readonly plan: FullPlan;
  readonly lengthUnit: string;
  readonly #survey: Survey;
  readonly #origins: Map<object, PlanPath>;
  readonly #series = new Map<string, () => Definition>();
  readonly #known = new Map<string, Dependency>();
  readonly #open: string[] = [];

  constructor(given: Plan, survey: Survey) {
    ({ plan: this.plan, origins: this.#origins } = expandPlan(given, survey));
    const { plan } = this;
    this.#survey = survey;
    this.lengthUnit = lengthUnit(plan, survey);
    const define = (name: string, path: PlanPath, make: () => Definition) => {
      if (this.#series.has(name)) throw new PlanMistake(path, `“${name}” is defined twice. Give one another name.`);
      this.#series.set(name, () => at(path, make));
    };
    const outside = (own: unknown, type: SeriesType) => (): Definition => ({
      ...type,
      from: 'outside',
      key: digestOfJson(own),
      external: true,
    });
    for (const name of new Set(zonesOf(plan)))
      define(name, ['boundaries'], () => this.#formula(parseFormula(call('within_boundary', plan.point, name))));
    const clusters = clustersOf(plan);
    const labels = Array.from({ length: plan.clustering?.clusters ?? DEFAULT_CLUSTERING.clusters }, (_, i) =>
      String(i),
    );
    if (clusters) define(clusters, ['clustering'], outside(clusters, { kind: 'state', labels }));
    plan.tracks.forEach((own, i) => define(own.name, ['tracks', i], outside(own, { kind: 'boolean' })));
    for (const own of plan.features) define(own.name, this.pathOf('features', own, 'value'), () => this.#feature(own));
    for (const own of plan.states) define(own.name, this.pathOf('states', own), () => this.#state(own));
  }

  get names(): string[] {
    return [...this.#series.keys()];
  }

  /** Where an item was written, or the preset that brought it. */
  pathOf(list: 'points' | 'boundaries' | 'features' | 'states' | 'summaries', item: object, ...keys: PropertyKey[]) {
    return this.#origins.get(item) ?? [list, (this.plan[list] as object[]).indexOf(item), ...keys];
  }

  /** `text` is a name or a formula. */
  series(text: string, kinds?: readonly SeriesKind[]): Definition {
    const found = this.#once(`series ${text}`, this.#series.get(text) ?? (() => this.#formula(this.#parse(text))));
    if (!kinds || kinds.includes(found.kind)) return found;
    throw new InputError(`“${text}” is ${KINDS[found.kind]}, and this needs what is ${KINDS[kinds[0]]}.`);
  }

  point(name: string): Dependency {
    const { plan } = this;
    const derived = plan.points.find((own) => own.name === name);
    if (!derived) {
      if (this.#survey.points.includes(name)) return restingOn(name, []);
      const part = boundaryPoint(plan, name);
      if (part) return restingOn(name, [this.boundary(part.boundary)]);
      const names = [...this.#survey.points, ...plan.points.map((own) => own.name)];
      throw new InputError(`There is no point “${name}”.${suggestName(name, names)}`);
    }
    const check = () => {
      const { midpoint, weights, from, offset } = derived;
      if (this.#survey.points.includes(name)) throw new InputError(`“${name}” is a tracked point already.`);
      if (midpoint ? (from ?? offset) : !from || !offset)
        throw new InputError('a derived point takes either “midpoint”, or “from” and “offset”.');
      if (weights && (weights.length !== midpoint?.length || !weights.some(Boolean)))
        throw new InputError('“weights” needs a number for each point of “midpoint”, and not all 0.');
      return restingOn(
        derived,
        (midpoint ?? [from ?? '']).map((own) => this.point(own)),
      );
    };
    return this.#once(`point ${name}`, () => at(this.pathOf('points', derived), check));
  }

  boundary(name: string): Dependency {
    const { boundaries } = this.plan;
    const found = boundaries.find((own) => own.name === name);
    if (found)
      return this.#once(`boundary ${name}`, () => at(this.pathOf('boundaries', found), () => this.#boundary(found)));
    throw new InputError(
      `There is no boundary “${name}”.${suggestName(
        name,
        boundaries.map((own) => own.name),
      )}`,
    );
  }

  #once<T extends Dependency>(id: string, make: () => T): T {
    const known = this.#known.get(id);
    if (known) return known as T;
    if (this.#open.includes(id)) throw new InputError(`“${id.replace(/^\w+ /, '')}” is defined by itself.`);
    if (this.#open.length > MAX_CHAIN) throw new InputError(`more than ${MAX_CHAIN} definitions rest on each other.`);
    this.#open.push(id);
    try {
      const made = make();
      this.#known.set(id, made);
      return made;
    } finally {
      this.#open.pop();
    }
  }

  /** Words with no operator between them are a mistyped name, not a mistyped formula. */
  #parse(text: string): Formula {
    const isName = /^[\p{L}_][\p{L}\p{N}_. ]*$/u.test(text) && !/\b(and|or|not) /.test(text);
    return isName || (this.#series.has(text) && !this.#open.includes(`series ${text}`))
      ? { kind: 'name', name: text }
      : parseFormula(text);
  }

  #boundary(own: BoundaryPlan): Dependency {
    const { points, landmark, vertices, ellipse, drawn, anchor } = own;
    const shapes = [points, landmark, vertices, ellipse].filter(Boolean).length;
    if (shapes > 1 || (shapes === 0 && !drawn))
      throw new InputError('a boundary takes one of “points”, “landmark”, “vertices” and “ellipse”.');
    if (ellipse && (ellipse.fit ? (ellipse.center ?? ellipse.axes) : !ellipse.center || !ellipse.axes))
      throw new InputError('an ellipse takes either “fit”, or “center” and “axes”.');
    const outlines = this.#survey.outlines.map(([name]) => name);
    if (landmark && !outlines.includes(landmark))
      throw new InputError(`No landmark “${landmark}” outlines an area.${suggestName(landmark, outlines)}`);
    const center = typeof ellipse?.center === 'string' ? [ellipse.center] : [];
    const used = Object.entries({ points, anchor, ellipse: ellipse?.fit ?? center }).flatMap(([key, names = []]) =>
      names.map((name, i) => at(this.pathOf('boundaries', own, key, i), () => this.point(name))),
    );
    return restingOn(own, used);
  }

  #formula(formula: Formula): Definition {
    const used: Dependency[] = [];
    const compiled = compileFormula(formula, {
      lengthUnit: this.lengthUnit,
      point: (name) => void used.push(this.point(name)),
      boundary: (name) => void used.push(this.boundary(name)),
      series: (name) => {
        if (!this.#series.has(name))
          throw new InputError(`There is no zone, feature, state or track “${name}”.${suggestName(name, this.names)}`);
        used.push(this.series(name));
        return this.series(name);
      },
    });
    const { kind, unit, labels } = compiled;
    return { from: 'formula', compiled, kind, unit, labels, ...restingOn(formula, used) };
  }

  #smoothed(found: Definition, smooth: FeaturePlan['smooth']): Definition {
    if (smooth && found.kind !== 'number' && !['mode', 'block'].includes(smooth.method))
      throw new InputError(`what is ${KINDS[found.kind]} is smoothed by “mode” or “block”.`);
    return { ...found, smooth, ...restingOn(smooth, [found]) };
  }

  #feature({ value, unit, smooth }: FeaturePlan): Definition {
    const found = this.#formula(this.#parse(value));
    return this.#smoothed({ ...found, unit: unit ?? found.unit }, smooth);
  }

  #state(own: StatePlan): Definition {
    const entries = own.from.map((entry) => (typeof entry === 'string' ? { label: entry, when: entry } : entry));
    const labels = [...entries.map(({ label }) => label), NO_STATE];
    const twice = labels.find((label, i) => labels.indexOf(label) < i);
    if (twice) throw new InputError(`the state “${twice}” is there twice. Join its conditions with |.`);
    const sources = entries.map(({ when }) => when);
    const used = sources.map((text, i) =>
      at(this.pathOf('states', own, 'from', i), () => this.series(text, ['boolean'])),
    );
    return this.#smoothed({ from: 'states', sources, kind: 'state', labels, ...restingOn(labels, used) }, own.smooth);
  }
}
