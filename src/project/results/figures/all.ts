import { matricesOf } from '../../../core/pairs/who-to-whom.ts';
import { budgetsOf } from '../../../core/summaries/budget.ts';
import { type DailyOptions, dailyPoints, dailyRows, type Samples } from '../../../core/summaries/daily.ts';
import { type Measure, summarize } from '../../../core/summaries/measures.ts';
import { slotsOf, suffixOf, WHOLE } from '../../../core/summaries/periods.ts';
import { samplesOf } from '../../../core/summaries/samples.ts';
import type { ScoredRecording } from '../../../core/summaries/scored.ts';
import { fileNamePart } from '../../../core/words.ts';
import type { Figure } from '../../../plots/figure.ts';
import { pairFigures } from '../../pairs/figures.ts';
import { type ResultsOptions, splitsOf } from '../tables.ts';
import { BARS_PER_PAGE, budgetOf, meanBars, subjectBars } from './budgets.ts';
import { dailyFigures } from './days.ts';
import { ethogramOf, ethogramPages } from './ethograms.ts';
import { measureFigures } from './measures.ts';
import { chunks, pageName, type Style } from './style.ts';

export const USUAL_MEASURES: Measure[] = [
  'bouts',
  'duration_s',
  'mean_bout_s',
  'latency_s',
  'percent',
  'bouts_per_min',
];

export function allDailyFigures({ samples, binSeconds }: Samples, options: DailyOptions, style: Style): Figure[] {
  const rows = dailyRows(samples, options);
  return (['hours', 'zeitgeber'] as const)
    .flatMap((clock) => dailyFigures(dailyPoints(rows, clock), { clock, binSeconds, lights: options.lights }, style))
    .map(({ figure }) => figure);
}

export function resultFigures(
  recordings: readonly ScoredRecording[],
  options: ResultsOptions,
  style: Style,
  measures: readonly Measure[] = USUAL_MEASURES,
): Figure[] {
  const { tag } = options;
  const ethograms = ethogramPages(slotsOf(recordings, WHOLE), tag).map((slots, page, { length }) =>
    ethogramOf(pageName('ethogram', page, length), slots, style, tag),
  );
  const summed = splitsOf(recordings, options).flatMap((split) => {
    const slots = slotsOf(recordings, split);
    const [summaries, budgets] = [summarize(slots, tag), budgetsOf(slots, tag)];
    const lists = {
      mean_time_budget: meanBars(budgets, split),
      // A bar for each subject in each bin would fill hundreds of pages.
      time_budget: split.by === 'bin' ? [] : subjectBars(budgets, split),
    };
    return [
      ...Object.entries(lists).flatMap(([name, bars]) =>
        chunks(bars, BARS_PER_PAGE).map((own, page, { length }) =>
          budgetOf(pageName(`${name}_${suffixOf(split)}`, page, length), own, style),
        ),
      ),
      ...measures.flatMap((measure) => measureFigures(summaries, measure, split, style)).map(({ figure }) => figure),
    ];
  });
  const daily = allDailyFigures(samplesOf(recordings, 60 * options.dayBinMinutes, tag), options, style);
  const social = matricesOf(recordings, tag).flatMap((matrix) =>
    Object.values(pairFigures(matrix, options.pairMeasure ?? 'duration_s', style)),
  );
  return [...ethograms, ...summed, ...social, ...daily];
}

/** Paths without an extension, which stay apart on a disk that ignores case. */
export function figurePaths(figures: readonly Figure[]): string[] {
  const taken = new Set<string>();
  return figures.map(({ name }) => {
    let path = `figures/${fileNamePart(name)}`;
    for (let copy = 2; taken.has(path.toLowerCase()); copy++) path = `figures/${fileNamePart(name)} (${copy})`;
    taken.add(path.toLowerCase());
    return path;
  });
}
