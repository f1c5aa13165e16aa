import { InputError } from '../errors.ts';
import { quantile, sampleFrames } from '../pose/anatomy-sample.ts';
import { bestSeenAnimal, inferAnatomy } from '../pose/anatomy.ts';
import type { Pose } from '../pose/pose.ts';
import { DEFAULT_SPECTRA, type SpectraSettings } from './settings.ts';
import { calmShare, gapBetween, isUpright, locator, roams, sideViewCounterparts, stillShare } from './survey.ts';

const MOST = { parts: 12, distances: 22, heights: 4 };
const SAMPLED_FRAMES = 200;
/** A sleeper spends this share of its time with its parts within this many body lengths of one place. */
const STILL = { share: 0.3, reach: 0.04 };
/** It also spends this share with no part moving, unlike a tethered or head-fixed animal that is awake. */
const CALM = { share: 0.3, least: 0.01 };

type Gap = (a: string, b: string) => number;

/** An animal that never walks does not show which part trails, so a back that is near the front gives way. */
function endsOf([named, back]: (string | undefined)[], parts: string[], paired: string[], gap: Gap): string[] {
  const front = named ?? parts[0];
  if (back === undefined) return [front];
  const reach = (part: string) => gap(front, part) || 0;
  const midline = parts.filter((part) => !paired.includes(part));
  const farthest = midline.reduce((best, part) => (reach(part) > reach(best) ? part : best), back);
  return [front, reach(back) < reach(farthest) / 2 ? farthest : back];
}

/** The body's ends, then again and again the part that is farthest from those already taken. */
function spreadOut(ends: string[], parts: string[], gap: Gap): string[] {
  const taken = [...ends];
  const nearest = new Map(parts.filter((part) => !ends.includes(part)).map((part) => [part, Infinity]));
  for (let measured = 0; nearest.size > 0 && taken.length < MOST.parts;) {
    for (const from of taken.slice(measured)) {
      for (const [part, known] of nearest) nearest.set(part, Math.min(known, gap(from, part) || 0));
    }
    measured = taken.length;
    const [farthest] = [...nearest].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
    taken.push(farthest);
    nearest.delete(farthest);
  }
  return taken;
}

/** Each part's distance to both ends, which all but fixes its place on the body; then the closest other pairs. */
function distancesAmong(parts: string[], gap: Gap): string[][] {
  const pairs = parts.flatMap((a, i) => parts.slice(i + 1).map((b) => ({ pair: [a, b], rank: i < 2 ? 0 : gap(a, b) })));
  return pairs
    .filter(({ rank }) => !Number.isNaN(rank))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST.distances)
    .map(({ pair }) => pair);
}

const oddFrames = (seconds: number, fps: number) => 2 * Math.floor((seconds * fps) / 2) + 1;

/**
 * Settings for any skeleton and rate, from one recording. They serve a whole project, whose slowest recording has
 * `lowestFps`: lengths are relative to each animal's body, and no feature depends on its place or heading.
 */
export function automaticSettings(pose: Pose, fps: number, lowestFps = fps): SpectraSettings {
  const defaults = structuredClone(DEFAULT_SPECTRA);
  const animal = bestSeenAnimal(pose);
  const frames = animal ? sampleFrames(animal, SAMPLED_FRAMES) : [];
  if (!animal || frames.length === 0) throw new InputError('No animal is found in any frame of the pose.');
  const guess = inferAnatomy(pose, fps);
  const movers = pose.keypoints.filter((keypoint) => !guess.fixed.includes(keypoint));
  // Where the animal stays in place, the keypoints that keep still are its body, and no objects.
  const stays = guess.fixed.length > 0 && !roams(locator(pose, animal, {}, 0), movers, frames);
  const anatomy = stays ? inferAnatomy(pose, fps, { stillAreFixed: false }) : guess;
  const counterparts = sideViewCounterparts(pose, animal, anatomy.sides, frames);
  const partOf = (keypoint: string) =>
    Object.keys(counterparts).find((name) => counterparts[name].includes(keypoint)) ?? keypoint;
  const locate = locator(pose, animal, counterparts, defaults.cleaning.minLikelihood);

  const everyPart = [...new Set(pose.keypoints.map(partOf))];
  const places = new Map(everyPart.map((part) => [part, frames.map((frame) => locate(part, frame))]));
  const placesOf = (part: string) => places.get(part) ?? [];
  const gap: Gap = (a, b) =>
    quantile(
      placesOf(a).map((place, i) => gapBetween(place, placesOf(b)[i])),
      0.5,
    );
  const timesSeen = (part: string) => placesOf(part).filter(Boolean).length;
  const moving = everyPart.filter((part) => !anatomy.fixed.includes(part));
  const mostSeen = Math.max(...moving.map(timesSeen));
  const seen = moving.filter((part) => timesSeen(part) >= mostSeen / 2);
  const body = seen.filter((part) => !anatomy.tail.includes(part));
  const usable = body.length >= 2 ? body : seen;

  const named = [...new Set([anatomy.front, anatomy.back].map(partOf))].filter((part) => usable.includes(part));
  const parts = spreadOut(endsOf(named, usable, anatomy.sides.flat().map(partOf), gap), usable, gap);
  const ends = parts.slice(0, 2);
  const bodyLength = ends.length === 2 ? gap(ends[0], ends[1]) : NaN;
  const hasBody = bodyLength > 0;
  const distance = distancesAmong(parts, gap);

  const span = Math.round(defaults.dormancy.minDormantSeconds * fps);
  const starts = frames.filter((frame, i) => i % 2 === 0 && frame + span <= pose.frames);
  const sleeps =
    pose.frames >= 4 * span &&
    stillShare(locate, parts, starts, span, STILL.reach * bodyLength) >= STILL.share &&
    calmShare(locate, parts, starts, fps, CALM.least * bodyLength) >= CALM.share;
  const method = sleeps ? 'mixture' : 'off';
  const highFrequency = Math.min(25, 0.4 * Math.min(fps, lowestFps));

  return {
    cleaning: {
      ...defaults.cleaning,
      singles: parts.filter((part) => !Object.hasOwn(counterparts, part)),
      counterparts,
      centerline: hasBody ? ends.toReversed() : [],
      orientationWindow: Math.ceil(fps / 3),
      outlierWindow: Math.max(3, oddFrames(0.25, fps)),
      outlierThreshold: hasBody ? 25 : 0,
      outlierUnit: 'body',
      fallWindow: Math.round(fps),
      fillWithBody: true,
      // Three frames remove a glitch, but also a rhythm at a third of the rate, which below 25 fps may be grooming.
      medianWindow: Math.min(fps, lowestFps) >= 25 ? 3 : 0,
      meanWindow: 0,
    },
    features: {
      ...defaults.features,
      distance,
      height: pose.dimensions === 3 && isUpright(placesOf(ends[0])) ? parts.slice(0, MOST.heights) : [],
      travel: ends,
      poseDelta: ends,
      distanceDelta: distance,
      deltaScales: [100],
      lengthUnit: hasBody ? 'body' : 'pose',
    },
    wavelets: {
      ...defaults.wavelets,
      channels: 14,
      lowFrequency: Math.min(0.5, highFrequency / 8),
      highFrequency,
      envelope: true,
    },
    // A sleeper's posture is that of wherever it settled, which says nothing of what it does there.
    representation: { ...defaults.representation, postureShare: sleeps ? 0 : 0.5 },
    dormancy: { ...defaults.dormancy, method, threshold: 'local_min', thresholdIndex: 0 },
    activity: { ...defaults.activity, method, minPowerRatio: 8 },
  };
}
