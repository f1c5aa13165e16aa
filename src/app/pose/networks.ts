import { queryOptions } from '@tanstack/react-query';
import { sameBytes } from '../../core/bytes.ts';
import { InputError, isCancellation, messageOf } from '../../core/errors.ts';
import type { NetworkTask } from '../../core/heatmaps/network.ts';
import { fileNamePart } from '../../core/words.ts';
import { sideFileOf } from '../../formats/onnx/heatmap-card.ts';
import { baseName, withoutExtension } from '../../project/paths.ts';
import type { Folder } from '../../storage/folder.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { chooseNetwork, currentSetup, type Setup } from './choices.ts';
import { poseWorker } from './client.ts';
import { type Goal, usePose } from './state.ts';

const NETWORK_FOLDER = 'boutline/networks';
/** A whole network must fit into WebAssembly's memory several times over. */
const MAX_MEGABYTES = 1000;

const tasksOf = (goal: Goal): NetworkTask[] => (goal === 'animals' ? ['single', 'multi'] : [goal]);

export const networksQuery = queryOptions({
  queryKey: ['pose', 'network list'],
  gcTime: 0,
  queryFn: async () =>
    (await currentSession().folder.list(NETWORK_FOLDER))
      .filter(({ name, kind }) => kind === 'file' && /\.onnx$/i.test(name))
      .map(({ name }) => `${NETWORK_FOLDER}/${name}`)
      .sort(),
});

export const descriptionQuery = (goal: Goal, { network, device }: Omit<Setup, 'options'>) =>
  queryOptions({
    queryKey: ['pose', 'description', goal, network, device],
    queryFn: () =>
      poseWorker.call((api) => api.describe({ ref: currentSession().ref, network }, device, tasksOf(goal))),
  });

/** Another network of the same name keeps its place, since poses may have been made with it. */
async function store(folder: Folder, name: string, bytes: Uint8Array): Promise<string> {
  for (let copy = 1; ; copy++) {
    const path = `${NETWORK_FOLDER}/${fileNamePart(withoutExtension(name))}${copy > 1 ? `-${copy}` : ''}.onnx`;
    const there = await folder.read(path);
    if (!there) await folder.write(path, bytes, { expected: null });
    if (!there || sameBytes(there, bytes)) return path;
  }
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_MEGABYTES * 1e6)
    throw new InputError(`${file.name}: it is too large for a network, which may have ${MAX_MEGABYTES} MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

/** A side file that comes alone is for the network in use. */
async function networkInUse(goal: Goal, side: File): Promise<File> {
  const path = (await currentSetup(goal))?.network;
  const bytes = path && (await currentSession().folder.read(path));
  if (!bytes) throw new InputError(`${side.name} only describes a network. Add the .onnx file with it.`);
  return new File([bytes as Uint8Array<ArrayBuffer>], baseName(path));
}

async function add(goal: Goal, network: File, sideFile: File | undefined): Promise<void> {
  const { folder, signal } = currentSession();
  const [bytes, side] = [await bytesOf(network), sideFile && (await bytesOf(sideFile))];
  await poseWorker.call((api) => api.describe({ file: network.name, bytes, side }, 'cpu', tasksOf(goal)));
  signal.throwIfAborted();
  await writing(async () => {
    const path = await store(folder, network.name, bytes);
    if (side) await folder.write(sideFileOf(path), side);
    await chooseNetwork(goal, path);
  });
  void queryClient.invalidateQueries({ queryKey: ['pose'] });
}

/** Checks a network, with its side file if it has one, copies it into the project and chooses it. */
export async function addNetwork(files: File[]): Promise<void> {
  const { goal, refusal } = usePose.getState();
  const sides = files.filter(({ name }) => /\.json$/i.test(name));
  const networks = files.filter((file) => !sides.includes(file));
  if (files.length === 0) return;
  let network = networks.at(0) ?? (refusal?.goal === goal ? refusal.network : undefined);
  usePose.setState({ adding: files[0].name, refusal: undefined });
  try {
    if (networks.length > 1 || sides.length > 1)
      throw new InputError('Add one network at a time: its .onnx file, and its .card.json file if it has one.');
    network ??= await networkInUse(goal, sides[0]);
    await add(goal, network, sides.at(0));
  } catch (error) {
    if (!isCancellation(error)) usePose.setState({ refusal: { goal, message: messageOf(error), network } });
  } finally {
    usePose.setState({ adding: undefined });
  }
}

export const chooseNetworkFiles = (): Promise<void> => chooseFiles('.onnx,.json', true).then(addNetwork);
