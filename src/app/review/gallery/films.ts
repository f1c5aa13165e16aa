import { create } from 'zustand';
import type { FilmWorker } from '../../../../workers/films.ts';
import type { BoutRef } from '../../../core/bouts/bout.ts';
import { isCancellation, messageOf } from '../../../core/errors.ts';
import { filmFrames, MAX_FILM_PICTURES } from '../../../core/review/film.ts';
import { boutKey } from '../../../core/review/queue.ts';
import type { Camera } from '../../player/camera.ts';
import { workerClient } from '../../session/worker-client.ts';
import { currentSession, useProject } from '../../state/project.ts';
import { cameraAt, placeOf } from '../loop/draw-scene.ts';
import { expectBouts, holdScenes, loopOf, type Scene, sceneOf, videoFrameOf } from '../loop/scenes.ts';

/** A bout's loop as small pictures, all decoded, so that a dozen can play without a dozen decoders. */
export interface Film {
  scene: Scene;
  frames: number[];
  step: number;
  /** By the video's frame. */
  pictures: ReadonlyMap<number, ImageBitmap>;
}

export const FILM_SIZE = { width: 264, height: 192 };

/** Closer than the large player's, since a tile has few pixels to spare. */
export const filmCamera = (scene: Scene, frame: number): Camera => cameraAt(scene, frame, FILM_SIZE, 1.35);

const PICTURE_BYTES = FILM_SIZE.width * FILM_SIZE.height * 4;
/** A page of the longest films takes 146 MB. The next page is made ahead as far as this allows. */
const LIMIT_BYTES = 192 << 20;

/** By a bout's key: its film, or why it has none. */
export const useFilms = create<ReadonlyMap<string, Film | string>>(() => new Map());

const workers = Array.from({ length: navigator.hardwareConcurrency > 4 ? 2 : 1 }, () =>
  workerClient<FilmWorker>(
    () => new Worker(new URL('../../../../workers/films.ts', import.meta.url), { type: 'module' }),
  ),
);

/** A worker mostly waits for the file and the decoder, so each makes two films at a time. */
const lanes = [...workers, ...workers].map((worker) => ({ worker, making: undefined as string | undefined }));

let wanted = new Map<string, BoutRef>();

const picturesOf = (film: Film | string) => (typeof film === 'string' ? [] : [...film.pictures.values()]);

/** Keeps the films that are wanted, and closes the others. */
function publish(films: Iterable<[string, Film | string]>): void {
  const all = [...films];
  useFilms.setState(new Map(all.filter(([key]) => wanted.has(key))), true);
  for (const [key, film] of all) if (!wanted.has(key)) for (const picture of picturesOf(film)) picture.close();
}

async function makeFilm(bout: BoutRef, { worker }: (typeof lanes)[number]): Promise<Film | undefined> {
  const scene = await sceneOf(bout);
  if (!wanted.has(boutKey(bout))) return undefined;
  const { frames, step } = filmFrames(loopOf(scene, bout), bout, scene.fps);
  const cuts = frames.flatMap((frame) => {
    const at = videoFrameOf(scene, frame);
    return at === undefined ? [] : { frame: at, place: placeOf(scene, filmCamera(scene, frame)) };
  });
  const path = scene.video?.path;
  const pictures = path ? await worker.call((api) => api.cut(currentSession().ref, path, cuts, FILM_SIZE)) : new Map();
  return { scene, frames, step, pictures };
}

async function work(lane: (typeof lanes)[number]): Promise<void> {
  for (;;) {
    const films = useFilms.getState();
    const held = [...films.values()].flatMap(picturesOf).length;
    const next = [...wanted].find(([key]) => !films.has(key) && !lanes.some(({ making }) => making === key));
    if (
      !next ||
      !useProject.getState().session ||
      (held + lanes.length * MAX_FILM_PICTURES) * PICTURE_BYTES > LIMIT_BYTES
    )
      return;
    const [key, bout] = next;
    lane.making = key;
    const film = await makeFilm(bout, lane).catch((error: unknown) =>
      isCancellation(error) ? undefined : messageOf(error),
    );
    lane.making = undefined;
    if (film) publish([...useFilms.getState(), [key, film]]);
  }
}

/** Has films made for the bouts on screen, in order, and then for those that come next. */
export function wantFilms(shown: readonly BoutRef[], next: readonly BoutRef[]): void {
  const keyed = (bouts: readonly BoutRef[]) => new Map(bouts.map((bout) => [boutKey(bout), bout]));
  // Films made ahead give way to any that are missing on screen.
  if (shown.some((bout) => !useFilms.getState().has(boutKey(bout)))) {
    wanted = keyed(shown);
    publish(useFilms.getState());
  }
  wanted = keyed([...shown, ...next]);
  publish(useFilms.getState());
  expectBouts([...wanted.values()]);
  for (const lane of lanes) if (!lane.making) void work(lane);
}

/** For as long as films are shown. The release closes every picture and ends the workers. */
export function holdFilms(): () => void {
  const releaseScenes = holdScenes();
  return () => {
    wantFilms([], []);
    for (const worker of workers) worker.stop();
    releaseScenes();
  };
}
