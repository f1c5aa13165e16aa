import { withFile } from '../../storage/file-source.node.ts';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { readFacts } from '../../project/facts.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { listRecordings, type Project, updateSettings } from '../../project/project.ts';
import { applyChange, type SetupChange } from '../../project/setup/change.ts';
import { strayLabels } from '../../project/setup/labeled.ts';
import { type MetadataPlan, planMetadata } from '../../project/setup/metadata.ts';
import { poseName, unusedPoses } from '../../project/setup/pose-choices.ts';
import { importedTags } from '../../project/setup/tags.ts';
import { mismatchesOf, timingOf } from '../../project/timing.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { openFolder } from '../open-folder.ts';
import { namedRecording } from './named-recording.ts';
import { type Apply, correctPairs, setValues, type SetupFlags } from './steps.ts';

async function importTags(project: Project, name: string, flags: SetupFlags, apply: Apply): Promise<MetadataPlan> {
  const { keyColumn, partial } = flags;
  const plan = await withFile(name, (source) => planMetadata(project, source, { keyColumn, partial }));
  const chosen = flags.recording?.map((one) => namedRecording(project, one).id);
  if (chosen) plan.matched = plan.matched.filter(({ id }) => chosen.includes(id));
  if (plan.matched.length === 0) {
    const example = chosen?.[0] ?? project.recordings[0].id;
    const why = plan.skipped.find((row) => row.name);
    throw fileError(
      name,
      `no row names a recording, such as ${example}.${why ? ` Line ${why.line} has “${why.name}”: ${why.reason}` : ''} ` +
        'If a column holds a part of their names, add --partial.',
    );
  }
  apply(importedTags(project.settings, plan), plan.doubts);
  return plan;
}

async function describe(project: Project, files: RecordingFiles) {
  const { id, video = null, pose = null, poseVideo } = files;
  const facts = await readFacts(project.folder, files);
  const { frames, fps, fpsAssumed } = timingOf(id, facts, project.settings);
  const { cmPerPixel, landmarks = [] } = settingsOf(project.settings, id);
  const problems = [facts.videoProblem, facts.poseProblem, ...mismatchesOf(facts).map(({ message }) => message)];
  return {
    ...{ name: id, video, pose, poseVideo, frames, fps, fpsAssumed, cmPerPixel, landmarks },
    tags: Object.fromEntries(tagsOf(project, files)),
    problems: problems.filter((problem) => problem !== undefined),
  };
}

function recordingLines(recording: Awaited<ReturnType<typeof describe>>): string[] {
  const { name, video, pose, poseVideo, frames, fps, fpsAssumed, cmPerPixel, landmarks, tags, problems } = recording;
  const facts = [
    plural(frames, 'frame'),
    `${Number(fps.toFixed(3))} fps${fpsAssumed ? ' assumed' : ''}`,
    cmPerPixel && `${Number(cmPerPixel.toPrecision(4))} cm per pixel`,
    ...landmarks.map((landmark) => landmark.points.length > 0 && `landmark ${landmark.name}`),
    ...Object.entries(tags).map(([tag, value]) => `${tag}: ${value}`),
  ];
  const files = `${video ?? 'no video'} + ${pose ? poseName({ pose, poseVideo }) : 'no pose file'}`;
  return [name, ...[files, facts.filter(Boolean).join(', '), ...problems].map((line) => `  ${line}`)];
}

const listed = (title: string, items: string[]) => (items.length > 0 ? ['', title, ...items.map((x) => `  ${x}`)] : []);

/** All changes are checked first and then saved in one write, so a bad flag changes nothing. */
export async function runSetup(folder: string, flags: SetupFlags, job: Job = {}): Promise<Outcome> {
  if (!flags.tags && (flags.keyColumn ?? flags.partial))
    throw new UsageError('--key-column and --partial need --tags.');
  const project = await openFolder(folder, flags.dryRun ? 'read' : undefined);
  for (const problem of project.problems) warn(`warning: ${problem}`);
  const changes: SetupChange[] = [];
  const notes: string[] = [];
  const apply: Apply = (change, more = []) => {
    changes.push(change);
    notes.push(...more);
    project.settings = applyChange(project.settings, change);
    project.recordings = listRecordings(project.media, project.settings);
  };
  await correctPairs(project, flags, apply);
  await setValues(project, flags, apply);
  const metadata = flags.tags === undefined ? undefined : await importTags(project, flags.tags, flags, apply);

  const recordings = [];
  for (const files of project.recordings) {
    job.signal?.throwIfAborted();
    job.progress?.(recordings.length / project.recordings.length, 'Reading recordings');
    recordings.push(await describe(project, files));
  }
  const saved = changes.length > 0 && !flags.dryRun;
  if (saved) await updateSettings(project.folder, (settings) => changes.reduce(applyChange, settings));
  const [unused, stray] = [unusedPoses(project), await strayLabels(project)];
  const skipped = metadata?.skipped.map(({ line, name, reason }) => `Line ${line}, “${name}”: ${reason}`) ?? [];
  const lines = [
    ...recordings.flatMap(recordingLines),
    ...listed('Pose files that are not in use (see --pair):', unused.map(poseName)),
    ...listed('Labels without a recording (see --reconnect):', stray),
    ...listed('Rows of the table that were passed over:', skipped),
    ...listed('Recordings that the table has no row for:', metadata?.unmatched ?? []),
    ...listed('Notes:', notes),
    ...(changes.length > 0 ? ['', saved ? 'Saved.' : 'Nothing was saved: this was a dry run.'] : []),
  ];
  const { skeletons = [] } = project.settings;
  return {
    json: { recordings, unusedPoses: unused, strayLabels: stray, skeletons, metadata, notes, saved },
    text: lines.join('\n'),
  };
}
