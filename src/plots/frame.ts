import * as Plot from '@observablehq/plot';

/** How a plot is to look. Text and axes take the color of what surrounds it. */
export interface Look {
  width: number;
  height: number;
  /** Of the data. */
  color: string;
  /** Where there is no global one. */
  document?: Document;
}

export const SHARE_AXIS = { domain: [0, 1], ticks: 5, grid: true, labelArrow: 'none', labelAnchor: 'center' } as const;

/** Good scores all lie near 1, so the axis starts at the round number below the lowest, and at most at 0.5. */
export function scoreAxis(scores: readonly number[], label: string) {
  const lowest = Math.max(0, Math.min(0.5, Math.floor(10 * Math.min(...scores) - 0.5) / 10));
  return { ...SHARE_AXIS, domain: [lowest, 1], label };
}

export const FAINT = { stroke: 'currentColor', strokeOpacity: 0.5, strokeDasharray: '3 4' };

export function drawPlot({ width, height, document }: Look, description: string, options: Plot.PlotOptions) {
  const margins = { marginTop: 12, marginRight: 18, marginBottom: 38, marginLeft: 46 };
  const style = { fontFamily: 'inherit', fontSize: '11px', overflow: 'visible' };
  const svg = Plot.plot({ ...margins, style, ...options, width, height, document, figure: false });
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', description);
  return svg;
}

export const CENTERED = { labelArrow: 'none', labelAnchor: 'center' } as const;

/** The unit that suits an axis of this many seconds. */
export function timeUnit(longest: number): { name: string; seconds: number } {
  if (longest > 3 * 3600) return { name: 'h', seconds: 3600 };
  return longest > 180 ? { name: 'min', seconds: 60 } : { name: 's', seconds: 1 };
}
