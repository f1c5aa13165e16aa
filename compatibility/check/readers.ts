import { infoOf } from '../../src/core/learn/model.ts';
import { parseCentroids } from '../../src/formats/boutline/centroids.ts';
import { cachedFacts } from '../../src/formats/boutline/facts.ts';
import { readLabelJson } from '../../src/formats/boutline/label-json.ts';
import { parseVersioned } from '../../src/formats/boutline/versioned.ts';
import { parseArchive } from '../../src/formats/jabs/archive.ts';
import { readJabsPredictions } from '../../src/formats/jabs/predictions.ts';
import { parseJsonObject } from '../../src/formats/json.ts';
import { parseMapPlan } from '../../src/formats/map-plan/read.ts';
import { MAP_PLAN_PATH } from '../../src/formats/map-plan/schema.ts';
import { parseCard } from '../../src/formats/onnx/heatmap-card.ts';
import { readNetworkFile } from '../../src/formats/onnx/heatmap-file.ts';
import { parseModel } from '../../src/formats/onnx/model-file.ts';
import { readSheets } from '../../src/formats/text/sheets.ts';
import { probeVideo } from '../../src/media/probe.ts';
import { listArchives, readArchive } from '../../src/project/behavior-labels.ts';
import { listBehaviors } from '../../src/project/behaviors.ts';
import { listPlans, loadPlanFile } from '../../src/project/experiment/stored.ts';
import { listFiles, withSource } from '../../src/project/files.ts';
import { labelDisk } from '../../src/project/labels/label-disk.ts';
import { labeledIds, readLabels } from '../../src/project/labels/recovery.ts';
import { readFolds } from '../../src/project/learning/fold-files.ts';
import { listVersions, readReports } from '../../src/project/learning/model-index.ts';
import { readVersion } from '../../src/project/learning/versions.ts';
import { openLastMap } from '../../src/project/mapping/last-map.ts';
import { mapPlan } from '../../src/project/mapping/saved-plan.ts';
import { readArenaResults } from '../../src/project/pose-inference/arena-tasks.ts';
import { openCheckpoint } from '../../src/project/pose-inference/checkpoint.ts';
import { loadNetwork } from '../../src/project/pose-inference/network.ts';
import { readPredictions } from '../../src/project/predictions/read.ts';
import type { Project } from '../../src/project/project.ts';
import { loadRecording } from '../../src/project/recording.ts';
import { listAudits } from '../../src/project/review/audit-files.ts';
import { describeRecording, listSources, readSource } from '../../src/project/sources/sources.ts';
import { annotatorFolder, listAnnotators } from '../../src/project/team/annotators.ts';
import { readTeam, readWork } from '../../src/project/team/team-files.ts';
import type { Folder } from '../../src/storage/folder.ts';

export async function each<T>(keys: readonly string[], read: (key: string) => Promise<T>): Promise<Record<string, T>> {
  const found: Record<string, T> = {};
  for (const key of keys) found[key] = await read(key);
  return found;
}

async function eachFile<T>(folder: Folder, pattern: RegExp, read: (bytes: Uint8Array, path: string) => T) {
  const paths = (await listFiles(folder, '')).filter((path) => pattern.test(path)).sort();
  return each(paths, async (path) => read((await folder.read(path))!, path));
}

const labelsWithHistory = async (folder: Folder) =>
  each((await labeledIds(folder)).sort(), async (id) => ({
    // A damaged file would be made up for from the history, with only a warning.
    labels: await readLabels(folder, id, (warning) => fail(warning)),
    history: await labelDisk(folder).history(id),
  }));

function fail(message: string): never {
  throw new Error(message);
}

const withPoses = ({ recordings }: Project) => recordings.filter(({ pose }) => pose).map(({ id }) => id);

const modelOf = (bytes: Uint8Array, path: string) => infoOf(parseModel(bytes, path));

type Readers = Record<string, (project: Project) => Promise<unknown>>;

/** What is stored in a project, each part read as the app and the commands read it. */
export const PROJECT_READERS: Readers = {
  // First, since reading a recording renews these.
  facts: ({ folder }) =>
    eachFile(folder, /cache\/recordings\//, (bytes, path) => parseVersioned(cachedFacts, bytes, path).facts),
  settings: async (project) => ({
    settings: project.settings,
    jabs: project.jabs,
    problems: project.problems,
    behaviors: listBehaviors(project),
  }),
  recordings: (project) =>
    each(withPoses(project), async (id) => {
      const { pose, frames, fps, tracks, corrections } = await loadRecording(project, id);
      return { frames, fps, pose, corrections, behaviors: [...tracks.keys()].sort() };
    }),
  labels: ({ folder }) => labelsWithHistory(folder),
  archives: async ({ folder }) => ({
    ours: await each(await listArchives(folder), (name) => readArchive(folder, name, [])),
    jabs: await eachFile(folder, /^jabs\/archive\//, parseArchive),
  }),
  team: async ({ folder }) => ({
    team: await readTeam(folder),
    annotators: await each(await listAnnotators(folder), async (name) => ({
      work: await readWork(folder, name),
      recordings: await labelsWithHistory(annotatorFolder(folder, name)),
    })),
  }),
  audits: ({ folder }) => listAudits(folder),
  models: async ({ folder }) =>
    Promise.all(
      (await listVersions(folder)).map(async (version) => {
        const { bytes, name } = await readVersion(folder, version);
        const folds = (await readFolds(folder, version))?.map((own) => ({ ...own, predictors: own.predictors.length }));
        return { version, model: modelOf(bytes, name), reports: await readReports(folder, version), folds };
      }),
    ),
  predictions: (project) => each(withPoses(project), (id) => readPredictions(project, id)),
  plans: async (project) => each(await listPlans(project), async (name) => (await loadPlanFile(project, name)).plan),
  centroids: ({ folder }) => eachFile(folder, /^centroids\.json$|cache\/analyses\//, parseCentroids),
  async map(project) {
    const map = await openLastMap(project);
    if (!map) return undefined;
    const points = map.views.flatMap(({ members }, view) => members.map((series) => map.points(view, series)));
    return {
      plan: parseMapPlan((await mapPlan(project)).text, MAP_PLAN_PATH).plan,
      index: map,
      points: await Promise.all(points),
      frames: await Promise.all(map.series.map((_, series) => map.frames(series))),
    };
  },
  /** The bouts of the first recording, which has some of each: labels, predictions, rules, plans, the map and so on. */
  async sources(project) {
    const recording = await describeRecording(project, withPoses(project)[0]);
    return each(
      (await listSources(project)).map(({ id }) => id),
      async (id) => {
        const { tracks, confidence } = await readSource(project, recording, id);
        return [...tracks]
          .flatMap(([behavior, bySubject]) =>
            [...bySubject].map(([subject, track]) => {
              const bouts = track.filter(({ present }) => present);
              const scored = bouts.map((bout) => [
                bout.start,
                bout.end,
                confidence?.(behavior, subject, bout).toFixed(3),
              ]);
              return `${behavior} ${subject}: ${scored.map((parts) => parts.join(' ').trim()).join(', ')}`;
            }),
          )
          .sort();
      },
    );
  },
  networks: ({ folder }) =>
    eachFile(folder, /^boutline\/networks\/.*\.onnx$/, async (_, path) => {
      const { bytes, side } = await loadNetwork(folder, path);
      return { ...readNetworkFile(bytes, path), side: side && parseCard(side, path, { strict: true }) };
    }),
  async unfinishedPoses({ folder }) {
    const keys = (await folder.list('boutline/cache/pose')).map(({ name }) => name.replace(/-\d+\.poses$/, ''));
    return each([...new Set(keys)], (key) => openCheckpoint(folder, 'boutline/cache/pose', key).read());
  },
  arena: (project) =>
    each(
      project.recordings.filter(({ video }) => video).map(({ id }) => id),
      (recording) => readArenaResults(project, { recording }),
    ),
  videos: ({ folder }) =>
    eachFile(folder, /\.(mp4|avi)$/, async (_, path) => {
      const { frames, fps, width, height } = await withSource(folder, path, probeVideo);
      return { frames, fps, width, height };
    }),
  tables: ({ folder }) =>
    eachFile(folder, /^boutline\/.*\.csv$/, async (_, path) =>
      (await withSource(folder, path, readSheets))[0].rows.slice(0, 3).map(({ cells }) => cells),
    ),
  oldProject: ({ folder }) => eachFile(folder, /^boutline\/rotta\.json$/, parseJsonObject),
};

export const readOutputs = async (folder: Folder) => ({
  labelJson: await eachFile(folder, /^labels\.json$/, readLabelJson),
  models: await eachFile(folder, /\.onnx$/, modelOf),
  predictions: await eachFile(folder, /_behavior\.h5$/, (_, path) => withSource(folder, path, readJabsPredictions)),
});
