import { queryOptions, useQuery } from '@tanstack/react-query';
import type { BehaviorInfo, Scores } from '../../core/learn/model.ts';
import { plural } from '../../core/words.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { behaviorOf, currentVersion, listVersions, updateVersions } from '../../project/learning/model-index.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useRecording } from '../state/recording.ts';

export const versionsQuery = queryOptions({
  queryKey: ['models', 'versions'],
  queryFn: () => listVersions(currentSession().folder),
  gcTime: Infinity,
  // Another tab may have trained meanwhile.
  refetchOnWindowFocus: 'always',
  structuralSharing: true,
});

export const reloadVersions = (): Promise<void> => queryClient.invalidateQueries({ queryKey: ['models'] });

export const knownVersions = (): ModelVersion[] => queryClient.getQueryData(versionsQuery.queryKey) ?? [];

export async function changeVersions(update: (versions: ModelVersion[]) => ModelVersion[]): Promise<void> {
  await writing(() => updateVersions(currentSession().folder, update));
  await reloadVersions();
}

/**
 * A behavior's versions, the latest first, and the one in use. Of a version with a model for each lab, `info` is that
 * of `lab`, or else of the recording on screen.
 */
export function useVersions(behavior = '', lab?: string) {
  const index = useProject((state) => state.index);
  const shown = useRecording((state) => state.id);
  const files = index.recordings.find(({ id }) => id === shown);
  const labs = lab === undefined && files ? [...tagsOf(index, files).values()] : [lab];
  const { data = [], error, isPending } = useQuery(versionsQuery);
  const versions = data.flatMap((version) => {
    const info =
      version.behaviors.find((own) => own.name === behavior && labs.includes(own.lab)) ?? behaviorOf(version, behavior);
    return info ? [{ version, info }] : [];
  });
  const current = versions.find(({ version }) => version === currentVersion(data, behavior));
  return { versions: versions.reverse(), current, error, isPending };
}

export interface BehaviorVersion {
  version: ModelVersion;
  info: BehaviorInfo;
}

const LEARNER_NAMES = new Map([
  ['boosting', 'Boosted trees'],
  ['forest', 'Random forest'],
  ['tabm', 'TabM network'],
  ['blend', 'Trees and TabM, blended'],
  ['xgboost', "Boosting, XGBoost's defaults"],
  ['gradient-boosting', "Boosting, scikit-learn's defaults"],
  ['catboost', "Boosting, CatBoost's defaults"],
  ['mabe-xgboost', 'Boosting, MABe XGBoost'],
  ['mabe-lightgbm', 'Boosting, MABe LightGBM'],
  ['mabe-catboost', 'Boosting, MABe CatBoost'],
  ['mabe-pyboost', 'Boosting, MABe Py-Boost'],
  ['mabe-tabm', 'TabM, MABe size (very slow)'],
]);

/** An imported model goes by its file's name. */
export const learnerName = (madeBy: string): string => LEARNER_NAMES.get(madeBy) ?? madeBy;

export function foldsText({ folds, foldsBy }: Scores): string {
  return `${plural(folds, 'fold')} by ${foldsBy === 'time' ? 'blocks of time' : foldsBy}`;
}

export const formatScore = (score: number | undefined): string => score?.toFixed(2) ?? '–';
