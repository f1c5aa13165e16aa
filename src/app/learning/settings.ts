import { useMemo } from 'react';
import { type LearningSettings, learningSettings } from '../../formats/boutline/models-settings.ts';
import { useProject } from '../state/project.ts';

export function useLearningSettings(): LearningSettings {
  const settings = useProject((state) => state.index.settings);
  return useMemo(() => learningSettings(settings), [settings]);
}
