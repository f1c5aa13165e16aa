import { type Clock, CLOCK_NAMES, type DailyPoint, darkHours, type Lights } from '../../../core/summaries/daily.ts';
import { gather, groupNames } from '../../../core/summaries/groups.ts';
import { MEASURES } from '../../../core/summaries/measures.ts';
import { boutsOfRows } from '../../../core/summaries/samples.ts';
import { courseFigure } from '../../../plots/summary-plots.ts';
import { digits, inWords, markOf, seriesOf, type Style } from './style.ts';

function hourTicks(start: number, end: number): number[] | undefined {
  if (end - start < 4) return undefined;
  const step = [1, 2, 3, 6, 12, 24].find((hours) => (end - start) / hours <= 8) ?? 24 * Math.ceil((end - start) / 192);
  const first = Math.ceil(start / step);
  return Array.from({ length: Math.floor(end / step) - first + 1 }, (_, i) => (first + i) * step);
}

interface Days {
  clock: Clock;
  binSeconds: number;
  lights: Lights;
}

export function dailyFigures(all: readonly DailyPoint[], { clock, binSeconds, lights }: Days, style: Style) {
  const groups = groupNames(all);
  const step = binSeconds / 3600;
  const seen = all.filter(({ n }) => n > 0);
  return gather(seen, ({ behavior }) => behavior).map((own) => {
    const [{ behavior }] = own;
    const series = seriesOf(groups, behavior, style);
    const hours = own.map(({ at }) => at).sort((a, b) => a - b);
    const range = clock === 'hours' ? { start: hours[0], end: hours[hours.length - 1] + step } : { start: 0, end: 24 };
    const points = own.map(({ group, at, n, mean, sem, rows }) => {
      const percent = { n, mean: 100 * mean, sem: 100 * sem };
      const name = `${behavior}, ${group}, ${clock === 'hours' ? 'hour' : 'ZT'} ${digits.format(at)}`;
      const mark = markOf(style, name, inWords(percent), () => boutsOfRows(rows));
      return { ...percent, at, series: series[groups.indexOf(group)], ...mark };
    });
    const course = {
      name: `${behavior}_${CLOCK_NAMES[clock]}`,
      heading: behavior,
      xLabel: clock === 'hours' ? 'Time since midnight of the first day (h)' : 'Zeitgeber time (h)',
      yLabel: MEASURES.percent,
      ticks: hourTicks(range.start, range.end),
      dark: darkHours(lights, clock, range),
    };
    return { behavior, figure: courseFigure({ ...course, series, step, range }, points) };
  });
}
