import type { Job } from '../../core/job.ts';
import { originOf } from '../../core/review/verdict.ts';
import { adoptConsensus, CONSENSUS, type ConsensusRule } from '../../core/team/consensus.ts';
import { type Effect, effectsOf, findConsensus } from '../../core/team/consensus.ts';
import type { Project } from '../project.ts';
import type { ConsensusPlan } from './adopt.ts';
import { compareRaters, type Comparison } from './compare.ts';

export interface ConsensusQuery extends Comparison {
  rule: ConsensusRule;
  keep: boolean;
}

function totalsOf(effects: readonly Effect[]): Effect[] {
  return [...new Set(effects.map(({ behavior }) => behavior))].map((behavior) => {
    const sum = (key: Exclude<keyof Effect, 'behavior'>) =>
      effects.reduce((total, effect) => total + (effect.behavior === behavior ? effect[key] : 0), 0);
    return {
      behavior,
      added: sum('added'),
      replaced: sum('replaced'),
      undecided: sum('undecided'),
      alone: sum('alone'),
    };
  });
}

/** Works out the consensus, and what it would do to the project's labels. Changes none. */
export async function planConsensus(project: Project, query: ConsensusQuery, job: Job = {}): Promise<ConsensusPlan> {
  const { raters, behaviors, compared, notes, problems } = await compareRaters(project, query, job);
  const source = `${query.rule} of ${raters.join(', ')}`;
  const adoption = { origin: originOf(CONSENSUS, { source }), keep: query.keep, behaviors };
  const recordings = compared.map(({ recording, tracks, labels }) => {
    const agreed = findConsensus(tracks, query.rule, behaviors);
    return {
      id: recording.id,
      agreed,
      effects: effectsOf(labels, adoptConsensus(labels, agreed, adoption), agreed, behaviors),
    };
  });
  const totals = totalsOf(recordings.flatMap(({ effects }) => effects));
  return { ...adoption, what: `Consensus by ${source}`, recordings, totals, notes, problems };
}
