import { type Behavior, newBehavior } from '../../core/labels/behavior.ts';
import { type Labels, NO_LABELS, toTracks } from '../../core/labels/labels.ts';
import { clip } from '../../core/tracks/interval.ts';
import { kindOf, type SubjectKind } from '../../core/tracks/subject.ts';
import { simulate, type SimulatedBehavior } from '../../demo/simulate.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { NO_SETTINGS } from '../../formats/boutline/settings.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import type { Folder } from '../../storage/folder.ts';
import { putBehavior } from '../behaviors.ts';
import { FILE_ROLES, noLabelFiles, splitLabels } from '../labels/label-files.ts';
import { openProject } from '../project.ts';

export const DEFAULTS = learningSettings(NO_SETTINGS);

export async function writeLabels(folder: Folder, id: string, frames: number, labels: Partial<Labels>) {
  const context = { videoName: `${id}.mp4`, frames, gaps: [], pointBehaviors: [] };
  const files = splitLabels(noLabelFiles(id), { ...NO_LABELS, ...labels }, context);
  for (const { path, bytes } of FILE_ROLES.map((role) => files[role])) if (bytes) await folder.write(path, bytes);
}

interface Shape {
  recordings?: number;
  frames?: number;
  labeled?: number;
  animals?: number;
  behaviors?: Partial<Record<SimulatedBehavior, SubjectKind>>;
}

/** Recordings `cage-0`, `cage-1`, … of simulated mice, with the first `labeled` frames of each subject labeled. */
export async function simulatedProject(folder: Folder, shape: Shape = {}) {
  const { recordings = 2, frames = 400, labeled = frames, animals = 2, behaviors = { Locomotion: 'animal' } } = shape;
  const simulations = [];
  for (let i = 0; i < recordings; i++) {
    const simulation = simulate({ seed: 21 + i, frames, animals });
    const tracks = Object.entries(behaviors).flatMap(([behavior, kind]) =>
      [...simulation.tracks]
        .filter(([subject]) => kindOf(subject) === kind)
        .map(([subject, own]) => ({
          behavior,
          subject,
          track: clip(own.get(behavior as SimulatedBehavior) ?? [], { start: 0, end: labeled }),
        })),
    );
    await folder.write(`cage-${i}_pose_est_v5.h5`, await writeJabsPose(simulation.pose));
    await writeLabels(folder, `cage-${i}`, frames, { tracks: toTracks(tracks) });
    simulations.push({ ...simulation, labels: toTracks(tracks) });
  }
  const listed: Behavior[] = [];
  for (const [name, subject] of Object.entries(behaviors)) {
    const behavior = { ...newBehavior(name, listed), subject };
    await putBehavior(folder, behavior, { listed });
    listed.push(behavior);
  }
  return { project: await openProject(folder), simulations };
}
