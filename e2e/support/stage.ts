// Reads the player's pixels, in any browser, for videos whose frames show their own number.
import { readNumber } from '../../src/media/frame-number.fixtures.ts';

/** What Playwright's and Puppeteer's pages have in common. */
export interface DrivenPage {
  evaluate<Result, Argument>(run: (argument: Argument) => Result, argument: Argument): Promise<Awaited<Result>>;
  keyboard: { press(key: string): Promise<void>; type(text: string): Promise<void> };
}

export interface Drawing {
  /** What the canvas says it shows. */
  frame: number;
  /** The median brightness of each cell of the picture, by rows. */
  cells: number[];
  /** Where the white pixels on the picture's `markRow` are, in the video's pixels. */
  markX: number;
}

interface Geometry {
  width: number;
  height: number;
  markRow?: number;
}

declare global {
  var stageWatch: { read(): Drawing; drawings: Drawing[]; stop(): void } | undefined;
}

/** The video is gray, so colored pixels are overlays. The median of the rest is not swayed by those that are white. */
function watchInPage({ width, height, markRow }: Geometry): void {
  const [columns, rows, samples] = [4, 5, 5];
  const stage = document.querySelector<HTMLCanvasElement>('#stage')!;
  const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  copy.imageSmoothingEnabled = false;

  function read(): Drawing {
    const scale = Math.min(stage.width / width, stage.height / height);
    const [left, top] = [(stage.width - width * scale) / 2, (stage.height - height * scale) / 2];
    copy.drawImage(stage, left, top, width * scale, height * scale, 0, 0, width, height);
    const { data } = copy.getImageData(0, 0, width, height);
    const pixelAt = (x: number, y: number) => 4 * (Math.floor(y) * width + Math.floor(x));
    const green = (x: number, y: number) => data[pixelAt(x, y) + 1];
    const cells = Array.from({ length: columns * rows }, (_, cell) => {
      const pixels = Array.from({ length: samples ** 2 }, (_, i) =>
        pixelAt(
          (((cell % columns) + ((i % samples) + 0.5) / samples) * width) / columns,
          ((Math.floor(cell / columns) + (Math.floor(i / samples) + 0.5) / samples) * height) / rows,
        ),
      );
      const values = pixels.filter((at) => Math.abs(data[at] - data[at + 2]) < 20).map((at) => data[at + 1]);
      return values.sort((a, b) => a - b)[values.length >> 1];
    });
    // The player dims the picture, overlays included, while it waits for the next.
    const bright = Math.max(...cells) < 160 ? 104 : 215;
    const white = markRow === undefined ? [] : [...Array(width).keys()].filter((x) => green(x, markRow) > bright);
    const markX = white.reduce((sum, x) => sum + x + 0.5, 0) / white.length;
    return { frame: Number(stage.dataset.frame || NaN), cells, markX };
  }

  const drawings: Drawing[] = [];
  const observer = new MutationObserver(() => stage.dataset.frame && drawings.push(read()));
  observer.observe(stage, { attributeFilter: ['data-frame'] });
  globalThis.stageWatch?.stop();
  globalThis.stageWatch = { read, drawings, stop: () => observer.disconnect() };
}

/** From now on, every drawing of the player is read. The picture must be neither zoomed nor panned. */
export const watchStage = (page: DrivenPage, { width, height, markRow }: Geometry): Promise<void> =>
  page.evaluate(watchInPage, { width, height, markRow });

/** The drawings since the last call. */
export const takeDrawings = (page: DrivenPage): Promise<Drawing[]> =>
  page.evaluate(() => stageWatch!.drawings.splice(0), null);

export const readStage = (page: DrivenPage): Promise<Drawing> => page.evaluate(() => stageWatch!.read(), null);

/** The player dims the picture while it waits for the next, so black and white are judged against each other. */
export function numberIn({ cells }: Drawing): number | undefined {
  const code = cells.slice(0, 16);
  const middle = (Math.min(...code) + Math.max(...code)) / 2;
  const rgba = cells.flatMap((level) => Array<number>(4).fill(level > middle + 15 ? 255 : 0));
  return readNumber(rgba, 4, 5);
}

/** Waits until the player shows a frame from `least` to `most`, of this recording if one is named. */
export function frameShown(page: DrivenPage, least: number, most = least, recording?: string): Promise<void> {
  return page.evaluate(
    async ({ least, most, recording }) => {
      const shown = () => document.querySelector<HTMLElement>('#stage')?.dataset.frame || NaN;
      const title = () => document.querySelector('h1')?.textContent;
      const deadline = performance.now() + 60_000;
      while (!(Number(shown()) >= least && Number(shown()) <= most && (recording ?? title()) === title())) {
        if (performance.now() > deadline)
          throw new Error(`${title()} stays at frame ${shown()}, not at ${least} of ${recording ?? 'it'}.`);
        await new Promise((resolve) => setTimeout(resolve, 4));
      }
    },
    { least, most, recording },
  );
}

async function typeInto(page: DrivenPage, label: string, text: string): Promise<void> {
  await page.evaluate((name) => {
    const input = document.querySelector<HTMLInputElement>(`input[aria-label="${name}"]`)!;
    input.focus();
    input.select();
  }, label);
  await page.keyboard.type(text);
}

/** Types a frame's number, short of the Enter that goes there. */
export const typeFrame = (page: DrivenPage, frame: number): Promise<void> => typeInto(page, 'Frame', String(frame));

export async function goToFrame(page: DrivenPage, frame: number): Promise<void> {
  await typeFrame(page, frame);
  await page.keyboard.press('Enter');
  await frameShown(page, frame);
}
