import type { Tasks } from '../task.ts';

export const rulesTasks = {
  listRuleSignals: async () => (await import('./preview.ts')).listRuleSignals,
  previewRule: async () => (await import('./preview.ts')).previewRule,
  runSavedRules: async () => (await import('./preview.ts')).runSavedRules,
  refilterPredictions: async () => (await import('../predictions/refilter.ts')).refilterPredictions,
} satisfies Tasks;
