/** What counts where one project says "behavior" and the other "not behavior". The names are JABS's. */
export const MERGE_STRATEGIES = ['destination-wins', 'behavior-wins', 'not-behavior-wins'] as const;

export type MergeStrategy = (typeof MERGE_STRATEGIES)[number];
