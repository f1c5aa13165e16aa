import { messageOf } from '../../../core/errors.ts';
import { currentSession } from '../../state/project.ts';
import { openVideo, type VideoFrames } from '../../video/video-frames.ts';
import { loopOf, type Scene, videoFrameOf } from './scenes.ts';

/** An open video that stands at one bout. Each has its own decoder, so the next bout waits decoded beside this one. */
export interface Deck {
  key: string;
  path: string;
  video?: VideoFrames;
  problem?: string;
  /** Resolves when one of those two is set. */
  opened: Promise<void>;
}

const WAITING_BYTES = 12 << 20;

let decks: Deck[] = [];

function open(key: string, path: string): Deck {
  const deck: Deck = {
    key,
    path,
    opened: openVideo(currentSession().ref, path).then(
      (video) => (decks.includes(deck) ? void (deck.video = video) : video.close()),
      (error: unknown) => void (deck.problem = messageOf(error)),
    ),
  };
  decks.push(deck);
  return deck;
}

/** The deck for a scene: its own, or one on the same video that none of `wanted` needs, or a new one. */
export function deckFor({ key, video }: Scene, wanted: readonly string[]): Deck | undefined {
  if (!video) return undefined;
  const deck =
    decks.find((other) => other.key === key) ??
    decks.find((other) => other.path === video.path && !wanted.includes(other.key)) ??
    open(key, video.path);
  deck.key = key;
  return deck;
}

/** Decodes the first pictures of a scene's loop. */
export async function cue(scene: Scene, wanted: readonly string[]): Promise<void> {
  const deck = deckFor(scene, wanted);
  await deck?.opened;
  const first = videoFrameOf(scene, loopOf(scene, scene.bout).start);
  if (deck?.key === scene.key && first !== undefined) deck.video?.want(first, 1, WAITING_BYTES);
}

/** Closes the decks that none of `wanted` needs, with their pictures, but for the last `spare` of them. */
export function closeDecks(wanted: readonly string[] = [], spare = 0): void {
  const idle = decks.filter(({ key }) => !wanted.includes(key));
  const closed = idle.slice(0, Math.max(0, idle.length - spare));
  for (const { video } of closed) video?.close();
  decks = decks.filter((deck) => !closed.includes(deck));
}
