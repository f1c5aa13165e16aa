import { fileError, InputError } from '../../core/errors.ts';
import { type RecordingSettings, type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import { agreement } from '../../formats/pose-videos.ts';
import type { RecordingFiles } from '../pairing.ts';
import { findRecording, type Project } from '../project.ts';
import { videosIn } from '../scan.ts';
import type { SetupChange } from './change.ts';
import { hasLabels } from './labeled.ts';
import { onlyBest, poseKey } from './list-recordings.ts';
import type { PoseChoice } from './pose-choices.ts';

// Labels are filed under a recording's id and are never touched here. What changes is which files an id stands for.

export interface Plan {
  change: SetupChange;
  /** What the user should know, in whole sentences. */
  notes: string[];
}

/** What one of two recordings that become one brings along, where the other has nothing of the kind. */
function inherited(settings: Settings, from: string, to: string): Partial<RecordingSettings> {
  const [old, own] = [settingsOf(settings, from), settingsOf(settings, to)];
  const tags = (old.tags ?? []).filter(({ name }) => !own.tags?.some((tag) => tag.name === name));
  return {
    ...(tags.length > 0 && { tags: [...(own.tags ?? []), ...tags] }),
    ...(old.cmPerPixel && !own.cmPerPixel && { cmPerPixel: old.cmPerPixel }),
    ...(old.landmarks && !own.landmarks && { landmarks: old.landmarks }),
  };
}

const pinned = (id: string, { video, pose, poseVideo }: Omit<RecordingFiles, 'id'>): RecordingSettings => ({
  id,
  video: video ?? null,
  pose: pose ?? null,
  poseVideo,
});

/** The poses that `choice` means for this video, and the other recordings that have them now. */
async function resolve(project: Project, video: string, { pose, poseVideo }: PoseChoice) {
  if (!project.media.poses.includes(pose)) throw fileError(pose, 'the project has no such pose file.');
  const parts = await videosIn(project.folder, pose);
  const partOf = (name: string) => (parts.length > 1 ? onlyBest(parts, (part) => agreement(part, name)) : undefined);
  const part = partOf(poseVideo ?? video);
  if (parts.length > 1 && part === undefined)
    throw fileError(pose, `it has no poses for ${poseVideo ?? video}. Choose one of its videos: ${parts.join(', ')}.`);
  const holders = project.recordings.filter(
    (other) =>
      other.video !== video && other.pose === pose && partOf(other.poseVideo ?? other.video ?? other.id) === part,
  );
  return { choice: { pose, poseVideo: part }, holders };
}

/** Gives a video these poses, or none. */
export async function planPair(project: Project, input: { video: string; choice: PoseChoice | null }): Promise<Plan> {
  const { folder, settings } = project;
  const { video } = input;
  const target = project.recordings.find((files) => files.video === video);
  if (!target) throw fileError(video, 'the project has no such video.');
  const { id } = target;
  if (!input.choice) return { change: { recordings: [{ id, pose: null, poseVideo: undefined }] }, notes: [] };

  const { choice, holders } = await resolve(project, video, input.choice);
  const isLabeled = await hasLabels(folder, id);
  const recordings: RecordingSettings[] = [];
  const notes: string[] = [];
  let own: RecordingSettings = { id, ...choice };
  for (const holder of holders) {
    if (holder.video) {
      recordings.push({ id: holder.id, pose: null, poseVideo: undefined });
      notes.push(`${holder.video} has no pose file now.`);
    } else if (!(await hasLabels(folder, holder.id))) {
      recordings.push({ id: holder.id, video: undefined });
      own = { ...inherited(settings, holder.id, id), ...own };
    } else if (isLabeled || own.id !== id) {
      recordings.push(pinned(holder.id, holder));
      notes.push(`${holder.id} has labels of its own, so it stays in the list beside ${id}.`);
    } else {
      if (settingsOf(settings, id).video) recordings.push({ id, video: null });
      own = { ...inherited(settings, id, holder.id), ...pinned(holder.id, { video, ...choice }) };
      notes.push(`The recording keeps the name ${holder.id}, under which its labels are stored.`);
    }
  }
  if (isLabeled && target.pose !== undefined && poseKey(target) !== poseKey(input.choice)) {
    notes.push(
      `The labels of ${id} keep their frames and animal numbers. Check that they are on the right animals, and classify it again.`,
    );
  }
  return { change: { recordings: [...recordings, own] }, notes };
}

/** Makes the files of an unlabeled recording those of labels that have lost theirs. */
export async function planReconnect(project: Project, input: { labels: string; recording: string }): Promise<Plan> {
  const { folder, settings } = project;
  const { labels } = input;
  const files = findRecording(project, input.recording);
  if (project.recordings.some(({ id }) => id === labels) || !(await hasLabels(folder, labels)))
    throw new InputError(`There are no labels called “${labels}” that lack a recording.`);
  if (await hasLabels(folder, files.id))
    throw new InputError(`${files.id} has labels of its own, which would be hidden. Choose a recording without any.`);
  const recordings = [
    { id: files.id, video: undefined },
    { ...inherited(settings, files.id, labels), ...pinned(labels, files) },
  ];
  return { change: { recordings }, notes: [`${files.id} is now listed as ${labels}, with those labels.`] };
}
