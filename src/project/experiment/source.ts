import type { SourceKind } from '../sources/source.ts';
import { listPlans } from './plan-names.ts';

/** "analysis:NAME" is the zones, states and clusters of a saved plan. They are computed whenever they are read. */
export const analysis: SourceKind = {
  async list(project) {
    return (await listPlans(project)).map((name) => ({
      id: `analysis:${name}`,
      name: `Analysis: ${name}`,
      byPeople: false,
    }));
  },

  async read(project, recording, request) {
    return { tracks: await (await import('./plan-tracks.ts')).planTracks(project, recording, request) };
  },
};
