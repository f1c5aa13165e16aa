import * as Plot from '@observablehq/plot';
import type { Vertex } from '../../core/arena/series.ts';
import { shortened } from '../figure.ts';
import type { Look } from '../frame.ts';

const VIRIDIS = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1], clamp: true } });

export const rampColor = (share: number): string => String(VIRIDIS.apply(share));

export const BAR_HEIGHT = 42;

const [STEPS, STEP_WIDTH] = [40, 4];

/** A key to `rampColor`, `below` pixels under the frame. */
export function colorBar({ least, most, label }: { least: number; most: number; label: string }, below: number) {
  const under = { frameAnchor: 'bottom' } as const;
  const reach = (STEPS * STEP_WIDTH) / 2;
  const symbol = { draw: (path: Pick<CanvasPath, 'rect'>) => path.rect(0, 0, STEP_WIDTH + 0.5, 9) };
  const number = (value: number) => String(Math.abs(value) < (most - least) / 100 ? 0 : Number(value.toPrecision(2)));
  return [
    Array.from({ length: STEPS }, (_, i) =>
      Plot.dot([0], {
        ...under,
        dx: i * STEP_WIDTH - reach,
        dy: below + 6,
        symbol,
        fill: rampColor(i / (STEPS - 1)),
        ariaHidden: 'true',
      }),
    ),
    Plot.text([number(least)], { ...under, dx: -reach - 5, dy: below + 14, textAnchor: 'end' }),
    Plot.text([`${number(most)}+`], { ...under, dx: reach + 5, dy: below + 14, textAnchor: 'start' }),
    Plot.text([shortened(label)], { ...under, dy: below + 30 }),
  ];
}

type Margins = Record<`margin${'Top' | 'Bottom' | 'Left' | 'Right'}`, number>;

/** Widens the margins until a unit is as long on x as on y. */
export function squareFrame({ width, height }: Look, xs: Vertex, ys: Vertex, least: Margins): Margins {
  const [wide, tall] = [width - least.marginLeft - least.marginRight, height - least.marginTop - least.marginBottom];
  const pixels = Math.min(wide / (xs[1] - xs[0]), tall / (ys[1] - ys[0]));
  const [spareX, spareY] = [wide - pixels * (xs[1] - xs[0]), tall - pixels * (ys[1] - ys[0])];
  return {
    marginLeft: least.marginLeft + spareX / 2,
    marginRight: least.marginRight + spareX / 2,
    marginTop: least.marginTop + spareY,
    marginBottom: least.marginBottom,
  };
}
