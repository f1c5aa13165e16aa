import { create } from 'zustand';
import { usePreferences } from '../state/preferences.ts';

/** What is drawn on and around a video. The stage is dark in both appearances, so these never change. */
export const theme = {
  stage: '#0c0d0e',
  lane: '#1e2023',
  line: '#2e3136',
  text: '#ecedef',
  muted: '#9ba0a8',
  /** "Not behavior": JABS's blue, muted so that the behavior stands out. */
  absent: '#456c9e',
  danger: '#ff7a70',
  signal: '#9fd3f2',
  subject: '#ffffff',
  otherAnimal: '#56b4e9',
  landmark: '#f0e442',
  /** Around overlay marks, so that they show on any picture. */
  edge: 'rgba(0, 0, 0, 0.72)',
  font: '"Inter Variable", system-ui, sans-serif',
};

const TOKENS = [
  ...(['sunken', 'field', 'panel', 'line', 'text', 'muted', 'accent', 'danger', 'selection'] as const),
  ...(['lane', 'activeLane', 'grid', 'guide', 'gap', 'hatch', 'absent', 'signal', 'curve'] as const),
];

/** The variables of tokens.css, as "#rrggbb" or "#rrggbbaa". */
export type Surface = Record<(typeof TOKENS)[number], string> & { isLight: boolean };

function surfaceOf(isLight: boolean, read: (variable: string) => string): Surface {
  // The build shortens "#ffffff" to "#fff".
  const long = (color: string) => (color.length <= 5 ? color.replace(/\w/g, '$&$&') : color);
  const variable = (token: string) => `--${token.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  const colors = Object.fromEntries(TOKENS.map((token) => [token, long(read(variable(token)).trim())]));
  return { ...colors, isLight } as Surface;
}

export const useSurface = create<Surface>(() => surfaceOf(false, () => theme.stage));

/** The colors for a canvas that is not a video. They are read once per change of appearance, into a new object. */
export const surface = useSurface.getState;

/** Keeps the page and `surface` in step with the preference and the system. */
export function followAppearance(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const root = document.documentElement;
  const apply = () => {
    const { appearance } = usePreferences.getState();
    const isDark = appearance === 'dark' || (appearance !== 'light' && system.matches);
    root.dataset.theme = isDark ? 'dark' : 'light';
    const style = getComputedStyle(root);
    useSurface.setState(surfaceOf(!isDark, (variable) => style.getPropertyValue(variable)));
    document.querySelector('meta[name=theme-color]')?.setAttribute('content', surface().panel);
  };
  apply();
  system.addEventListener('change', apply);
  usePreferences.subscribe((now, before) => now.appearance !== before.appearance && apply());
}

const channelsOf = (color: string) => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

function luminance(color: string): number {
  const [red, green, blue] = channelsOf(color).map((level) =>
    level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** WCAG's ratio between two "#rrggbb" colors, from 1 to 21. */
export function contrast(one: string, other: string): number {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(a / b, b / a);
}

function remembered(compute: (color: string) => string): (color: string) => string {
  const known = new Map<string, string>();
  return (color) => known.get(color) ?? known.set(color, compute(color)).get(color)!;
}

/** Black or white, whichever reads better on a "#rrggbb" color. */
export const inkOn = remembered((color) => (contrast(color, '#000000') > contrast(color, '#ffffff') ? '#000' : '#fff'));

const MARK_CONTRAST = 3;

const darkened = remembered((color) => {
  let shade = color;
  while (/^#[\da-f]{6}$/i.test(shade) && contrast(shade, surface().lane) < MARK_CONTRAST) {
    const darker = channelsOf(shade).map((level) => Math.floor(level * 0.96));
    shade = `#${darker.map((level) => level.toString(16).padStart(2, '0')).join('')}`;
  }
  return shade;
});

/** A data color for lines, dots and edges: the color itself, or a darker shade where it would be lost on light. */
export const legible = (color: string): string => (surface().isLight ? darkened(color) : color);
