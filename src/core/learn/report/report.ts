import { type Interval, runsOf } from '../../tracks/interval.ts';
import type { Subject } from '../../tracks/subject.ts';
import type { Score } from '../model.ts';
import { boutScore, frameScore, type HeldOut, scoreOf } from './scores.ts';

/** Labeled frames of which the model, when it had not seen them, said the opposite. */
export interface Contradiction extends Interval {
  recording: string;
  subject: Subject;
  labeledPresent: boolean;
  /** The model's mean probability of the behavior. */
  probability: number;
}

/** Plain JSON. All of it comes from labels that were held out. */
export interface Report {
  frame: Score;
  bout: Score;
  recordings: { recording: string; presentFrames: number; absentFrames: number; frame: Score; bout: Score }[];
  /** Frame scores at each threshold from 0.01 to 0.99. */
  curve: (Score & { threshold: number })[];
  /** Tenths of the probability that hold any frames: their mean probability, and the share labeled present. */
  calibration: { predicted: number; observed: number; frames: number }[];
  /** The gravest first. */
  contradictions: Contradiction[];
}

const STEPS = 100;
const CALIBRATION_BINS = 10;
const MAX_CONTRADICTIONS = 100;
const SURE = 0.8;
const MIN_CONTRADICTION_SECONDS = 0.2;

export function reportOf(heldOut: readonly HeldOut[]): Report {
  const recordings = [...new Set(heldOut.map(({ recording }) => recording))].map((recording) => {
    const own = heldOut.filter((stretch) => stretch.recording === recording);
    const frames = { presentFrames: framesLabeled(own, 1), absentFrames: framesLabeled(own, 0) };
    return { recording, ...frames, frame: frameScore(own), bout: boutScore(own) };
  });
  return {
    frame: frameScore(heldOut),
    bout: boutScore(heldOut),
    recordings,
    curve: curveOf(heldOut),
    calibration: binsOf(heldOut, CALIBRATION_BINS)
      .filter(({ frames }) => frames > 0)
      .map(({ frames, present, sum }) => ({ predicted: sum / frames, observed: present / frames, frames })),
    contradictions: contradictionsOf(heldOut),
  };
}

function framesLabeled(heldOut: readonly HeldOut[], value: number): number {
  return heldOut.reduce((sum, { truth }) => sum + truth.filter((label) => label === value).length, 0);
}

function binsOf(heldOut: readonly HeldOut[], count: number) {
  const bins = Array.from({ length: count }, () => ({ frames: 0, present: 0, sum: 0 }));
  for (const { truth, probability } of heldOut) {
    for (let i = 0; i < truth.length; i++) {
      if (truth[i] < 0 || Number.isNaN(probability[i])) continue;
      const bin = bins[Math.min(count - 1, Math.floor(probability[i] * count))];
      bin.frames++;
      bin.present += truth[i];
      bin.sum += probability[i];
    }
  }
  return bins;
}

function curveOf(heldOut: readonly HeldOut[]): Report['curve'] {
  const bins = binsOf(heldOut, STEPS);
  const labeled = framesLabeled(heldOut, 1);
  const curve: Report['curve'] = [];
  for (let step = STEPS - 1, hits = 0, predicted = 0; step > 0; step--) {
    hits += bins[step].present;
    predicted += bins[step].frames;
    curve.unshift({ threshold: step / STEPS, ...scoreOf(hits, predicted, hits, labeled) });
  }
  return curve;
}

function contradictionsOf(heldOut: readonly HeldOut[]): Contradiction[] {
  const found = heldOut.flatMap(({ recording, subject, fps, start: first, truth, probability }) =>
    [1, 0].flatMap((label) => {
      const opposed = truth.map((own, i) => +(own === label && Math.abs(label - probability[i]) >= SURE));
      return runsOf(opposed, 1)
        .filter(({ start, end }) => end - start >= MIN_CONTRADICTION_SECONDS * fps)
        .map(({ start, end }) => {
          const mean = probability.subarray(start, end).reduce((sum, value) => sum + value, 0) / (end - start);
          const stretch = { recording, subject, start: first + start, end: first + end };
          const gravity = Math.abs(label - mean) * Math.sqrt((end - start) / fps);
          return { gravity, contradiction: { ...stretch, labeledPresent: label === 1, probability: mean } };
        });
    }),
  );
  found.sort((a, b) => b.gravity - a.gravity);
  return found.slice(0, MAX_CONTRADICTIONS).map(({ contradiction }) => contradiction);
}
