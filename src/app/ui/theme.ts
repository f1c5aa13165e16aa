/** The colors that canvases draw with. They match the variables in base.css. */
export const theme = {
  stage: '#0c0d0e',
  panel: '#17181a',
  lane: '#1e2023',
  activeLane: '#2a2d32',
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

/** Black or white, whichever reads better on a "#rrggbb" color. */
export function inkOn(color: string): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 112 ? '#111' : '#fff';
}
