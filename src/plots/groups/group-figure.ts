import * as Plot from '@observablehq/plot';
import { groupBy } from '../../core/collections.ts';
import { type Comparison, hasValue, type Observation } from '../../core/stats/compare.ts';
import type { Group } from '../../core/stats/groups.ts';
import { type BracketStyle, CORRECTION_TITLES, type PlotKind, TEST_TITLES } from '../../core/stats/names.ts';
import { describe } from '../../core/stats/sample.ts';
import { fileNamePart } from '../../core/words.ts';
import { COLUMN_WIDTH, type Figure, legend, PAGE_WIDTH, shortened } from '../figure.ts';
import { drawPlot } from '../frame.ts';
import { bracketText, stackBrackets } from './brackets.ts';
import { groupColor } from './colors.ts';
import { KIND_NOTES, kindMarks, type Slot } from './kinds.ts';
import { axisNames, CHARACTER, footnote, heading, LINE, wrapped } from './text.ts';

export interface GroupPlot<T extends Observation> {
  metric: string;
  kind: PlotKind;
  /** If they have components, those go on x with the groups side by side. */
  observations: readonly T[];
  groups: readonly Group[];
  unit?: string;
  title?: string;
  /** Of the y axis, without the unit. */
  label?: string;
  componentLabel?: string;
  comparisons?: readonly Comparison[];
  brackets?: BracketStyle;
  /** Extends the y axis upward by this share of its range. */
  headroom?: number;
  seed?: number;
}

const FRAME_HEIGHT = 200;
const RIGHT = 12;
/** All pairs of six groups. */
const MAX_BRACKETS = 15;

const spaced = (name: string) => name.replaceAll('_', ' ');
const titleCase = (name: string) => spaced(name).replace(/(?<=^|\s)\p{Ll}/gu, (letter) => letter.toUpperCase());

/** Each name on x takes one unit. */
function arrange<T extends Observation>({ observations, groups }: GroupPlot<T>) {
  const components = groupBy(observations, ({ component }) => component);
  const keys = [...components.keys()];
  const isSeries = keys.some((key) => key !== undefined);
  const step = isSeries ? 0.84 / groups.length : 1;
  const xOf = (component: string | undefined, group: string) => {
    const place = groups.findIndex(({ label }) => label === group);
    if (place < 0 || !components.has(component)) return NaN;
    return isSeries ? keys.indexOf(component) + (place - (groups.length - 1) / 2) * step : place;
  };
  const slots = [...components].flatMap(([component, own]) =>
    groups.flatMap((group): Slot<T>[] => {
      const members = own.filter((one) => one.group === group.label && hasValue(one)).sort((a, b) => a.value - b.value);
      const place = { x: xOf(component, group.label), color: groupColor(group), members };
      return members.length > 0 ? [{ ...place, ...describe(members.map(({ value }) => value)) }] : [];
    }),
  );
  const names = isSeries ? keys.map((key) => key ?? '') : groups.map(({ label }) => label);
  return { isSeries, names, slots, xOf, half: isSeries ? 0.43 * step : 0.32 };
}

function valueAxis(kind: PlotKind, slots: readonly Slot[], headroom: number) {
  const ends = slots.flatMap(({ min, max, mean, sem }) =>
    kind === 'bar' || kind === 'point' ? [mean - (sem || 0), mean + (sem || 0)] : [min, max],
  );
  if (kind === 'bar' || kind === 'superplot' || ends.length === 0) ends.push(0);
  let [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (high - low <= 1e-12 * Math.abs(high)) [low, high] = [Math.min(0, 2 * low), Math.max(0, 2 * high) || +(low === 0)];
  const scale = Plot.scale({ y: { domain: [low, high + headroom * (high - low)], nice: 5 } });
  const [from, to] = [...(scale.domain ?? [])] as number[];
  const decimals = Math.max(0, Math.ceil(-Math.log10((to - from) / 7)));
  const digits = Math.max(...[from, to].map((end) => Math.trunc(end).toLocaleString('en-US').length));
  return { from, to, tickWidth: CHARACTER * (digits + decimals + Math.sign(decimals)) };
}

/** Where a component has too many comparisons to draw, only its most significant ones are. */
function shownComparisons(comparisons: readonly Comparison[]) {
  const shown = [...groupBy(comparisons, ({ component }) => component).values()].flatMap((own) => {
    if (own.length <= MAX_BRACKETS) return own;
    const significant = own.filter(({ pAdjusted }) => pAdjusted <= 0.05);
    return significant.sort((a, b) => a.pAdjusted - b.pAdjusted).slice(0, MAX_BRACKETS);
  });
  const first = comparisons.at(0);
  const adjusted = first?.correction ? `, ${CORRECTION_TITLES[first.correction]}-adjusted p` : '';
  const partial =
    shown.length < comparisons.length ? `; the ${shown.length} lowest of ${comparisons.length} p-values` : '';
  return { shown, note: first ? `${TEST_TITLES[first.test]}${adjusted}${partial}.` : '' };
}

function widthFor(slots: number): number {
  if (slots <= 4) return COLUMN_WIDTH;
  return Math.min(3 * PAGE_WIDTH, Math.max(PAGE_WIDTH, 9 * slots));
}

/** One metric across groups. `pick` is called with the observation whose dot was clicked. */
export function groupFigure<T extends Observation>(plot: GroupPlot<T>, pick?: (observation: T) => void): Figure {
  const { metric, kind, groups, unit, componentLabel, brackets: style = 'star', headroom = 0, seed = 0 } = plot;
  const { isSeries, names, slots, xOf, half } = arrange(plot);
  const count = Math.max(1, names.length);
  const width = widthFor(count * (isSeries ? groups.length : 1));
  const title = plot.title ?? titleCase(metric);
  const { from, to, tickWidth } = valueAxis(kind, slots, headroom);
  const quantity = shortened(plot.label ?? spaced(metric).replace(/^\p{Ll}/u, (letter) => letter.toUpperCase()), 80);
  const yLabel = wrapped(unit ? `${quantity} (${unit})` : quantity, FRAME_HEIGHT + 10);
  const axisRoom = 22 + LINE * yLabel.length + tickWidth;
  const { shown, note } = shownComparisons(plot.comparisons ?? []);
  const brackets = shown.flatMap((one) => {
    const [a, b] = [xOf(one.component, one.a), xOf(one.component, one.b)];
    return Number.isNaN(a + b) ? [] : [{ from: Math.min(a, b), to: Math.max(a, b), text: bracketText(one, style) }];
  });
  const entries = groups.map((group) => ({ name: shortened(group.label), color: groupColor(group) }));

  const layOut = (across: number) => {
    const below = axisNames(names, (across - axisRoom - RIGHT) / count);
    const left = Math.max(axisRoom, below.reach);
    const xUnit = (across - left - RIGHT) / count;
    const [top, foot] = [heading(title, across), footnote(`${KIND_NOTES[kind]} ${note}`.trim(), across)];
    const stack = stackBrackets(brackets, xUnit);
    const key = legend(isSeries && groups.length > 1 ? entries : [], across - left, stack.height + 6);
    const keyHeight = key.marks.length > 0 ? key.height : 0;
    const marginTop = top.height + keyHeight + stack.height + 6;
    const marginBottom = below.height + (isSeries && componentLabel ? 18 : 0) + foot.height;
    return { below, left, xUnit, top, foot, key, stack, marginTop, marginBottom };
  };
  const saved = layOut(width);
  const height = Math.ceil(saved.marginTop + FRAME_HEIGHT + saved.marginBottom);

  return {
    name: `${fileNamePart(metric)}_${kind}`,
    width,
    height,
    draw(look) {
      const { below, left, xUnit, top, foot, key, stack, marginTop, marginBottom } = layOut(look.width);
      const yUnit = (look.height - marginTop - marginBottom) / (to - from);
      return drawPlot(look, `${title}: ${kind} plot`, {
        marginTop,
        marginBottom,
        marginLeft: left,
        marginRight: RIGHT,
        x: { domain: [-0.5, count - 0.5] },
        y: { domain: [from, to], insetBottom: kind === 'bar' || kind === 'superplot' ? 0 : 6 },
        color: { type: 'identity' },
        marks: [
          Plot.axisX([...names.keys()], {
            tickFormat: (i: number) => below.labels[i],
            tickRotate: below.rotate,
            tickSize: 4,
            lineHeight: LINE / 11,
            fontVariant: 'normal',
            label: null,
          }),
          Plot.axisY({ ticks: 5, tickSize: 4, label: null }),
          Plot.text([yLabel.join('\n')], {
            frameAnchor: 'left',
            textAnchor: 'middle',
            lineAnchor: 'bottom',
            rotate: -90,
            lineHeight: LINE / 11,
            dx: -tickWidth - 17,
          }),
          isSeries && componentLabel
            ? Plot.text([componentLabel], { frameAnchor: 'bottom', dy: below.height + 12 })
            : null,
          from < 0 && to > 0 ? Plot.ruleY([0], { strokeOpacity: 0.4 }) : null,
          kindMarks(kind, slots, { half: Math.min(half, 42 / xUnit), xUnit, yUnit, seed, pick }),
          Plot.frame({ anchor: 'left' }),
          Plot.frame({ anchor: 'bottom' }),
          slots.length === 0 ? Plot.text(['No values'], { frameAnchor: 'middle' }) : null,
          stack.mark,
          key.marks,
          top.marks(marginTop, left),
          foot.marks(marginBottom, left),
        ],
      });
    },
  };
}
