import { useEffect, useRef } from 'react';
import type { BoutRef } from '../../../core/bouts/bout.ts';
import { boutKey } from '../../../core/review/queue.ts';
import { usePreferences } from '../../state/preferences.ts';
import { prepareCanvas } from '../../ui/live.ts';
import { theme } from '../../ui/theme.ts';
import { drawShot, useTones } from '../loop/draw-scene.ts';
import { videoFrameOf } from '../loop/scenes.ts';
import { type Film, FILM_SIZE, filmCamera, useFilms } from './films.ts';

const REST_MS = 250;
const BAR_HEIGHT = 4;

function drawFilm(canvas: HTMLCanvasElement, { scene, frames, pictures }: Film, index: number, color: string): void {
  const frame = frames[index];
  const picture = pictures.get(videoFrameOf(scene, frame) ?? -1);
  const context = prepareCanvas(canvas, FILM_SIZE);
  const isLost = !picture && (scene.video ?? scene.problem);
  const badges = isLost ? [{ text: 'No picture', color: theme.danger, outlined: true }] : [];
  drawShot(context, FILM_SIZE, {
    scene,
    frame,
    camera: filmCamera(scene, frame),
    picture,
    isCut: true,
    badges,
  });

  // A bar along the bottom: where the bout lies in the loop, bright while it goes on.
  const { start, end } = scene.bout;
  const [first, length] = [frames[0], Math.max(end, frames[frames.length - 1] + 1) - frames[0]];
  const fill = (style: string, from: number, to: number, height = BAR_HEIGHT) => {
    context.fillStyle = style;
    const [left, width] = [from - first, to - from].map((count) => (count / length) * FILM_SIZE.width);
    context.fillRect(left, FILM_SIZE.height - height, Math.max(2, width), height);
  };
  fill(theme.stage, first, first + length);
  context.globalAlpha = frame >= start && frame < end ? 1 : 0.35;
  fill(color, start, end);
  context.globalAlpha = 1;
  fill(theme.text, frame, frame, 2 * BAR_HEIGHT);
  canvas.dataset.frame = String(frame);
}

/** One bout, looping, centered on its animal. It gets its pictures through the `BoutGrid` that it is in. */
export function BoutTile({ bout, color }: { bout: BoutRef; color: string }) {
  const key = boutKey(bout);
  const film = useFilms((films) => films.get(key));
  const canvas = useRef<HTMLCanvasElement>(null);
  const filter = useTones();
  useEffect(() => {
    if (typeof film !== 'object') return;
    const pictureMs = (1000 * film.step) / film.scene.fps;
    const began = performance.now();
    let shown = '';
    let ticking = 0;
    const tick = () => {
      ticking = requestAnimationFrame(tick);
      const elapsed = (performance.now() - began) % (film.frames.length * pictureMs + REST_MS);
      const index = Math.min(film.frames.length - 1, Math.floor(elapsed / pictureMs));
      const state = `${index} ${usePreferences.getState().showPose}`;
      // A film is closed as soon as it is not wanted, which is before React takes its tile away.
      if (state !== shown && canvas.current && useFilms.getState().get(key) === film)
        drawFilm(canvas.current, film, index, color);
      shown = state;
    };
    tick();
    return () => cancelAnimationFrame(ticking);
  }, [film, key, color]);
  if (typeof film === 'object') return <canvas ref={canvas} className="bout-tile" style={{ filter }} />;
  return <p className={`bout-tile ${film ? 'problem' : 'muted'}`}>{film ?? 'Decoding…'}</p>;
}
