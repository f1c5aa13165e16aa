import { create } from 'zustand';
import { isCancellation, messageOf } from '../../../core/errors.ts';
import type { Interval } from '../../../core/tracks/interval.ts';
import type { ReviewActions } from '../actions.ts';
import { closeDecks, cue, type Deck, deckFor } from './decks.ts';
import { expectBouts, loopOf, type Scene, sceneKey, sceneOf, type ShownBout, videoFrameOf } from './scenes.ts';

// Loops one bout, and keeps the next ones ready. While playing, the playhead moves only onto decoded frames.

const SPEEDS = [0.25, 0.5, 1, 1.5, 2, 4];
const PICTURES_PER_SECOND = 60;
const MAX_LAG_SECONDS = 0.3;
/** The last picture stays this long: the eye sees where the loop ends, and the decoder gets back to the start. */
const REST_MS = 250;
/** Work for later bouts waits until this one's first pictures are on screen. */
const PREPARE_AFTER_MS = 40;
const PLAYING_BYTES = 48 << 20;
const AHEAD = { decoded: 2, posed: 6 };

interface LooperState {
  scene?: Scene;
  problem?: string;
  loop: Interval;
  frame: number;
  playing: boolean;
  speed: number;
  whole: boolean;
  /** Goes up when the picture that the playhead waits for has come. */
  arrivals: number;
  /** The key of the scene that is on the canvas. */
  seen?: string;
}

/** `frame` changes with every picture, so subscribe to it outside React. */
export const useLooper = create<LooperState>(() => ({
  loop: { start: 0, end: 1 },
  frame: 0,
  playing: true,
  speed: 1,
  whole: false,
  arrivals: 0,
}));

let deck: Deck | undefined;
let clock: { frame: number; time?: number } = { frame: 0 };
let restUntil: number | undefined;
let ticking = 0;

/** A frame's picture, or why it has none; undefined while it is being decoded. */
export function pictureAt(scene: Scene, frame: number): { picture?: CanvasImageSource; reason?: string } | undefined {
  if (!deck) return {};
  if (deck.problem) return { reason: deck.problem };
  const at = videoFrameOf(scene, frame);
  if (at === undefined) return { reason: 'The video has no picture for this frame.' };
  const picture = deck.video?.peek(at);
  if (picture) return { picture };
  return deck.video?.failure(at) === undefined ? undefined : { reason: `Frame ${frame} cannot be decoded.` };
}

function ask(frame: number, stride: number): void {
  const { scene } = useLooper.getState();
  const at = scene && videoFrameOf(scene, frame);
  if (at !== undefined) deck?.video?.want(at, stride, PLAYING_BYTES);
}

function moveTo(frame: number, playing: boolean): void {
  [clock, restUntil] = [{ frame }, undefined];
  useLooper.setState({ frame, playing });
  ask(frame, Number(playing));
  cancelAnimationFrame(ticking);
  if (playing) ticking = requestAnimationFrame(tick);
}

function tick(now: number): void {
  const { scene, frame, loop, speed } = useLooper.getState();
  if (!scene) return;
  ticking = requestAnimationFrame(tick);
  if (restUntil !== undefined) return now < restUntil ? undefined : moveTo(loop.start, true);
  if (clock.time === undefined && !pictureAt(scene, frame)) return;
  clock.time ??= now;
  const rate = scene.fps * speed;
  const stride = Math.max(1, Math.round(rate / PICTURES_PER_SECOND));
  const due = clock.frame + Math.floor(((now - clock.time) / 1000) * rate + 0.25);
  if (due >= loop.end && loop.end - frame <= stride) {
    restUntil = now + REST_MS;
    return ask(loop.start, 1);
  }
  const wanted = Math.min(due, loop.end - 1);
  let shown = wanted;
  while (shown > frame && !pictureAt(scene, shown)) shown--;
  if (shown > frame) useLooper.setState({ frame: shown });
  // A decoder that cannot keep up slows the loop down.
  if (due - shown > Math.max(2 * stride, rate * MAX_LAG_SECONDS)) clock = { frame: shown, time: now };
  ask(clock.time === now ? shown : wanted, stride);
}

/** Pauses on a frame. */
export function seek(frame: number): void {
  const { scene } = useLooper.getState();
  if (scene) moveTo(Math.max(scene.span.start, Math.min(scene.span.end - 1, frame)), false);
}

/** Loops these frames of the scene from now on. */
export function loopRange(range: Interval): void {
  const { scene } = useLooper.getState();
  if (scene) useLooper.setState({ loop: loopOf(scene, range) });
}

async function prepare(next: readonly ShownBout[], wanted: readonly string[], signal: AbortSignal): Promise<void> {
  for (const [i, bout] of next.slice(0, AHEAD.posed).entries()) {
    // What is wrong with a bout is said when its turn comes.
    const scene = await sceneOf(bout).catch(() => undefined);
    if (signal.aborted) return;
    if (scene && i < AHEAD.decoded) await cue(scene, wanted);
    if (signal.aborted) return;
    if (i === Math.min(AHEAD.decoded, next.length) - 1) closeDecks(wanted);
  }
}

/** Loops a bout until the returned function is called. */
export function showBout(bout: ShownBout, next: readonly ShownBout[]): () => void {
  const stop = new AbortController();
  const { signal } = stop;
  const wanted = [bout, ...next.slice(0, AHEAD.decoded)].map(sceneKey);
  expectBouts(next);

  async function start(): Promise<void> {
    const scene = await sceneOf(bout);
    if (signal.aborted) return;
    const own = deckFor(scene, wanted);
    closeDecks(wanted, 1);
    await own?.opened;
    if (signal.aborted) return;
    deck = own;
    const unsubscribe = own?.video?.subscribe((arrived) => {
      const { frame, arrivals } = useLooper.getState();
      if (arrived === videoFrameOf(scene, frame)) useLooper.setState({ arrivals: arrivals + 1 });
    });
    if (unsubscribe) signal.addEventListener('abort', unsubscribe);
    const loop = loopOf(scene, bout);
    useLooper.setState({ scene, loop, frame: loop.start });
    moveTo(loop.start, true);
  }

  void start()
    .catch(
      (error: unknown) => signal.aborted || isCancellation(error) || useLooper.setState({ problem: messageOf(error) }),
    )
    .then(() => setTimeout(() => signal.aborted || prepare(next, wanted, signal), PREPARE_AFTER_MS));
  return () => {
    stop.abort();
    cancelAnimationFrame(ticking);
    deck = undefined;
    useLooper.setState({ scene: undefined, problem: undefined, seen: undefined });
  };
}

export const LOOPER_ACTIONS: ReviewActions = {
  play() {
    const { frame, playing, loop } = useLooper.getState();
    moveTo(playing || (frame >= loop.start && frame < loop.end - 1) ? frame : loop.start, !playing);
  },
  step: (frames) => seek(useLooper.getState().frame + frames),
  speed(direction) {
    const { speed, frame, playing } = useLooper.getState();
    useLooper.setState({ speed: SPEEDS[SPEEDS.indexOf(speed) + direction] ?? speed });
    moveTo(frame, playing);
  },
  whole: () => useLooper.setState(({ whole }) => ({ whole: !whole })),
};
