import type { Random } from '../core/random.ts';
import type { Triple } from '../core/social/metric.ts';
import { type Interval, runsOf, subtract, union } from '../core/tracks/interval.ts';
import { chase, flee, type Intent, sniff } from './actions.ts';
import { between } from './geometry.ts';
import type { Mouse } from './mouse.ts';
import { simulate, type Simulation, type SimulationSettings } from './simulate.ts';

/** An action earlier in the list wins a frame from a later one. */
const ACTIONS = { sniff: 'sniffing', chase: 'chasing', approach: 'approaching' } satisfies Record<string, keyof Intent>;
const SECONDS_BETWEEN_MEETINGS = [4, 7] as const;
/** A labeler would neither mark so short a bout, nor end one for so short a break. */
const BLINK_SECONDS = 0.2;

export type SocialBout = Triple & Interval;

function stageMeeting(mice: Mouse[], random: Random): void {
  const at = Math.floor(random() * mice.length);
  const [agent, target] = [mice[at], mice[(at + 1 + Math.floor(random() * (mice.length - 1))) % mice.length]];
  if (random() < 0.5) return agent.perform(sniff);
  const length = between(random, 2.5, 4);
  agent.perform((situation) => chase(situation, target.body, length));
  target.perform((situation) => flee(situation, length));
}

function tidy(runs: Interval[], blink: number): Interval[] {
  const joined = union(runs.map(({ start, end }) => ({ start, end: end + blink })));
  return joined.map(({ start, end }) => ({ start, end: end - blink })).filter(({ start, end }) => end - start >= blink);
}

/** Mice that chase, approach and sniff each other, and rear on their own. Bouts name them "mouse1", "mouse2", … */
export function simulateSocial(settings: SimulationSettings): Simulation & { bouts: SocialBout[] } {
  const { frames, animals, fps = 30 } = settings;
  const kinds = Object.entries(ACTIONS);
  const targets = kinds.map(() => Array.from({ length: animals }, () => new Int16Array(frames)));
  let meeting = 0;
  const simulation = simulate({
    ...settings,
    direct(mice, frame, random) {
      kinds.forEach(([, kind], action) =>
        mice.forEach(
          ({ intent }, agent) => (targets[action][agent][frame] = mice.findIndex(({ body }) => body === intent[kind])),
        ),
      );
      if (frame < meeting) return;
      meeting = frame + fps * between(random, ...SECONDS_BETWEEN_MEETINGS);
      stageMeeting(mice, random);
    },
  });

  const blink = Math.round(BLINK_SECONDS * fps);
  const names = Array.from({ length: animals }, (_, animal) => `mouse${animal + 1}`);
  const bouts = names.flatMap((agent, from) =>
    names.flatMap((target, to): SocialBout[] => {
      if (from === to) {
        const rearing =
          simulation.tracks
            .get(`${from}`)
            ?.get('Rearing')
            ?.filter(({ present }) => present) ?? [];
        return tidy(rearing, blink).map((run) => ({ agent, target: 'self', action: 'rear', ...run }));
      }
      const own: SocialBout[] = [];
      kinds.forEach(([action], i) => {
        const free = subtract(tidy(runsOf(targets[i][from], to), blink), union(own));
        own.push(...free.map((run) => ({ agent, target, action, ...run })));
      });
      return own;
    }),
  );
  return { ...simulation, bouts };
}
