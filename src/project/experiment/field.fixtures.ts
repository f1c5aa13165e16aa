import { seededRandom } from '../../core/random.ts';

const CORNERS = { tl: [70, 70], tr: [570, 70], br: [570, 570], bl: [70, 570] };

/** Each point's place on the body, in pixels: ahead, and to the right. */
const BODY = {
  nose: [32, 0],
  headcentre: [21, 0],
  neck: [13, 0],
  earl: [19, -7],
  earr: [19, 7],
  bodycentre: [0, 0],
  bcl: [0, -10],
  bcr: [0, 10],
  hipl: [-13, -9],
  hipr: [-13, 9],
  tailbase: [-22, 0],
};

/** A DeepLabCut table of a simulated animal circling an open field, `radius` pixels from its middle on average. */
export function fieldCsv({ seed = 1, frames = 300, radius = 150, first = 0, jitter = 1 } = {}): string {
  const random = seededRandom(seed);
  const names = Object.keys({ ...CORNERS, ...BODY });
  const header = (level: string, cells: (name: string) => string) => [level, ...names.map(cells)].join(',');
  const lines = [
    header('scorer', () => 'net,net,net'),
    header('bodyparts', (name) => `${name},${name},${name}`),
    header('coords', () => 'x,y,likelihood'),
  ];
  const seen = ([x, y]: number[]) => {
    const noise = () => jitter * (random() - 0.5);
    return [x + noise(), y + noise(), 1 - jitter * (random() < 0.01 ? 0.5 : 0.05) * random()];
  };
  for (let frame = 0; frame < frames; frame++) {
    const [cos, sin] = [Math.cos(frame / 40 + seed), Math.sin(frame / 40 + seed)];
    const reach = radius + 60 * jitter * Math.sin(frame / (17 + seed));
    const body = Object.values(BODY).map(([ahead, right]) => [
      320 + (reach - right) * cos - ahead * sin,
      320 + (reach - right) * sin + ahead * cos,
    ]);
    lines.push([first + frame, ...[...Object.values(CORNERS), ...body].flatMap(seen)].join(','));
  }
  return `${lines.join('\n')}\n`;
}

/** Controls keep nearer to the middle than stressed animals. */
export function fieldFiles(count: number, frames = 300): Map<string, string> {
  const animals = Array.from({ length: count }, (_, i) => ({ name: `OFT_${i + 1}`, isControl: i % 2 === 0 }));
  const tags = animals.map(({ name, isControl }, i) => `${name},${isControl ? 'control' : 'stressor'},m${i >> 1}\n`);
  return new Map([
    ...animals.map(
      ({ name, isControl }, i) =>
        [`tracking/${name}.csv`, fieldCsv({ seed: i + 1, frames, radius: isControl ? 110 : 180 })] as const,
    ),
    ['tags.csv', `handle,treatment,mouse\n${tags.join('')}`],
  ]);
}
