import { Tracking } from '../../core/arena/tracking.ts';
import { canonicalName, isTailName } from '../../core/pose/anatomy-names.ts';
import { inferAnatomy } from '../../core/pose/anatomy.ts';
import { column } from '../../core/pose/pose.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import type { Recording } from '../recording.ts';

/** What a plan's defaults and names go by. It is small, so it is kept when the pose is not. */
export interface Survey {
  animals: string[];
  fps: number;
  fpsAssumed: boolean;
  format: string;
  hasScale: boolean;
  dimensions: number;
  /** All that can be named. */
  points: string[];
  /** The keypoints that move with the animal. */
  body: string[];
  /** The keypoints that are found in no frame. JABS's files list twelve, however few were tracked. */
  unseen: string[];
  /** The landmarks that outline an area, with their numbers of vertices. */
  outlines: [string, number][];
}

export function surveyOf({ pose, fps, fpsAssumed, format }: Recording): Survey {
  const { fixed } = inferAnatomy(pose, fps);
  return {
    animals: pose.animals.map(({ name }) => name),
    fps,
    fpsAssumed,
    format,
    hasScale: Boolean(pose.cmPerPixel),
    dimensions: pose.dimensions,
    points: new Tracking(pose, 0, {}).names,
    body: pose.keypoints.filter((name) => !fixed.includes(name)),
    unseen: pose.keypoints.filter((_, k) =>
      pose.animals.every((animal) => column(pose, animal, k, 0).every(Number.isNaN)),
    ),
    outlines: pose.landmarks.filter(({ polygon }) => polygon).map(({ name, points }) => [name, points.length]),
  };
}

export function lengthUnit(plan: Plan, { hasScale, dimensions }: Survey): string {
  return plan.preprocess?.rescale || hasScale ? (plan.unit ?? 'm') : dimensions === 3 ? 'units' : 'px';
}

/** The keypoint that best stands for the whole animal. */
export function centerOf({ body: all, unseen, points }: Survey): string {
  const seen = all.filter((name) => !unseen.includes(name));
  const body = seen.length > 0 ? seen : all;
  const named = (pattern: RegExp) => body.find((name) => pattern.test(canonicalName(name)));
  const trunk = body.filter((name) => !isTailName(name));
  return (
    named(/^center$/) ??
    named(/thorax|spine|body|back|abdomen/) ??
    named(/neck/) ??
    named(/^base tail$/) ??
    trunk.at(trunk.length >> 1) ??
    points[0]
  );
}
