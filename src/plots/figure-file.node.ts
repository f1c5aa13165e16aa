import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { parseHTML } from 'linkedom';
import { type Figure, figureSvg, pngScale } from './figure.ts';
import { withResolution } from './png-resolution.ts';

const packageFile = (path: string) => readFile(createRequire(import.meta.url).resolve(path));

/** A machine may have no fonts at all, so the app's typeface is passed in. */
async function loadRenderer(): Promise<Uint8Array[]> {
  await initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm'));
  const scripts = ['latin', 'latin-ext', 'greek', 'cyrillic', 'vietnamese'];
  return Promise.all(
    scripts.map((name) => packageFile(`@fontsource-variable/inter/files/inter-${name}-wght-normal.woff2`)),
  );
}

let fonts: Promise<Uint8Array[]> | undefined;

export async function encodeFigure(figure: Figure, format: 'svg' | 'png'): Promise<Uint8Array> {
  const svg = figureSvg(figure, parseHTML('<html></html>').document);
  if (format === 'svg') return new TextEncoder().encode(svg);
  const fontBuffers = await (fonts ??= loadRenderer());
  // Those files have no arrow, which stands between the animals of a pair, and no ≤, which stands before a p-value.
  const drawable = svg
    .replaceAll('→', '&gt;')
    .replace(/≤(?=[^<>]*<\/(?:text|tspan)>)/g, '<tspan text-decoration="underline">&lt;</tspan>');
  const renderer = new Resvg(drawable, {
    font: { fontBuffers },
    fitTo: { mode: 'zoom', value: pngScale(figure) },
  });
  const picture = renderer.render();
  try {
    return withResolution(picture.asPng(), 96 * pngScale(figure));
  } finally {
    picture.free();
    renderer.free();
  }
}
