import { fileError } from '../../core/errors.ts';
import type { Points, TrainedTask } from '../../core/posenet/labeled.ts';
import { plural } from '../../core/words.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';
import { childrenOf, parseXml, type XmlElement } from '../text/xml.ts';
import { type ListedImage, type ListedLabels, MARK_NAMES, separatePoints, withSlashes } from './listed.ts';

type Kind = 'animals' | 'corners' | 'boli';

const labelOf = (shape: XmlElement) => shape.attributes.get('label')?.trim() ?? '';

function kindOf(shape: XmlElement): Kind | undefined {
  const label = labelOf(shape);
  if (shape.name === 'skeleton' || (shape.name === 'polyline' && /^mouse$/i.test(label))) return 'animals';
  if (shape.name !== 'points') return undefined;
  if (/^corners?$/i.test(label)) return 'corners';
  return /^(fecal[ _]?)?bol(us|i)$/i.test(label) ? 'boli' : undefined;
}

function chooseKind(images: XmlElement[], file: string, task?: TrainedTask): Kind {
  const found = [...new Set(images.flatMap(({ children }) => children.flatMap((shape) => kindOf(shape) ?? [])))];
  const wanted = task === 'single' || task === 'multi' ? 'animals' : task;
  if (!wanted && found.length > 1) {
    throw fileError(file, `it labels ${found.join(' and ')}. Choose one with --task single, multi, corners or boli.`);
  }
  const kind = wanted ?? found.at(0);
  if (kind && found.includes(kind)) return kind;
  throw fileError(
    file,
    `it has no labeled ${wanted ?? 'animals, corners or boli'}. ` +
      'Expected skeletons, polylines labeled “mouse”, or points labeled “corner” or “Bolus”.',
  );
}

/** CVAT's XML for images. */
export function readCvat(text: string, file: string, task?: TrainedTask): ListedLabels {
  const root = parseXml(text, file);
  const elements = childrenOf(root, 'image');
  if (elements.length === 0) throw fileError(file, 'it lists no images. Export from CVAT as “CVAT for images”.');
  const kind = chooseKind(elements, file, task);
  const shapesOf = (image: XmlElement) => image.children.filter((shape) => kindOf(shape) === kind);

  function pointsOf(shape: XmlElement, image: string): Points {
    const pairs = (shape.attributes.get('points') ?? '').split(';').filter((pair) => pair.trim() !== '');
    const values = pairs.map((pair) => pair.split(',').map((value) => (value.trim() === '' ? NaN : Number(value))));
    if (values.length > 0 && values.every((pair) => pair.length === 2 && pair.every(Number.isFinite))) {
      return Float32Array.from(values.flat());
    }
    throw fileError(file, `a shape in ${image} does not have its points as “x,y;x,y”. Export it again.`);
  }

  const named = [...new Set(elements.flatMap(shapesOf).flatMap((shape) => childrenOf(shape, 'points').map(labelOf)))];
  const keypoints = kind !== 'animals' ? [MARK_NAMES[kind]] : named.length > 0 ? named : [...JABS_KEYPOINTS];

  function skeletonOf(shape: XmlElement, image: string): Points {
    const points = new Float32Array(2 * keypoints.length).fill(NaN);
    for (const point of childrenOf(shape, 'points')) {
      if (point.attributes.get('outside') === '1') continue;
      points.set(pointsOf(point, image).subarray(0, 2), 2 * keypoints.indexOf(labelOf(point)));
    }
    return points;
  }

  const all = elements.map((image): ListedImage => {
    const path = withSlashes(image.attributes.get('name')?.trim() ?? '');
    if (path === '') throw fileError(file, 'one of its images has no name. Export it again.');
    const shapes = shapesOf(image).map((shape) => (shape.name === 'skeleton' ? skeletonOf : pointsOf)(shape, path));
    const [width, height] = ['width', 'height'].map((side) => Number(image.attributes.get(side)));
    const instances =
      kind === 'animals' ? shapes.filter((shape) => shape.some(Number.isFinite)) : separatePoints(shapes);
    return { path, instances, size: width > 0 && height > 0 ? { width, height } : undefined };
  });
  // Without one of its animals, a frame would teach the network that the animal is background.
  const images = all.filter(({ instances }) => instances.every(({ length }) => length === 2 * keypoints.length));
  const problem = `a polyline that does not have ${keypoints.length} points`;
  if (images.every(({ instances }) => instances.length === 0)) {
    throw fileError(file, `every labeled image has ${problem}. Label other skeletons with CVAT's skeleton tool.`);
  }
  const dropped = all.length - images.length;
  const notes = dropped > 0 ? [`${file}: left out ${plural(dropped, 'image')} with ${problem}.`] : [];
  return { task: kind === 'animals' ? undefined : kind, keypoints, images, notes };
}
