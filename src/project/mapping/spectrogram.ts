import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { rowAt, type Rows } from '../../core/mapping/rows.ts';
import { spectrogram as binnedSpectra } from '../../core/mapping/spectra.ts';
import { frequenciesOf } from '../../core/mapping/wavelets.ts';
import { quantile } from '../../core/stats/quantile.ts';
import type { Project } from '../project.ts';
import { withSavedPlan } from './saved-plan.ts';
import { featuresSlot, knownFrames, snapshots } from './signals.ts';
import { keyOf } from './store.ts';
import { openStudy, type Series, seriesOf, slotOf, type Study } from './study.ts';
import type { Spectrogram, SpectrogramQuery } from './views.ts';

const COLUMNS = 2000;
/** A recording's spectrogram is computed once, in at most so many bins. Finer views are computed as they are asked for. */
const MAX_BINS = 250_000;

interface Overview {
  features: string[];
  binFrames: number;
  rows: Rows;
  /** The logarithms of the power that is drawn faintest and strongest. */
  range: [number, number];
}

async function spectraOf(study: Study, series: Series, query: SpectrogramQuery, binFrames: number, job: Job) {
  const { names, columns } = await snapshots(study, series, job);
  if (query.feature !== undefined && !names.includes(query.feature))
    throw new InputError(`There is no feature “${query.feature}”.`);
  const chosen = query.feature === undefined ? columns : [columns[names.indexOf(query.feature)]];
  return {
    features: names,
    rows: await binnedSpectra(chosen, series.fps, study.settings.wavelets, query, binFrames, job),
  };
}

/** The last one, since the timeline asks again at every zoom. */
let recent: { key: string; overview: Overview } | undefined;

async function overviewOf(study: Study, series: Series, query: SpectrogramQuery, job: Job): Promise<Overview> {
  const stage = query.feature === undefined ? 'spectrogram' : 'spectrogram-of-feature';
  const slot = slotOf(series, stage, featuresSlot(study, series).key, study.settings.wavelets, query.feature);
  const key = keyOf(slot);
  if (recent?.key === key) return recent.overview;
  const overview = await study.store.get(slot, async (): Promise<Overview> => {
    const binFrames = Math.ceil(series.frames / MAX_BINS);
    const found = await spectraOf(study, series, { ...query, start: 0, end: series.frames }, binFrames, job);
    const sorted = found.rows.values.filter((power) => power > 0).sort();
    const high = Math.log(quantile(sorted, 0.999));
    return { ...found, binFrames, range: [Math.max(high - Math.log(1e6), Math.log(quantile(sorted, 0.1))), high] };
  });
  recent = { key, overview };
  return overview;
}

export function spectrogram(project: Project, query: SpectrogramQuery, job: Job = {}): Promise<Spectrogram> {
  return withSavedPlan(project, async (plan) => {
    const study = await openStudy(project, { ...plan, animals: undefined }, job, query.recording);
    const series = seriesOf(study, query.recording, query.animal);
    const overview = await overviewOf(study, series, query, job);
    const known = await knownFrames(study, series, job);
    const start = Math.max(0, Math.min(series.frames - 1, Math.floor(query.start)));
    const end = Math.max(start + 1, Math.min(series.frames, Math.ceil(query.end)));
    const columns = Math.min(end - start, query.columns ?? COLUMNS);
    const step = (end - start) / columns;
    const { rows, binFrames, first } =
      step >= overview.binFrames
        ? { ...overview, first: 0 }
        : { ...(await spectraOf(study, series, { ...query, start, end }, 1, job)), binFrames: 1, first: start };

    const frequencies = frequenciesOf(study.settings.wavelets, series.fps);
    const order = [...frequencies.keys()].sort((a, b) => frequencies[b] - frequencies[a]);
    const [low, high] = overview.range;
    const levels = new Float32Array(order.length * columns);
    const sums = new Float64Array(order.length);
    for (let column = 0; column < columns; column++) {
      const binAt = (edge: number) => Math.floor((start - first + edge * step) / binFrames + 1e-9);
      const [from, to] = [binAt(column), Math.min(rows.count, Math.max(binAt(column) + 1, binAt(column + 1)))];
      sums.fill(0);
      for (let bin = from; bin < to; bin++)
        if (known[first + bin * binFrames]) rowAt(rows, bin).forEach((power, i) => (sums[i] += power));
      order.forEach((channel, lane) => {
        const level = (Math.log(sums[channel] / (to - from)) - low) / (high - low);
        levels[lane * columns + column] = Math.max(0, Math.min(1, level || 0));
      });
    }
    return { start, end, columns, frequencies: order.map((i) => frequencies[i]), levels, features: overview.features };
  });
}
