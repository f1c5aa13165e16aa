import { trackOfRuns } from '../../core/bouts/filter.ts';
import { type NamedTrack, toTracks } from '../../core/labels/labels.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import type { SourceKind } from '../sources/source.ts';
import { ruleNames, storedRule } from './stored.ts';

/** "rule" is all of a project's rules, and "rule:NAME" one of them. They run whenever they are read. */
export const rule: SourceKind = {
  list(project) {
    const each = ruleNames(project).map((name) => ({ id: `rule:${name}`, name: `Rule: ${name}`, byPeople: false }));
    return Promise.resolve(each.length > 0 ? [{ id: 'rule', name: 'All rules', byPeople: false }, ...each] : []);
  },

  behaviors: ruleNames,

  async read(project, { id, fps }, { argument, behaviors }) {
    const names = (argument ? [argument] : ruleNames(project)).filter((name) => behaviors?.includes(name) ?? true);
    if (names.length === 0) return { tracks: new Map() };
    const [{ projectSignals }, { runRule }] = await Promise.all([import('./project-signals.ts'), import('./run.ts')]);
    const { signals, animals } = await projectSignals(project, id, fps);
    const tracks: NamedTrack[] = [];
    for (const behavior of names) {
      const own = await storedRule(project, behavior);
      for (let animal = 0; animal < animals; animal++) {
        const { runs } = await runRule(own, signals, animal);
        tracks.push({ behavior, subject: animalSubject(animal), track: trackOfRuns(runs) });
      }
    }
    return { tracks: toTracks(tracks) };
  },
};
