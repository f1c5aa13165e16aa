import { ALL, gather, groupNames } from '../../../core/summaries/groups.ts';
import { averageOf, boutsBehind, type Measure, MEASURES, type Summary } from '../../../core/summaries/measures.ts';
import { periodNames, type Split, suffixOf } from '../../../core/summaries/periods.ts';
import { timeUnit } from '../../../plots/frame.ts';
import { columnsFigure, courseFigure } from '../../../plots/summary-plots.ts';
import { digits, inWords, markOf, seriesOf, slotName, type Style } from './style.ts';

/** More recordings than this share one column. */
const MAX_COLUMNS = 12;

/** One figure for each behavior, since their scales differ. */
export function measureFigures(all: readonly Summary[], measure: Measure, split: Split, style: Style) {
  const groups = groupNames(all);
  const isFew = new Set(all.map(({ slot }) => slot.recording)).size <= MAX_COLUMNS;
  return gather(all, ({ track }) => track.behavior).flatMap((own) => {
    const { behavior } = own[0].track;
    const summaries = own.filter(({ values }) => !Number.isNaN(values[measure]));
    if (summaries.length === 0) return [];
    const series = seriesOf(groups, behavior, style);
    const labels = { name: `${behavior}_${measure}_${suffixOf(split)}`, heading: behavior, yLabel: MEASURES[measure] };
    const meanOf = (members: Summary[], place: string) => {
      const [{ group }] = members;
      const mean = averageOf(members, measure);
      const name = [...new Set([behavior, group, place])].filter((part) => part !== ALL).join(', ');
      const bouts = () => members.flatMap((summary) => boutsBehind(summary, measure));
      return { ...mean, series: series[groups.indexOf(group)], ...markOf(style, name, inWords(mean), bouts) };
    };
    const cells = (keyOf: (summary: Summary) => string) =>
      gather(summaries, keyOf).flatMap((same) => gather(same, ({ group }) => group));

    if (split.by === 'bin') {
      const longest = own.reduce((most, { slot }) => Math.max(most, slot.range.end / slot.recording.fps), 0);
      const unit = timeUnit(longest);
      const points = cells(({ slot }) => slot.period).map((members) => {
        const [{ slot }] = members;
        return { ...meanOf(members, slot.period), at: slot.range.start / slot.recording.fps / unit.seconds };
      });
      const time = { step: split.seconds / unit.seconds, range: { start: 0, end: longest / unit.seconds } };
      const xLabel = `Time (${unit.name}), in bins of ${digits.format(time.step)} ${unit.name}`;
      return { behavior, figure: courseFigure({ ...labels, series, ...time, xLabel }, points) };
    }

    const categoryOf = ({ slot, group }: Summary) =>
      split.by === 'period' ? slot.period : group === ALL && isFew ? slot.recording.id : group;
    const order = split.by === 'period' ? periodNames(split.periods) : groups;
    const columns = cells(categoryOf)
      .map((members) => ({
        ...meanOf(members, categoryOf(members[0])),
        category: categoryOf(members[0]),
        dots: members.map((summary) => {
          const value = summary.values[measure];
          const name = `${behavior}, ${slotName(summary.slot, split.by === 'period')}`;
          return { value, ...markOf(style, name, digits.format(value), () => boutsBehind(summary, measure)) };
        }),
      }))
      .sort((a, b) => order.indexOf(a.category) - order.indexOf(b.category));
    return { behavior, figure: columnsFigure({ ...labels, series }, columns) };
  });
}
