import { fileError } from '../core/errors.ts';
import { type Behavior, newBehavior } from '../core/labels/behavior.ts';
import { correctTracks, fileAnimalAt, invertCorrections } from '../core/labels/corrections.ts';
import { type Labels, type NamedTrack, NO_LABELS, toTracks } from '../core/labels/labels.ts';
import { resample } from '../core/labels/retime.ts';
import { clip } from '../core/tracks/interval.ts';
import { animalsOf, kindOf } from '../core/tracks/subject.ts';
import { paintAll, type Span } from '../core/tracks/track.ts';
import { NOTE_TAG } from '../formats/jabs/annotations.ts';
import type { FileLabels, LabelFile } from '../formats/label-file.ts';
import { newNameProblem } from './behaviors.ts';
import { readFacts } from './facts.ts';
import { readLabels } from './labels/recovery.ts';
import { mergeLabels } from './merge/merge-labels.ts';
import { behaviorsOf, type MergePlan, planLabels, untouched } from './merge/plan.ts';
import { comparable, type RecordingFiles } from './pairing.ts';
import { baseName, withoutExtension } from './paths.ts';
import type { Project } from './project.ts';
import { type Timing, timingOf } from './timing.ts';

/** By id, or else by a name that only one recording has. */
function findByName({ recordings }: Project, name: string): RecordingFiles | undefined {
  const plain = (text: string) => comparable(baseName(text)).replace(/[ ._-](labels?|annotations?)$/, '');
  const named = recordings.filter(({ id }) => plain(id) === plain(name));
  return recordings.find(({ id }) => id === name) ?? (named.length === 1 ? named[0] : undefined);
}

function planBehaviors(file: LabelFile, listed: Behavior[], plan: MergePlan): void {
  const used = file.recordings.flatMap(({ spans }) => spans);
  for (const name of new Set([...file.behaviors.map((one) => one.name), ...used.map(({ behavior }) => behavior)])) {
    if (listed.some((known) => known.name === name)) continue;
    const problem = newNameProblem(name, listed);
    if (problem) {
      plan.leftOut.push({ kind: 'behavior', name, reason: problem.replace(/\.$/, '') });
      continue;
    }
    const free = newBehavior(name, listed);
    const subject = kindOf(used.find(({ behavior }) => behavior === name)?.subject ?? '0');
    const given = { ...free, subject, ...file.behaviors.find((one) => one.name === name) };
    const color = /^#[0-9a-f]{6}$/i.test(given.color) ? given.color : free.color;
    const behavior = { ...given, color, key: listed.some(({ key }) => key === given.key) ? free.key : given.key };
    listed.push(behavior);
    plan.behaviors.push({ behavior });
  }
}

/** The file's labels in the recording's frames, and how many spans have no place there. */
function placeLabels(source: FileLabels, { fps, frames }: Timing, animals: number, listed: readonly Behavior[]) {
  const whole = { start: 0, end: frames };
  const tracks = new Map<string, NamedTrack & { track: Span[] }>();
  let dropped = 0;
  // Absences first, so that a bout too short for the new rate keeps its one frame.
  for (const { behavior, subject, ...span } of source.spans.toSorted((a, b) => +a.present - +b.present)) {
    const known = listed.find(({ name }) => name === behavior);
    const { start, end } = resample(span, source.rate, fps);
    const isOneFrame = span.present && (end === start || (known?.kind === 'point' && source.rate !== 1));
    const parts = clip([{ ...span, start, end: isOneFrame ? start + 1 : end }], whole);
    if (known?.subject !== kindOf(subject) || parts.length === 0 || animalsOf(subject).some((one) => one >= animals)) {
      dropped++;
      continue;
    }
    const key = `${subject} ${behavior}`;
    if (!tracks.has(key)) tracks.set(key, { behavior, subject, track: [] });
    tracks.get(key)?.track.push(...parts);
  }
  const notes = source.notes.flatMap((note) => clip([resample(note, source.rate, fps)], whole));
  return {
    tracks: toTracks([...tracks.values()].map((named) => ({ ...named, track: paintAll(named.track) }))),
    notes: notes.filter(({ start, end, tag }) => end > start && NOTE_TAG.test(tag)),
    dropped,
  };
}

/**
 * What importing would do, as a merge: labels are added where there are none, and disagreements are conflicts.
 * `givenFps` is the rate of recordings whose files state none.
 */
export async function planImport(
  opened: Project,
  files: ReadonlyMap<string, LabelFile>,
  givenFps?: number,
): Promise<MergePlan> {
  const project = untouched(opened);
  const plan: MergePlan = { behaviors: [], recordings: [], leftOut: [], remarks: [] };
  const listed = await behaviorsOf(project);
  const incoming = new Map<RecordingFiles, Labels>();
  for (const [path, file] of files) {
    planBehaviors(file, listed, plan);
    plan.remarks.push(...file.notices.map((notice) => `${path}: ${notice}`));
    const names = file.recordings.map(({ name }) => name ?? baseName(withoutExtension(path.replaceAll('\\', '/'))));
    if (!names.some((name) => findByName(project, name))) {
      throw fileError(
        path,
        `no recording of this project is called “${names[0] ?? ''}”. Name the labels as their video is named.`,
      );
    }
    for (const [i, source] of file.recordings.entries()) {
      const recording = findByName(project, names[i]);
      if (!recording) {
        plan.leftOut.push({
          kind: 'recording',
          name: names[i],
          reason: 'this project has no one recording of that name',
        });
        continue;
      }
      const { id } = recording;
      const facts = await readFacts(project.folder, recording);
      const stated = timingOf(id, facts, project.settings, givenFps);
      // With no rate known here, frames are frames.
      const timing = stated.fpsAssumed && source.rate !== 1 ? { ...stated, fps: source.rate } : stated;
      const { tracks, notes, dropped } = placeLabels(source, timing, facts.pose?.animals.length ?? 1, listed);
      const length = resample({ start: 0, end: source.length }, source.rate, timing.fps).end;
      const remarks = [
        timing.fps !== source.rate &&
          `times are rounded to frames at ${Number(timing.fps.toFixed(3))} fps${timing.fpsAssumed ? ', which is assumed' : ''}`,
        Math.abs(length - timing.frames) > timing.fps / 2 &&
          `the labels cover ${length} frames, and the recording has ${timing.frames}; both start at frame 0`,
        dropped > 0 && `${dropped} labeled ranges are left out, as it lacks their frames, animal or behavior`,
      ];
      plan.remarks.push(...remarks.filter(Boolean).map((remark) => `${id}: ${remark}.`));

      // Files name animals as they are shown, and labels are stored under the pose file's identities.
      const { corrections } = await readLabels(project.folder, id);
      const stored = {
        tracks: correctTracks(tracks, invertCorrections(corrections)),
        notes: notes.map((note) =>
          note.animal === undefined ? note : { ...note, animal: fileAnimalAt(corrections, note.animal, note.start) },
        ),
        corrections: [],
      };
      const { labels, conflicts } = mergeLabels(
        incoming.get(recording) ?? NO_LABELS,
        stored,
        listed,
        'destination-wins',
      );
      if (conflicts.length > 0)
        plan.remarks.push(`${path}: where it contradicts labels given before it for ${id}, those count.`);
      incoming.set(recording, labels);
    }
  }
  for (const [recording, labels] of incoming) {
    const ours = await readLabels(project.folder, recording.id);
    const planned = planLabels({ files: recording, isNew: false, copies: [] }, ours, labels, listed);
    if (planned.added.frames + planned.added.notes + planned.conflicts.length > 0) plan.recordings.push(planned);
  }
  return plan;
}
