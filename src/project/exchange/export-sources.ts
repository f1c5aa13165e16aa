import { type Feature, LABEL_FORMATS, type LabelFormat } from '../../formats/labels/formats.ts';

// Beside the project's sources, an export takes two that are several at once.

export const JOINT_SOURCES = {
  all: 'Labels and raw predictions, side by side',
  annotators: 'Labels by every annotator',
};

/** Why a format cannot take a source, if it cannot. */
export function sourceProblem(source: string, format: LabelFormat): string | undefined {
  const { title, perRecording } = LABEL_FORMATS[format];
  const holds: readonly Feature[] = LABEL_FORMATS[format].holds;
  if (source === 'all' && !holds.includes('sources'))
    return `${title} cannot tell labels from predictions. Export the reviewed predictions, which join the two.`;
  if (source === 'annotators' && !holds.includes('annotators') && !perRecording)
    return `${title} cannot tell annotators apart. Export one annotator at a time.`;
  return undefined;
}
