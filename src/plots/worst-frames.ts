import { base64Encode } from '@bufbuild/protobuf/wire';
import { encode } from 'fast-png';
import type { Keypoints, Place } from '../core/heatmaps/metrics.ts';
import type { Picture } from '../core/heatmaps/network.ts';
import { crop, shrink, squareAround } from '../core/pictures/reshape.ts';
import { type Figure, PAGE_WIDTH, shortened, svgElement } from './figure.ts';

export interface ShownFrame {
  name: string;
  /** Its error, in words. */
  caption: string;
  picture: Picture;
  predicted: Keypoints[];
  labeled: Keypoints[];
}

const COLUMNS = 4;
const GAP = 8;
const HEADER = 26;
const CAPTION = 30;
const SIDE = (PAGE_WIDTH - (COLUMNS + 1) * GAP) / COLUMNS;
const LABELED = '#56b4e9';
/** One for each animal, so that a wrong grouping shows. */
const PREDICTED = ['#e69f00', '#ffffff', '#cc79a7', '#009e73', '#f0e442'];
const MOST_PIXELS_ACROSS = 600;

const placesOf = (instances: Keypoints[]) => instances.flat().filter((place) => place !== null);

/** The square that holds the labels and the predictions. */
function windowOf({ picture, predicted, labeled }: ShownFrame) {
  const places = placesOf([...predicted, ...labeled]);
  if (places.length === 0) return { left: 0, top: 0, width: picture.width, height: picture.height };
  const [[left, right], [top, bottom]] = [0, 1]
    .map((axis) => places.map((place) => place[axis]))
    .map((values) => [Math.min(...values), Math.max(...values)]);
  const side = Math.ceil(1.25 * Math.max(right - left, bottom - top, 64));
  return squareAround(picture, (left + right) / 2, (top + bottom) / 2, side);
}

function dataUrl({ width, height, pixels }: Picture): string {
  return `data:image/png;base64,${base64Encode(encode({ width, height, data: pixels, channels: 4 }))}`;
}

/** A sheet of frames, each with a ring on every label and a dot on every prediction. */
export function worstFramesFigure(frames: ShownFrame[]): Figure {
  const height = HEADER + Math.ceil(frames.length / COLUMNS) * (SIDE + CAPTION + GAP);
  return {
    name: 'worst-frames',
    width: PAGE_WIDTH,
    height,
    draw({ document = globalThis.document }) {
      const svg = svgElement(document, 'svg', { width: PAGE_WIDTH, height, viewBox: `0 0 ${PAGE_WIDTH} ${height}` });
      const add = (tag: string, attributes: Record<string, string | number>, text?: string) =>
        svg.append(svgElement(document, tag, attributes, text));
      const ring = ([cx, cy]: Place) =>
        add('circle', { cx, cy, r: 3.5, fill: 'none', stroke: LABELED, 'stroke-width': 1.1 });
      const dot = ([cx, cy]: Place, animal = 0) =>
        add('circle', {
          cx,
          cy,
          r: 1.8,
          fill: PREDICTED[animal % PREDICTED.length],
          stroke: '#000',
          'stroke-width': 0.3,
        });
      ring([GAP + 4, 13]);
      add('text', { x: GAP + 12, y: 17 }, 'Label');
      dot([GAP + 60, 13]);
      add('text', { x: GAP + 66, y: 17 }, 'Prediction');

      frames.forEach((frame, i) => {
        const x = GAP + (i % COLUMNS) * (SIDE + GAP);
        const y = HEADER + Math.floor(i / COLUMNS) * (SIDE + CAPTION + GAP);
        const window = windowOf(frame);
        const across = Math.max(window.width, window.height);
        const zoom = SIDE / across;
        const href = dataUrl(shrink(crop(frame.picture, window), Math.ceil(across / MOST_PIXELS_ACROSS)));
        add('image', {
          x,
          y,
          width: window.width * zoom,
          height: window.height * zoom,
          href,
          preserveAspectRatio: 'none',
        });
        const onSheet = (place: Place) => [
          x + (place[0] + 0.5 - window.left) * zoom,
          y + (place[1] + 0.5 - window.top) * zoom,
        ];
        if (frame.predicted.length === 1 && frame.labeled.length === 1) {
          frame.labeled[0].forEach((label, k) => {
            const found = frame.predicted[0][k];
            if (label && found)
              add('path', { d: `M${onSheet(label).join()}L${onSheet(found).join()}`, stroke: PREDICTED[0] });
          });
        }
        placesOf(frame.labeled).map(onSheet).forEach(ring);
        frame.predicted.forEach((points, i) => {
          for (const place of placesOf([points])) dot(onSheet(place), points.length > 1 ? i : 0);
        });
        add('text', { x, y: y + SIDE + 13, 'font-size': 9 }, shortened(frame.name, 30));
        add('text', { x, y: y + SIDE + 25, 'font-size': 9, fill: '#555' }, frame.caption);
      });
      return svg;
    },
  };
}
