import { isInputError } from '../../core/errors.ts';
import type { LabeledTrack } from '../../core/learn/training/inputs.ts';
import { runsOf, subtract, totalFrames } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { type Span, toTrack } from '../../core/tracks/track.ts';
import { readLabels } from '../labels/recovery.ts';
import { readPredictions } from '../predictions/read.ts';
import type { Project } from '../project.ts';
import type { Labeled } from './labeled.ts';

const SURE = 0.9;
const LONGEST_PIECE = 30;

type Piece = Span & { recording: Labeled; subject: Subject; behavior: string };

function surePieces(probability: Float32Array, present: boolean, labels: readonly Span[]): Span[] {
  const sure = Uint8Array.from(probability, (p) => +((present ? p : 1 - p) >= SURE));
  return subtract(runsOf(sure, 1), labels).map(({ start, end }) => {
    const trim = Math.max(0, end - start - LONGEST_PIECE) / 2;
    return { start: start + Math.floor(trim), end: end - Math.ceil(trim), present };
  });
}

/**
 * Adds, as pseudo labels, the middles of unlabeled stretches of which the saved predictions are sure. Each class gets
 * about as many frames as it has real labels, spread over the project, so that they never crowd those out.
 */
export async function withPseudoLabels(
  project: Project,
  recordings: readonly Labeled[],
  behaviors: readonly string[],
  warn: (message: string) => void,
): Promise<Labeled[]> {
  const pieces: Piece[] = [];
  const swaps = new Map<Labeled, Labeled['corrections']>();
  for (const recording of recordings) {
    try {
      const predictions = await readPredictions(project, recording.id);
      swaps.set(recording, (await readLabels(project.folder, recording.id)).corrections);
      for (const behavior of behaviors) {
        for (const [subject, { probability }] of predictions.get(behavior) ?? []) {
          const labels = recording.tracks.find((own) => own.behavior === behavior && own.subject === subject);
          for (const span of [true, false].flatMap((present) => surePieces(probability, present, labels?.track ?? [])))
            pieces.push({ ...span, recording, subject, behavior });
        }
      }
    } catch (error) {
      if (!isInputError(error)) throw error;
      warn(`${error.message} It gives no pseudo labels.`);
    }
  }

  const kept = behaviors.flatMap((behavior) => {
    const real = recordings.flatMap(({ tracks }) =>
      tracks.flatMap((own) => (own.behavior === behavior ? own.track : [])),
    );
    const own = pieces.filter((piece) => piece.behavior === behavior);
    if (own.length === 0) warn(`"${behavior}" has no sure predictions yet, so it is trained without pseudo labels.`);
    return [true, false].flatMap((present) => {
      const [all, labels] = [own, real].map((spans) => spans.filter((span) => span.present === present));
      const share = Math.min(1, totalFrames(labels) / totalFrames(all));
      return (all as Piece[]).filter((_, i) => Math.floor((i + 1) * share) > Math.floor(i * share));
    });
  });
  return recordings.map((recording) => {
    const own = kept.filter((piece) => piece.recording === recording);
    const pseudoTracks = behaviors.flatMap((behavior) =>
      [...new Set(own.map(({ subject }) => subject))].map((subject): LabeledTrack => {
        const spans = own.filter((piece) => piece.behavior === behavior && piece.subject === subject);
        return { behavior, subject, track: toTrack(spans.map(({ start, end, present }) => ({ start, end, present }))) };
      }),
    );
    return { ...recording, pseudoTracks, corrections: swaps.get(recording) ?? recording.corrections };
  });
}
