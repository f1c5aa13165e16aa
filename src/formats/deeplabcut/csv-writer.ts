import { joinBytes } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { column, type Pose } from '../../core/pose/pose.ts';
import { textCell } from '../text/cells.ts';
import { UNIQUE_PARTS } from './table.ts';

const ROWS_PER_PIECE = 1000;

interface Point {
  individual: string;
  bodypart: string;
  /** Its cells in one frame, joined. */
  cells(frame: number): string;
}

/** Few digits where they give the same float32 back; nine always do. */
function numberCell(value: number): string {
  const short = Math.round(value * 1000) / 1000;
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

function animalPoints(pose: Pose, withLikelihood: boolean): Point[] {
  const missing = ','.repeat(pose.dimensions - (withLikelihood ? 0 : 1));
  return pose.animals.flatMap((animal) =>
    pose.keypoints.map((bodypart, keypoint) => {
      const axes = Array.from({ length: pose.dimensions }, (_, axis) => column(pose, animal, keypoint, axis));
      const cells = (frame: number) => {
        if (Number.isNaN(axes[0][frame])) return missing;
        const place = axes.map((axis) => numberCell(axis[frame])).join(',');
        return withLikelihood
          ? `${place},${numberCell(animal.confidence?.[keypoint * pose.frames + frame] ?? 1)}`
          : place;
      };
      return { individual: animal.name, bodypart, cells };
    }),
  );
}

/** Landmarks become unique body parts, numbered if they have several points. */
function landmarkPoints(pose: Pose, withLikelihood: boolean): Point[] {
  return pose.landmarks.flatMap(({ name, points }) =>
    points.map((point, index) => {
      const place = Array.from({ length: pose.dimensions }, (_, axis) => numberCell(Math.fround(point[axis] ?? 0)));
      const cells = [...place, ...(withLikelihood ? [1] : [])].join(',');
      return {
        individual: UNIQUE_PARTS,
        bodypart: points.length > 1 ? `${name}_${index + 1}` : name,
        cells: () => cells,
      };
    }),
  );
}

/** DeepLabCut's CSV, in UTF-8. It has no place for the skeleton's edges or the scale. */
export function writeDeepLabCutCsv(pose: Pose, scorer = 'Boutline'): Uint8Array {
  const names = pose.animals.map((animal) => animal.name);
  if (names.length === 0) throw new InputError('These poses have no animal, so there is nothing to export.');
  const several = names.length > 1 || names[0] !== '0' || pose.landmarks.length > 0;
  const clash = names.find(
    (name, index) => names.indexOf(name) < index || (name === UNIQUE_PARTS && names.length + pose.landmarks.length > 1),
  );
  if (clash !== undefined) {
    throw new InputError(
      `A DeepLabCut file cannot tell the animal "${clash}" apart: each needs its own name, other than "${UNIQUE_PARTS}". Rename it in the tracker.`,
    );
  }
  // Other programs expect likelihoods in every 2-D file.
  const withLikelihood = pose.dimensions === 2 || pose.animals.some((animal) => animal.confidence);
  const coordinates = [...['x', 'y', 'z'].slice(0, pose.dimensions), ...(withLikelihood ? ['likelihood'] : [])];
  const points = [...animalPoints(pose, withLikelihood), ...landmarkPoints(pose, withLikelihood)];
  const level = (name: string, cellOf: (point: Point, coordinate: string) => string) =>
    `${[name, ...points.flatMap((point) => coordinates.map((coordinate) => textCell(cellOf(point, coordinate))))].join(',')}\n`;
  const header = [
    level('scorer', () => scorer),
    several ? level('individuals', (point) => point.individual) : '',
    level('bodyparts', (point) => point.bodypart),
    level('coords', (_, coordinate) => coordinate),
  ];
  const encoder = new TextEncoder();
  const pieces = [encoder.encode(header.join(''))];
  for (let start = 0; start < pose.frames; start += ROWS_PER_PIECE) {
    let rows = '';
    for (let frame = start; frame < Math.min(pose.frames, start + ROWS_PER_PIECE); frame++) {
      rows += `${frame},${points.map((point) => point.cells(frame)).join(',')}\n`;
    }
    pieces.push(encoder.encode(rows));
  }
  return joinBytes(pieces);
}
