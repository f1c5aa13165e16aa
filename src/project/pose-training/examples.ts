import { fileError, InputError } from '../../core/errors.ts';
import type { Picture } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import type { Example } from '../../core/posenet/augment.ts';
import { circleAround, type LabeledFrame, placed } from '../../core/posenet/labeled.ts';
import type { Plan } from '../../core/posenet/plan.ts';
import { hasColor, rasterOf } from '../../core/posenet/raster.ts';
import { formatCount } from '../../core/words.ts';

const MOST_BYTES = 4 * 2 ** 30;

/** Refuses a frame whose points lie mostly outside it, as they do when the images were resized after labeling. */
export async function pictureFor(frame: LabeledFrame): Promise<Picture> {
  const picture = await frame.picture();
  const { width, height } = picture;
  const points = frame.instances.flatMap((all) => placed(all).map((k) => all.subarray(2 * k, 2 * k + 2)));
  const outside = points.filter(([x, y]) => Math.max(Math.abs(x / width - 0.5), Math.abs(y / height - 0.5)) > 0.6);
  if (2 * outside.length <= points.length) return picture;
  throw fileError(
    frame.name,
    `its points lie outside its ${width} × ${height} pixels. Use the image that was labeled.`,
  );
}

/** Reads each frame once, for both stages. */
export async function loadExamples(frames: LabeledFrame[], plan: Plan, job: Job) {
  const main: Example[] = [];
  const finder: Example[] = [];
  let bytes = 0;
  for (const frame of frames) {
    job.signal?.throwIfAborted();
    job.progress?.(main.length / frames.length, 'Reading the frames');
    const picture = await pictureFor(frame);
    const colors = hasColor(picture) ? 3 : 1;
    const raster = rasterOf(picture, colors, plan.main.shrink);
    main.push({ raster, instances: frame.instances });
    if (plan.finder) {
      const middles = frame.instances.map(circleAround).map(({ x, y }) => Float32Array.of(x, y));
      finder.push({ raster: rasterOf(picture, colors, plan.finder.shrink), instances: middles });
    }
    bytes += raster.values.length;
    const expected = (bytes / main.length) * frames.length;
    if (expected > MOST_BYTES) {
      const most = formatCount(Math.floor((frames.length * MOST_BYTES) / expected));
      throw new InputError(
        `The frames would take ${(expected / 2 ** 30).toFixed(1)} GB of memory, and the limit is 4 GB. Train on up to ${most} of them.`,
      );
    }
  }
  return { main, finder, colors: main.some(({ raster }) => raster.colors === 3) ? (3 as const) : (1 as const) };
}
