import { InputError } from '../../core/errors.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import type { Table } from '../../core/table.ts';
import type { FrameStates } from '../../core/tracks/track.ts';
import type { MapPlan } from '../../formats/map-plan/schema.ts';
import type { Project } from '../project.ts';
import { keyOf, type Slot, StageStore } from './store.ts';
import type { MapCluster, MapRecording, MapRun } from './views.ts';

// The last map is kept apart from the stages' results, so that it stays whole while they are computed again.

export interface LastRecording extends MapRecording {
  stamp: string;
  /** The identity corrections when the map was made. */
  corrections: readonly Correction[];
}

export interface LastSeries {
  /** An index into `recordings`. */
  recording: number;
  animal: number;
  name: string;
}

export interface LastView {
  name: string;
  clusters: MapCluster[];
  /** Indexes into `series`, in the order of their points. */
  members: number[];
}

export interface LastMap {
  run: MapRun;
  planKey: string;
  /** The recordings that the plan chose, mapped or not. */
  chosen: string[];
  recordings: LastRecording[];
  series: LastSeries[];
  views: LastView[];
  /** Of the labels. */
  names: string[];
  has: { states: boolean; votes: boolean };
  tables: Table[];
  confusion?: number[][];
}

/** One series on one view. */
export interface MemberPoints {
  frames: Int32Array;
  /** x and y in turn. */
  xy: Float32Array;
  cluster: Int32Array;
}

export interface SeriesFrames {
  known: Uint8Array;
  dormancy?: FrameStates;
  activity?: FrameStates;
  /** A label for each frame or -1, and its score. */
  votes?: { labels: Int32Array; scores: Float32Array };
  labels?: Int16Array;
}

export const LAST_SLOT: Slot = { name: 'last/index', key: keyOf() };

export const pointsSlot = ({ stamp }: MapRun, view: number, series: number): Slot => ({
  name: `last/points-${view}-${series}`,
  key: stamp,
});

export const framesSlot = ({ stamp }: MapRun, series: number): Slot => ({ name: `last/frames-${series}`, key: stamp });

/** Where the plan lies, and which tables it exports, change no map. */
export const planKeyOf = (plan: MapPlan): string =>
  keyOf({ ...plan, formatVersion: undefined, project: undefined, export: undefined });

/** The map of a folder that takes no files lasts as long as this thread. */
let unsaved: { folder: string; store: StageStore } | undefined;

export function keepUnsaved({ folder }: Project, store: StageStore): void {
  unsaved = store.refusal ? { folder: folder.name, store } : undefined;
}

const storeOf = (folder: Project['folder']) =>
  unsaved?.folder === folder.name ? unsaved.store : new StageStore(folder);

export interface OpenMap extends LastMap {
  points(view: number, series: number): Promise<MemberPoints>;
  frames(series: number): Promise<SeriesFrames>;
}

const noMap = () => new InputError('The map is no longer in the project’s cache. Make it again.');

export async function openLastMap({ folder }: Project): Promise<OpenMap | undefined> {
  const store = storeOf(folder);
  const last = await store.read<LastMap>(LAST_SLOT);
  const need = async <T>(slot: Slot) => (await store.read<T>(slot)) ?? Promise.reject(noMap());
  return (
    last && {
      ...last,
      points: (view, series) => need(pointsSlot(last.run, view, series)),
      frames: (series) => need(framesSlot(last.run, series)),
    }
  );
}

export async function needLastMap(project: Project): Promise<OpenMap> {
  return (await openLastMap(project)) ?? Promise.reject(noMap());
}

/** The votes, and what the clusters stand for, follow a behavior to its new name. */
export async function renameInLastMap({ folder }: Project, from: string, to: string): Promise<void> {
  const store = storeOf(folder);
  const last = await store.read<LastMap>(LAST_SLOT);
  if (!last?.names.includes(from)) return;
  const renamed = <T>(name: T) => (name === from ? to : name);
  const views = last.views.map((view) => ({
    ...view,
    clusters: view.clusters.map((cluster) => ({
      ...cluster,
      behaviors: cluster.behaviors.map(({ name, weight }) => ({ name: renamed(name), weight })),
    })),
  }));
  const namesBehaviors = (column: string) => ['behavior', 'labeled', 'predicted'].includes(column);
  const tables = last.tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => row.map((cell, i) => (namesBehaviors(table.columns[i]) ? renamed(cell) : cell))),
  }));
  await store.write(LAST_SLOT, { ...last, names: last.names.map(renamed), views, tables });
}
