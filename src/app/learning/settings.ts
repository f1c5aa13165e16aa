import { useMemo } from 'react';
import {
  type LearningSettings,
  learningSettings,
  withLearningSettings,
} from '../../formats/boutline/models-settings.ts';
import { changeSettings } from '../session/project-lists.ts';
import { useProject } from '../state/project.ts';

export function useLearningSettings(): LearningSettings {
  const settings = useProject((state) => state.index.settings);
  return useMemo(() => learningSettings(settings), [settings]);
}

export function saveLearningSettings(update: Partial<LearningSettings>): Promise<void> {
  return changeSettings((settings) => withLearningSettings(settings, update));
}
