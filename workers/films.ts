import { transfer } from 'comlink';
import { serve } from '../src/app/session/life-lock.ts';
import { theme } from '../src/app/ui/theme.ts';
import { drawable } from '../src/app/video/drawable.ts';
import type { ByteSource } from '../src/core/bytes.ts';
import { openTrack } from '../src/media/open-track.ts';
import { eachPicture } from '../src/media/playback/each-picture.ts';
import type { VideoTrack } from '../src/media/track.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

/** A video's frame, and where the whole of it lies on the small picture. */
interface Cut {
  frame: number;
  place: [x: number, y: number, width: number, height: number];
}

const MAX_OPEN = 4;
const open = new Map<string, { source: ByteSource; track: VideoTrack }>();

async function trackAt(ref: BrowserFolderRef, path: string): Promise<VideoTrack> {
  let video = open.get(path);
  if (!video) {
    const source = await openBrowserFolder(ref).open(path);
    video = { source, track: await openTrack(source) };
  }
  open.delete(path);
  for (const [oldest, { source }] of [...open].slice(0, 1 - MAX_OPEN)) {
    open.delete(oldest);
    source.close();
  }
  open.set(path, video);
  return video.track;
}

const api = {
  /** The small pictures by frame. The caller closes them, and makes one call at a time. */
  async cut(ref: BrowserFolderRef, path: string, cuts: Cut[], { width, height }: { width: number; height: number }) {
    const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false, willReadFrequently: true })!;
    const places = new Map(cuts.map(({ frame, place }) => [frame, place]));
    const made: Promise<[number, ImageBitmap]>[] = [];
    context.fillStyle = theme.stage;
    try {
      await eachPicture(await trackAt(ref, path), [...places.keys()], (frame, picture) => {
        context.fillRect(0, 0, width, height);
        context.drawImage(drawable(picture), ...places.get(frame)!);
        // A canvas's own bitmaps are freed only when garbage is collected.
        made.push(createImageBitmap(context.getImageData(0, 0, width, height)).then((bitmap) => [frame, bitmap]));
      });
    } catch (error) {
      for (const [, bitmap] of await Promise.all(made)) bitmap.close();
      throw error;
    }
    const pictures = new Map(await Promise.all(made));
    return transfer(pictures, [...pictures.values()]);
  },
};

export type FilmWorker = typeof api;

serve(api);
