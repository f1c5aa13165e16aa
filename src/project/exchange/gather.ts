import type { Behavior } from '../../core/labels/behavior.ts';
import { correctTracks, fileAnimalAt, invertCorrections } from '../../core/labels/corrections.ts';
import { type Labels, listTracks, NO_LABELS, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { listOf } from '../../formats/labels/collector.ts';
import { JABS_PREDICTIONS } from '../../formats/labels/formats.ts';
import { readLabels } from '../labels/recovery.ts';
import { mergeLabels, mergeTracks } from '../merge/merge-labels.ts';
import { planLabels } from '../merge/plan.ts';
import type { MergeStrategy } from '../merge/strategy.ts';
import { findRecording, type Project } from '../project.ts';
import { annotatorFolder } from '../team/annotators.ts';
import type { Fitted } from './fit.ts';
import { readImported } from './imported.ts';
import type { Part } from './parts.ts';
import type { ImportPlan } from './plan.ts';

/** JABS knows nothing of identity swaps. Every other file names animals as they are shown. */
const UNSWAPPED = ['jabs-annotations', JABS_PREDICTIONS];

interface Incoming {
  id: string;
  annotator?: string;
  ours: Labels;
  labels: Labels;
}

/** Joins the parts that are about one recording, and compares them with what is there. */
export function gatherer(project: Project, listed: readonly Behavior[], amongFiles: MergeStrategy) {
  const incoming = new Map<string, Incoming>();
  const predicted = new Map<string, { before: Tracks; tracks: Tracks }>();
  const winner = amongFiles === 'behavior-wins' ? 'the bouts count' : 'those count';

  async function add({ file }: Part, id: string, annotator: string | undefined, fitted: Fitted): Promise<void> {
    const key = JSON.stringify([id, annotator]);
    const earlier = incoming.get(key);
    const folder = annotator === undefined ? project.folder : annotatorFolder(project.folder, annotator);
    const ours = earlier?.ours ?? (await readLabels(folder, id));
    const isUnswapped = UNSWAPPED.includes(file.format);
    const { remarks } = fitted.fit;

    if (fitted.predictions.size > 0) {
      const { before = await readImported(project.folder, id), tracks = NO_LABELS.tracks } = predicted.get(id) ?? {};
      const shown = correctTracks(fitted.predictions, isUnswapped ? ours.corrections : []);
      const joined = mergeTracks(tracks, shown, () => [], amongFiles);
      if (joined.conflicts.length > 0) remarks.push(`Where it contradicts predictions given before it, ${winner}.`);
      const replaced = listTracks(shown).filter(
        ({ behavior, subject }) => trackOf(before, behavior, subject).length > 0,
      );
      if (replaced.length > 0)
        remarks.push(
          `It replaces the predictions of ${listOf(new Set(replaced.map(({ behavior }) => behavior)))} that were imported earlier.`,
        );
      predicted.set(id, { before, tracks: joined.tracks });
    }

    const swaps = isUnswapped ? [] : ours.corrections;
    const stored = {
      tracks: correctTracks(fitted.tracks, invertCorrections(swaps)),
      notes: fitted.notes.map((note) =>
        note.animal === undefined ? note : { ...note, animal: fileAnimalAt(swaps, note.animal, note.start) },
      ),
      corrections: [],
    };
    const { labels, conflicts } = mergeLabels(earlier?.labels ?? NO_LABELS, stored, listed, amongFiles);
    if (stored.tracks.size > 0 && earlier?.labels.tracks.size) {
      const contradicts = conflicts.some(({ kind }) => kind === 'label');
      remarks.push(
        `It is joined with other labels given for this recording${contradicts ? `. Where they disagree, ${winner}` : ''}.`,
      );
    }
    if (conflicts.some(({ kind }) => kind === 'overlap'))
      remarks.push('It has bouts that overlap though their behaviors exclude each other. One of each is cut.');
    incoming.set(key, { id, annotator, ours, labels });
  }

  function finish(): Pick<ImportPlan, 'recordings' | 'predictions'> {
    const recordings = [...incoming.values()].map(({ id, annotator, ours, labels }) => ({
      ...planLabels({ files: findRecording(project, id), isNew: false, copies: [] }, ours, labels, listed),
      annotator,
    }));
    return {
      recordings: recordings.filter(({ added, conflicts }) => added.frames + added.notes + conflicts.length > 0),
      predictions: [...predicted].map(([id, { tracks }]) => ({ id, tracks })),
    };
  }

  return { add, finish };
}
