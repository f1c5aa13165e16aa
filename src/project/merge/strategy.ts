/** What counts where one project says "behavior" and the other "not behavior". The first three are JABS's. */
export const MERGE_STRATEGIES = ['destination-wins', 'behavior-wins', 'not-behavior-wins', 'source-wins'] as const;

export type MergeStrategy = (typeof MERGE_STRATEGIES)[number];
