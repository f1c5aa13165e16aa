import type { Model } from '../src/core/learn/model.ts';
import { predict } from '../src/core/learn/predict.ts';
import { type Candidate, findCandidates, suggest } from '../src/core/learn/suggest.ts';
import type { LabeledTrack, TrainingRecording } from '../src/core/learn/training/inputs.ts';
import { type Random, shuffle } from '../src/core/random.ts';
import { clip, type Interval, subtract, totalFrames } from '../src/core/tracks/interval.ts';
import { boutsOf, toFrameStates, toTrack, type Track } from '../src/core/tracks/track.ts';

const FIRST_BOUTS = 5;
const MAX_FIRST_BOUT_SECONDS = 3;

/** One behavior of one animal: the true labels, and those that the annotator has given so far. */
interface Sheet extends LabeledTrack {
  recording: TrainingRecording;
  truth: Track;
}

type Look = Interval & { sheet: Sheet };

/** A simulated person, who answers from the true labels. Frames that have none cannot be asked about. */
export class Annotator {
  private readonly recordings: TrainingRecording[];
  private readonly behaviors: string[];
  private readonly random: Random;
  private readonly sheets: Sheet[];

  /** Starts with five bouts of each behavior, and as many stretches without it. */
  constructor(recordings: TrainingRecording[], behaviors: string[], random: Random) {
    this.recordings = recordings;
    this.behaviors = behaviors;
    this.random = random;
    this.sheets = recordings.flatMap((recording) =>
      recording.tracks.map(({ track, ...about }) => ({ ...about, recording, truth: track, track: [] })),
    );
    for (const behavior of behaviors) {
      for (const present of [true, false]) {
        const bouts = this.sheetsOf(behavior).flatMap((sheet) =>
          boutsOf(sheet.truth, present).map(({ start, end }) => {
            const size = Math.min(end - start, MAX_FIRST_BOUT_SECONDS * sheet.recording.fps);
            const first = start + Math.floor(random() * (end - start - size));
            return { sheet, start: first, end: first + size };
          }),
        );
        shuffle(bouts, random).slice(0, FIRST_BOUTS).forEach(watch);
      }
    }
  }

  get labeled(): TrainingRecording[] {
    return this.recordings.map((own) => ({ ...own, tracks: this.sheets.filter(({ recording }) => recording === own) }));
  }

  /** Watches seconds of video at random, until `share` of the frames have been watched. */
  watchAtRandom(share: number): void {
    for (const behavior of this.behaviors) {
      const seconds = this.sheetsOf(behavior).flatMap((sheet) => {
        const { fps } = sheet.recording;
        const length = Math.ceil((sheet.truth.at(-1)?.end ?? 0) / fps);
        return Array.from({ length }, (_, second) => ({ sheet, start: second * fps, end: (second + 1) * fps }));
      });
      this.watchUpTo(behavior, share, shuffle(seconds, this.random));
    }
  }

  /** Watches what the model suggests, in that order, until `share` of the frames have been watched. */
  async watchSuggested(model: Model, share: number): Promise<void> {
    const candidates = new Map(this.behaviors.map((behavior): [string, Candidate[]] => [behavior, []]));
    for (const recording of this.recordings) {
      const pose = await recording.pose();
      const own = this.sheets.filter((sheet) => sheet.recording === recording);
      for (const subject of new Set(own.map((sheet) => sheet.subject))) {
        const predictions = await predict(model, pose, recording.fps, subject);
        for (const { behavior, truth, track } of own.filter((sheet) => sheet.subject === subject)) {
          const known = toFrameStates(truth, pose.frames);
          const probability = predictions[this.behaviors.indexOf(behavior)].probability.map((p, frame) =>
            known[frame] < 0 ? NaN : p,
          );
          const state = { recording: recording.id, subject, behavior, probability, labels: track };
          candidates.get(behavior)?.push(...findCandidates(model, pose, recording.fps, state));
        }
      }
    }
    for (const [behavior, all] of candidates) {
      const sheets = this.sheetsOf(behavior);
      const enough = Math.ceil((2 * this.framesLeft(behavior, share)) / this.recordings[0].fps);
      const looks = suggest(all, [], enough).flatMap(({ recording, subject, start, end }) =>
        sheets
          .filter((own) => own.recording.id === recording && own.subject === subject)
          .map((sheet) => ({ sheet, start, end })),
      );
      this.watchUpTo(behavior, share, looks);
    }
  }

  private sheetsOf(behavior: string): Sheet[] {
    return this.sheets.filter((sheet) => sheet.behavior === behavior);
  }

  private framesLeft(behavior: string, share: number): number {
    return this.sheetsOf(behavior).reduce(
      (sum, { truth, track }) => sum + share * totalFrames(truth) - totalFrames(track),
      0,
    );
  }

  private watchUpTo(behavior: string, share: number, looks: Look[]): void {
    let left = Math.floor(this.framesLeft(behavior, share));
    for (const look of looks) if (left > 0) left -= watch({ ...look, end: Math.min(look.end, look.start + left) });
  }
}

/** Returns how many frames were new. */
function watch({ sheet, start, end }: Look): number {
  const seen = subtract(clip(sheet.truth, { start, end }), sheet.track);
  sheet.track = toTrack([...sheet.track, ...seen]);
  return totalFrames(seen);
}
