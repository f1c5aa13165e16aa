import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { infoOf, type Model } from '../../core/learn/model.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Prediction } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { encodeModel } from '../../formats/onnx/model-file.ts';
import type { Project } from '../project.ts';
import { applyTo } from './classify.ts';
import type { Workshop } from './workshop.ts';

/** What the user is looking at. */
export interface Focus {
  recording: string;
  subject: Subject;
  range: Interval;
}

/** The quick model's answers for the frames in view, from `start` on. They are shown and never saved. */
export interface Preview {
  recording: string;
  subject: Subject;
  start: number;
  frames: number;
  corrections: readonly Correction[];
  behaviors: (Prediction & { behavior: string })[];
}

/** Nothing for a recording that the model cannot run on: classifying will say why. */
export async function previewOf(
  project: Project,
  model: Model,
  { recording, subject, range }: Focus,
  workshop: Workshop,
  job: Job,
): Promise<Preview | undefined> {
  const file = { name: 'The first model', bytes: encodeModel(model), hash: crypto.randomUUID() };
  // Starting a graphics card would take longer than these few frames do.
  const classifier = { file, info: infoOf(model), backend: 'cpu' as const };
  try {
    const { opened, application } = await applyTo(project, recording, classifier, workshop, job);
    const input = { ...application, subjects: [subject], range, backend: classifier.backend };
    const options = { job: { signal: job.signal }, near: recording, urgent: true };
    const behaviors = (await workshop.pool.run('predict', input, options)).bySubject[0].map((own) => ({
      ...own,
      threshold: model.behaviors.find(({ name }) => name === own.behavior)?.decoding.threshold,
    }));
    const { frames, ref } = opened;
    return {
      recording,
      subject,
      start: Math.min(range.start, frames),
      frames,
      corrections: ref.corrections,
      behaviors,
    };
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
