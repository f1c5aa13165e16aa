// Timers that run in the page. Times are in milliseconds, from an event's own time stamp to the end of drawing.
import type { Page } from '@playwright/test';

type Trials = ReturnType<typeof makeTimers>;

declare global {
  var timers: Trials;
  var timing: Promise<number>;
}

function makeTimers() {
  const stage = () => document.querySelector<HTMLCanvasElement>('#stage')!;
  const probe = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;

  /** A canvas only records what it is told. Copying a pixel out makes it do the work, and asking for a size lays out. */
  function finishDrawing(canvases: Iterable<HTMLCanvasElement> = document.querySelectorAll('canvas')): number {
    for (const canvas of canvases) probe.drawImage(canvas, 0, 0, 1, 1, 0, 0, 1, 1);
    probe.getImageData(0, 0, 1, 1);
    void document.body.offsetHeight;
    return performance.now();
  }

  /** Added after the app's own listener for keys, this one runs when that and all its microtasks are done. */
  const next = (type: string, target: EventTarget = window) =>
    new Promise<Event>((resolve) => target.addEventListener(type, resolve, { once: true, capture: target === window }));

  function until(isDone: () => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      if (isDone()) return resolve();
      const timer = setTimeout(reject, 60_000, new Error(`This never came true: ${String(isDone)}`));
      const observer = new MutationObserver(() => {
        if (!isDone()) return;
        observer.disconnect();
        clearTimeout(timer);
        resolve();
      });
      observer.observe(document, { subtree: true, childList: true, attributeFilter: ['data-frame'] });
    });
  }

  return {
    async keyToFrame(frame: number): Promise<number> {
      const [{ timeStamp }] = await Promise.all([next('keydown'), until(() => stage().dataset.frame === `${frame}`)]);
      return finishDrawing() - timeStamp;
    },

    async keyToRedraw(selector: string): Promise<number> {
      const context = document.querySelector<HTMLCanvasElement>(selector)!.getContext('2d')!;
      let isDrawn = false;
      context.fillRect = (...box) => {
        isDrawn = Reflect.deleteProperty(context, 'fillRect');
        context.fillRect(...box);
      };
      const { timeStamp } = await next('keydown');
      if (!isDrawn) throw new Error(`The key did not redraw ${selector}.`);
      return finishDrawing() - timeStamp;
    },

    async dropTo(selector: string): Promise<number> {
      const [{ timeStamp }] = await Promise.all([next('drop'), until(() => document.querySelector(selector))]);
      return finishDrawing() - timeStamp;
    },

    /** How many different frames are drawn in this time. */
    async framesDrawn(seconds: number): Promise<number> {
      const frames = new Set<string | undefined>();
      const before = stage().dataset.frame;
      const start = performance.now();
      const observer = new MutationObserver(() => {
        if (performance.now() - start <= seconds * 1000) frames.add(stage().dataset.frame);
      });
      observer.observe(stage(), { attributeFilter: ['data-frame'] });
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
      observer.disconnect();
      frames.delete(before);
      return frames.size;
    },

    /** Loads the file chosen in `#peer` into a <video>, and returns a timer of its seeks, drawn as large as ours. */
    async loadElement(): Promise<(second: number) => Promise<number>> {
      const element = document.createElement('video');
      element.src = URL.createObjectURL(document.querySelector<HTMLInputElement>('#peer')!.files![0]);
      await next('loadeddata', element);
      const side = Math.min(stage().width, stage().height);
      const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
      return async (second) => {
        const start = performance.now();
        element.currentTime = second;
        await next('seeked', element);
        canvas.getContext('2d', { alpha: false })!.drawImage(element, 0, 0, side, side);
        return finishDrawing([canvas]) - start;
      };
    },
  };
}

export async function addTimers(page: Page): Promise<void> {
  await page.addInitScript(`globalThis.__name ??= (target) => target; globalThis.timers = (${String(makeTimers)})()`);
}

type EventTimer = 'keyToFrame' | 'keyToRedraw' | 'dropTo';

/** Starts a timer, does what a user would, and returns the time. */
export async function timed<Name extends EventTimer>(
  page: Page,
  timer: [Name, Parameters<Trials[Name]>[0]],
  act: () => Promise<void>,
): Promise<number> {
  await page.evaluate(
    ([name, argument]) => void (globalThis.timing = timers[name](argument as never)),
    timer as [EventTimer, unknown],
  );
  await act();
  return page.evaluate(() => timing);
}
