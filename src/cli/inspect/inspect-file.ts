import { encode } from 'fast-png';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { pointAt } from '../../core/pose/pose.ts';
import { isHdf5 } from '../../formats/hdf5/signature.ts';
import { readPoseFile, sniffPoseFormat } from '../../formats/registry.ts';
import { looksLikeVideo } from '../../media/sniff.ts';
import { isVideoName } from '../../project/pairing.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError } from '../command.ts';
import { writeOutputs } from '../output.ts';
import type { InspectOptions } from '../commands/inspect.ts';
import { unlessQuick } from '../progress.ts';
import { inspectLabels } from './inspect-labels.ts';
import { factLines } from './fact-lines.ts';

export async function inspectFile(path: string, options: InspectOptions, job: Job = {}): Promise<Outcome> {
  const source = unlessQuick(job).reading(await openFileSource(path));
  try {
    const head = await source.read(0, 4096);
    if (looksLikeVideo(head) || isVideoName(path)) return await inspectVideo(source, options);
    if (options.image) throw new UsageError(`--image needs a video, and ${path} is not one.`);
    const isPose = (await isHdf5(source)) || (await sniffPoseFormat(source)) !== null;
    return await (isPose ? inspectPose : inspectLabels)(source, options);
  } finally {
    source.close();
  }
}

function checkFrame(source: ByteSource, frame: number | undefined, frames: number): void {
  if (frame === undefined || frame < frames) return;
  throw fileError(source.name, `there is no frame ${frame}: it has ${frames} frames, counted from 0.`);
}

async function inspectVideo(source: ByteSource, { frame, image }: InspectOptions): Promise<Outcome> {
  const { container, ...info } = await (await import('../../media/probe.ts')).probeVideo(source);
  checkFrame(source, frame, info.frames);
  if (image) {
    const { width, height, rgba } = await (await import('../../media/frame.node.ts')).readFrame(source, frame ?? 0);
    await writeOutputs([{ path: image, bytes: encode({ width, height, data: rgba, channels: 4 }) }]);
  }
  return {
    json: { kind: 'video', format: container, ...info, image },
    text: factLines(
      [
        ['Video', `${info.codec} in ${container}`],
        ['Frames', `${info.frames} at ${Number(info.fps.toFixed(4))} fps`],
        ['Size', `${info.width} × ${info.height}`],
        ['Saved', image && `frame ${frame ?? 0} as ${image}`],
      ],
      info.notices,
    ),
  };
}

async function inspectPose(source: ByteSource, { frame, fps: givenFps }: InspectOptions): Promise<Outcome> {
  const { format, pose, fps = givenFps, notices } = await readPoseFile(source);
  checkFrame(source, frame, pose.frames);
  // Nine digits hold a float32 exactly, but show its noise; seven are what the tracker wrote.
  const tidy = (point: number[] | null) => point && point.map((value) => Number(value.toPrecision(7)));
  const points =
    frame === undefined
      ? undefined
      : pose.animals.map((animal) => pose.keypoints.map((_, keypoint) => tidy(pointAt(pose, animal, keypoint, frame))));
  const { frames, keypoints, dimensions, cmPerPixel } = pose;
  const animalNames = pose.animals.map(({ name }) => name);
  const landmarks = pose.landmarks.map(({ name }) => name);
  const pointLines = (points ?? []).flatMap((found, animal) =>
    found.map((point, i): [string, string] => [
      `${animalNames[animal]} ${keypoints[i]}`,
      point?.join(', ') ?? 'missing',
    ]),
  );
  const animals = animalNames.length;
  return {
    json: {
      kind: 'pose',
      format,
      frames,
      fps,
      animals,
      animalNames,
      keypoints,
      dimensions,
      landmarks,
      cmPerPixel,
      points,
      notices,
    },
    text: factLines(
      [
        ['Poses', `${format}, ${dimensions}-D`],
        ['Frames', `${frames}${fps ? ` at ${fps} fps` : ''}`],
        ['Animals', `${animals} (${animalNames.join(', ')})`],
        ['Keypoints', `${keypoints.length} (${keypoints.join(', ')})`],
        ['Landmarks', landmarks.join(', ')],
        ['Scale', cmPerPixel ? `${cmPerPixel.toPrecision(4)} cm per pixel` : undefined],
        ...pointLines,
      ],
      notices,
    ),
  };
}
