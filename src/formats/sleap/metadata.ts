import { z } from 'zod';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';

const SYMMETRY = 2;

/** A link's type is spelled out where it first occurs; later links refer to it by the order of those occurrences. */
const linkType = z.object({
  'py/reduce': z.tuple([z.unknown(), z.object({ 'py/tuple': z.array(z.number()) })]).optional(),
  'py/id': z.number().optional(),
});
const links = z.array(z.object({ source: z.number(), target: z.number(), type: linkType.optional() }));
const graph = z.object({
  nodes: z.array(z.object({ id: z.number() })),
  links: links.optional(),
  edges: links.optional(),
});
const metadata = z.object({
  nodes: z.array(z.object({ name: z.string() })),
  skeletons: z.array(z.union([graph, z.object({ nx_graph: graph }).transform((wrapper) => wrapper.nx_graph)])),
});

const lenient = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);
const fileName = lenient(z.union([z.string(), z.array(z.string()).transform((images) => images[0])]));
const plainVideo = z.object({
  filename: fileName,
  backend: lenient(
    z.object({
      filename: fileName,
      shape: lenient(z.array(z.int().nonnegative())),
      fps: lenient(z.number().positive()),
      dataset: lenient(z.string()),
    }),
  ),
});
const video = plainVideo.extend({ source_video: lenient(plainVideo) });

export function parseJson<T>(node: Hdf5Group | Hdf5Dataset, text: string | undefined, schema: z.ZodType<T>): T {
  try {
    // Python writes NaN and Infinity, which JSON does not have.
    return schema.parse(JSON.parse((text ?? '').replace(/(?<=[:,[] ?)(NaN|-?Infinity)(?=[,\]}])/g, 'null')));
  } catch {
    throw node.invalid('is not as SLEAP writes it');
  }
}

function parseRows<T>(root: Hdf5Group, name: string, schema: z.ZodType<T>): T[] {
  const dataset = root.dataset(name);
  return dataset?.strings().map((text) => parseJson(dataset, text, schema)) ?? [];
}

export function readSkeleton(root: Hdf5Group, index: number): { keypoints: string[]; edges: [number, number][] } {
  const group = root.group('metadata')!;
  const { nodes, skeletons } = parseJson(group, group.textAttribute('json'), metadata);
  const skeleton = skeletons[index];
  if (!skeleton?.nodes.every(({ id }) => nodes[id])) throw group.invalid('has no skeleton for its instances');
  const keypointOf = new Map(skeleton.nodes.map(({ id }, keypoint) => [id, keypoint]));
  const types: number[] = [];
  const edges = (skeleton.links ?? skeleton.edges ?? []).flatMap(({ source, target, type }): [number, number][] => {
    const spelled = type?.['py/reduce']?.[1]['py/tuple'][0];
    if (spelled !== undefined) types.push(spelled);
    const reference = type?.['py/id'] ?? 0;
    const [from, to] = [keypointOf.get(source), keypointOf.get(target)];
    return (spelled ?? types[reference - 1] ?? reference) === SYMMETRY || from === undefined || to === undefined
      ? []
      : [[from, to]];
  });
  return { keypoints: skeleton.nodes.map(({ id }) => nodes[id].name), edges };
}

interface SleapVideo {
  path: string;
  /** Frames, height, width, channels. */
  shape?: number[];
  fps?: number;
}

/** A package embeds some frames, and keeps the description of the video that they came from. */
export function readVideos(root: Hdf5Group): SleapVideo[] {
  return parseRows(root, 'videos_json', video).map((entry, index) => {
    const embedded = entry.backend?.dataset ? root.group(`${entry.backend.dataset.split('/')[0]}/source_video`) : null;
    const described = embedded?.textAttribute('json');
    const { filename, backend } =
      entry.source_video ?? (described ? parseJson(embedded!, described, plainVideo) : entry);
    const path = backend?.filename ?? filename ?? '.';
    return { path: path === '.' ? `video ${index + 1}` : path, shape: backend?.shape, fps: backend?.fps };
  });
}

export function readTrackNames(root: Hdf5Group): string[] {
  return parseRows(root, 'tracks_json', z.array(z.unknown())).map((track) => String(track[1] ?? ''));
}
