import type { SourceKind } from '../sources/source.ts';
import { openLastMap } from './last-map.ts';

/** "map:states", "map:clusters" and "map:votes" are what the project's last map found. */
export const map: SourceKind = {
  async list(project) {
    const last = await openLastMap(project);
    const sources = [
      { id: 'map:states', name: 'Map: dormancy and micro-activity', exists: last?.has.states },
      { id: 'map:clusters', name: 'Map: clusters', exists: last && last.run.clusters > 0 },
      { id: 'map:votes', name: 'Map: votes', exists: last?.has.votes },
    ];
    return sources.flatMap(({ id, name, exists }) => (exists ? { id, name, byPeople: false } : []));
  },

  read: async (project, recording, request) => (await import('./map-tracks.ts')).mapTracks(project, recording, request),
};
