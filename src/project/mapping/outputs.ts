import type { Job } from '../../core/job.ts';
import { type Features, gradientFeatures, movingFeatures } from '../../core/mapping/features.ts';
import type { Rows } from '../../core/mapping/rows.ts';
import { smoothScores } from '../../core/mapping/scores.ts';
import { spectrogram } from '../../core/mapping/spectra.ts';
import { frequenciesOf } from '../../core/mapping/wavelets.ts';
import { type Cell, type Table, tableOf } from '../../core/table.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import type { MapPlan, Stage } from '../../formats/map-plan/schema.ts';
import { compactYaml } from '../../formats/plan/write.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { fileNamer } from '../experiment/file-names.ts';
import type { LastMap } from './last-map.ts';
import { stateTracks, voteTracks } from './map-tracks.ts';
import type { MapResult } from './run.ts';
import { planAsRun } from './settings.ts';
import { cleanedPose, knownFrames, snapshots } from './signals.ts';
import type { Series, Study } from './study.ts';
import { framesOf, pointsOf } from './summarize.ts';

/** A table with a row per frame may be larger than the memory, so a file comes in pieces. */
export interface MapOutput {
  path: string;
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

const CELLS_AT_ONCE = 200_000;

function* csvRows(count: number, width: number, rowAt: (index: number) => Cell[], job: Job): Generator<Uint8Array> {
  const step = Math.ceil(CELLS_AT_ONCE / width);
  for (let first = 0; first < count; first += step) {
    job.signal?.throwIfAborted();
    const rows = Array.from({ length: Math.min(step, count - first) }, (_, i) => rowAt(first + i));
    // Without the empty line that stands for no column names.
    yield encodeCsv({ columns: [], rows }).subarray(1);
  }
}

function* frameCsv(names: string[], frames: number, cell: (frame: number, column: number) => number, job: Job) {
  yield encodeCsv({ columns: ['frame', ...names], rows: [] });
  yield* csvRows(frames, names.length + 1, (frame) => [frame, ...names.map((_, i) => cell(frame, i))], job);
}

const places = (value: number, count: number) => Math.round(value * 10 ** count) / 10 ** count;

async function* embeddingCsv(result: MapResult, job: Job): AsyncGenerator<Uint8Array> {
  const { views, study } = result;
  const isClustered = result.reached('clusters') && study.settings.clustering.method !== 'off';
  // Only in pairs is a frame on several maps.
  const isPaired = study.settings.embedding.mode === 'pairs';
  const columns = ['recording', 'animal', 'frame', 'x', 'y', 'cluster', ...(isPaired ? ['map'] : [])];
  yield encodeCsv({ columns, rows: [] });
  for (const view of views) {
    for (const [member, { frames, xy, cluster }] of (await pointsOf(result, view)).entries()) {
      const { recording, animal } = view.members[member].series;
      const rowAt = (i: number) => {
        const row = [
          recording,
          animal,
          frames[i],
          places(xy[2 * i], 4),
          places(xy[2 * i + 1], 4),
          isClustered ? cluster[i] : null,
        ];
        return isPaired ? [...row, view.name] : row;
      };
      yield* csvRows(frames.length, columns.length, rowAt, job);
    }
  }
}

const columnsOf = ({ count, width, values }: Rows) =>
  Array.from({ length: width }, (_, column) =>
    Float32Array.from({ length: count }, (_, row) => values[row * width + column]),
  );

const EXPORTS: Record<
  NonNullable<MapPlan['export']>[number],
  (study: Study, series: Series, job: Job) => Promise<Features>
> = {
  async pose(study, series, job) {
    const { parts, dimensions, columns } = await cleanedPose(study, series, job);
    return {
      names: parts.flatMap((part) => [...'xyz'.slice(0, dimensions)].map((axis) => `${part}_${axis}`)),
      columns,
    };
  },
  async features(study, series, job) {
    const own = await snapshots(study, series, job);
    const gradients = gradientFeatures(await cleanedPose(study, series, job), series.fps, study.settings.features);
    return { names: [...own.names, ...gradients.names], columns: [...own.columns, ...gradients.columns] };
  },
  moving: async (study, series, job) =>
    movingFeatures(await snapshots(study, series, job), series.fps, study.settings.features),
  async wavelets(study, series, job) {
    const { wavelets } = study.settings;
    const { columns } = await snapshots(study, series, job);
    const rows = await spectrogram(columns, series.fps, wavelets, { start: 0, end: series.frames }, 1, job);
    return {
      names: frequenciesOf(wavelets, series.fps).map((hz) => `${+hz.toPrecision(4)}_hz`),
      columns: columnsOf(rows),
    };
  },
};

/** The bouts of the states and of the votes. */
async function boutTables(result: MapResult, stage?: Stage): Promise<Table[]> {
  const found = new Map<string, { series: Series; behavior: string; start: number; end: number }[]>();
  for (const series of result.study.series) {
    const frames = await framesOf(result, series);
    const kinds = { states: stateTracks(frames), votes: voteTracks(result.study.annotations.names, frames) };
    for (const [kind, tracks] of Object.entries(kinds)) {
      const bouts = tracks.flatMap(({ behavior, track }) =>
        boutsOf(track).map((bout) => ({ series, behavior, ...bout })),
      );
      if (tracks.length > 0 && !(stage === 'votes' && kind === 'states'))
        found.set(kind, (found.get(kind) ?? []).concat(bouts));
    }
  }
  return [...found].map(([kind, bouts]) =>
    tableOf(kind, bouts, [
      ['recording', ({ series }) => series.recording],
      ['animal', ({ series }) => series.animal],
      ['behavior', ({ behavior }) => behavior],
      ['start', ({ start }) => start],
      ['end', ({ end }) => end],
      ['duration_s', ({ series, start, end }) => places((end - start) / series.fps, 4)],
    ]),
  );
}

/** The tables of a whole run, or those of `stage` alone. `plan` is the plan as it is to be written. */
export async function* mapOutputs(
  result: MapResult,
  last: LastMap | undefined,
  { stage, plan = result.study.plan }: { stage?: Stage; plan?: MapPlan } = {},
  job: Job = {},
): AsyncGenerator<MapOutput> {
  const { study } = result;
  const wants = (...stages: Stage[]) => !stage || stages.includes(stage);
  const quiet = { signal: job.signal };
  job.progress?.(0, 'Writing tables');
  if (wants('embedding', 'clusters')) yield { path: 'embedding.csv', pieces: embeddingCsv(result, quiet) };
  const tables = [
    ...(wants('dormancy', 'activity', 'votes') ? await boutTables(result, stage) : []),
    ...(last?.tables.filter(({ name }) => wants(name.startsWith('cluster') ? 'clusters' : 'votes')) ?? []),
  ];
  for (const table of tables) yield { path: `${table.name}.csv`, pieces: [encodeCsv(table)] };

  const ofStage = stage === 'pose' || stage === 'features' || stage === 'wavelets' ? [stage] : [];
  const fileName = fileNamer();
  for (const [i, series] of study.series.entries()) {
    job.progress?.(i / study.series.length, 'Writing tables');
    const name = fileName(series.animals.length > 1 ? `${series.recording}_${series.animal}` : series.recording);
    const raw = await result.scores(series);
    if (raw) {
      const { width, values } = smoothScores(raw, study.settings.voting.scoreWindow);
      const cell = (frame: number, label: number) => places(values[frame * width + label], 5);
      yield { path: `scores/${name}.csv`, pieces: frameCsv(study.annotations.names, series.frames, cell, quiet) };
    }
    for (const kind of new Set([...ofStage, ...(plan.export ?? [])])) {
      const [{ names, columns }, known] = [
        await EXPORTS[kind](study, series, quiet),
        await knownFrames(study, series, quiet),
      ];
      const cell = (frame: number, column: number) => (known[frame] ? +columns[column][frame].toPrecision(7) : NaN);
      yield { path: `${kind}/${name}.csv`, pieces: frameCsv(names, series.frames, cell, quiet) };
    }
  }
  yield { path: 'plan_as_run.yaml', pieces: [new TextEncoder().encode(compactYaml(planAsRun(plan, study.settings)))] };
}
