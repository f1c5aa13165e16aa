import { type Behavior, newBehavior } from '../../src/core/labels/behavior.ts';
import { swapAnimals } from '../../src/core/labels/corrections.ts';
import { labelRange } from '../../src/core/labels/edits.ts';
import { type Labels, toTracks } from '../../src/core/labels/labels.ts';
import { applyVerdict } from '../../src/core/review/verdict.ts';
import { clip } from '../../src/core/tracks/interval.ts';
import { kindOf } from '../../src/core/tracks/subject.ts';
import { simulate } from '../../src/demo/simulate.ts';
import { predictedMark } from '../../src/formats/boutline/imported.ts';
import { withResultsSettings } from '../../src/formats/boutline/results-settings.ts';
import { writeJabsPose } from '../../src/formats/jabs/pose-writer.ts';
import { archiveBehavior } from '../../src/project/behavior-labels.ts';
import { listBehaviors, putBehavior } from '../../src/project/behaviors.ts';
import { putImported } from '../../src/project/exchange/imported.ts';
import { labelDisk } from '../../src/project/labels/label-disk.ts';
import { LabelStore } from '../../src/project/labels/label-store.ts';
import { paths } from '../../src/project/paths.ts';
import { openProject, updateSettings } from '../../src/project/project.ts';
import { loadRecording } from '../../src/project/recording.ts';
import { saveAnswer } from '../../src/project/review/audit-files.ts';
import { startAudit } from '../../src/project/review/audit.ts';
import { applyChange } from '../../src/project/setup/change.ts';
import { addAnnotator, annotatorFolder } from '../../src/project/team/annotators.ts';
import { markDone, updateTeam } from '../../src/project/team/team-files.ts';
import type { Folder } from '../../src/storage/folder.ts';

export const FRAMES = 300;
export const CAGES = ['cage-1', 'day 2/cage-2'];
const [FIRST] = CAGES;
const AT = '2026-01-31T14:05:09.000Z';

const RULE = 'behavior: Darting\ndefinition:\n  greater than:\n    - pose/speed in cm/s\n    - 10\n';

const BEHAVIORS: Partial<Behavior>[] = [
  { name: 'Locomotion', filter: { unit: 'frames', interpolate: 2, stitch: 5, minBout: 10 } },
  { name: 'Sniffing', subject: 'pair' },
  { name: 'Grooming', group: 'Posture', description: 'Forepaws over the face' },
  { name: 'Rearing', group: 'Posture', formerNames: ['Standing'] },
  { name: 'Huddling', subject: 'pair', mutual: true },
  { name: 'Jump', kind: 'point' },
  { name: 'Lights on', subject: 'scene' },
  { name: 'Darting', rule: RULE },
  { name: 'Digging' },
];

function workspaceOf(folder: Folder, who = 'Simulator') {
  const disk = labelDisk(folder, { settleMs: 0 });
  const contextOf = async (id: string) => ({
    videoName: `${id.split('/').at(-1)}.mp4`,
    frames: FRAMES,
    gaps: [],
    pointBehaviors: ['Jump'],
  });
  const store = new LabelStore({ disk, contextOf, who: () => who });
  async function edit(id: string, what: string, change: (labels: Labels) => Labels) {
    await store.editLatest(id, what, change);
    await store.saved();
  }
  const label = (behavior: string, subject: string, start: number, end: number, present = true) =>
    edit(FIRST, `Labeled ${behavior}`, (labels) =>
      labelRange(labels, { behavior, subject }, { start, end }, { present }),
    );
  return { folder, disk, store, contextOf, edit, label };
}

/** Two simulated cages with their behaviors, and labels of every kind, made as the app makes them. */
export async function writeLabeledCages(folder: Folder): Promise<void> {
  const listed: Behavior[] = [];
  for (const own of BEHAVIORS) {
    const behavior = { ...newBehavior(own.name!, listed), ...own };
    await putBehavior(folder, behavior, { listed });
    listed.push(behavior);
  }
  const { edit, label, ...space } = workspaceOf(folder);
  for (const [i, id] of CAGES.entries()) {
    const { pose, tracks } = simulate({ seed: 21 + i, frames: FRAMES, animals: 2 });
    await folder.write(`${id}_pose_est_v5.h5`, await writeJabsPose(pose));
    const truth = [...tracks].flatMap(([subject, own]) => {
      const behavior = kindOf(subject) === 'pair' ? 'Sniffing' : 'Locomotion';
      return { behavior, subject, track: clip(own.get(behavior) ?? [], { start: 0, end: FRAMES - 20 }) };
    });
    await edit(id, 'Simulated labels', (labels) => ({ ...labels, tracks: toTracks(truth) }));
  }
  await label('Grooming', '0', 10, 40);
  await label('Rearing', '1', 50, 60, false);
  await label('Huddling', '0>1', 70, 90);
  await label('Jump', '1', 33, 34);
  await label('Lights on', 'scene', 0, 150);
  await label('Digging', '0', 100, 120);
  const stamp = { by: 'Rater A', at: AT, source: 'imported' };
  const verdict = { offered: { start: 200, end: 230 }, range: { start: 205, end: 230 }, accepted: true, stamp };
  await edit(FIRST, 'Accepted a bout', (labels) =>
    applyVerdict(labels, { behavior: 'Grooming', subject: '1' }, verdict),
  );
  const notes = [
    { start: 5, end: 9, tag: 'glare', color: '#0072b2', description: 'Réflexion, 反射' },
    { start: 20, end: 21, tag: 'check', color: '#d55e00', animal: 1 },
  ];
  await edit(FIRST, 'Added notes', (labels) => ({ ...labels, notes }));
  const corrections = swapAnimals([], 0, 1, { start: 220, end: FRAMES });
  await edit(FIRST, 'Swapped two animals', (labels) => ({ ...labels, corrections }));

  const known = listBehaviors(await openProject(folder));
  await archiveBehavior({ ...space, listed: () => known, reloadSettings: async () => {} }, listed.at(-1)!);

  // Loading a file that was cut short keeps a copy of it, and mends it from the history.
  const swaps = await folder.read(paths.swaps(FIRST));
  await folder.write(paths.swaps(FIRST), swaps!.subarray(0, 30));
  await workspaceOf(folder).store.load(FIRST);
}

export async function writeSetup(folder: Folder): Promise<void> {
  // Instances without a track are linked when the file is first read.
  const rows = [0, 1, 2, 3].flatMap((frame) =>
    (frame % 2 ? [10, 90] : [90, 10]).map((x) => `,${frame},1,${x + frame},20,1,${x + frame},40,1`),
  );
  const header = 'track,frame_idx,instance.score,head.x,head.y,head.score,tail.x,tail.y,tail.score';
  await folder.write('untracked.csv', new TextEncoder().encode([header, ...rows, ''].join('\n')));
  const landmarks = [{ name: 'object', points: [[200, 150]], polygon: false }];
  const tags = (value: string) => [{ name: 'genotype', value }];
  await updateSettings(folder, (settings) => {
    const setUp = applyChange(settings, {
      project: { fps: 30, skeletons: [{ keypoints: ['head', 'tail'], edges: [['head', 'tail']] }] },
      recordings: [
        { id: CAGES[0], tags: tags('wild type'), landmarks },
        { id: CAGES[1], tags: tags('mutant'), landmarks, cmPerPixel: 0.08, offset: 2, scale: [2, 2], shift: [1, -1] },
        { id: 'untracked', fps: 25 },
      ],
    });
    const periods = [{ name: 'Baseline', start: 0, end: 5 }];
    return withResultsSettings(setUp, { periods, lights: { on: 7, off: 19 } });
  });
  await loadRecording(await openProject(folder), 'untracked');
}

export async function writeTeam(folder: Folder): Promise<void> {
  const item = { recording: FIRST, stretch: { start: 0, end: 100 } };
  const assignments = [
    { annotator: 'Rater A', ...item },
    { annotator: 'Rater B', recording: FIRST },
  ];
  await updateTeam(folder, (team) => ({ ...team, assignments }));
  for (const [i, { annotator }] of assignments.entries()) {
    await addAnnotator(folder, annotator);
    const { label } = workspaceOf(annotatorFolder(folder, annotator), annotator);
    await label('Grooming', '0', 10 + i, 40 + 2 * i);
    await label('Sniffing', '1>0', 60, 70 + i);
  }
  await markDone(folder, 'Rater A', item, true);
}

export async function writeReviews(folder: Folder): Promise<void> {
  const track = [
    { start: 0, end: 200, ...predictedMark(false, 0.125) },
    { start: 200, end: 230, ...predictedMark(true, 0.875) },
  ];
  await putImported(folder, FIRST, [{ behavior: 'Grooming', subject: '1', track }]);
  const { audit } = await startAudit(await openProject(folder), {
    behavior: 'Locomotion',
    count: 3,
    seconds: 2,
    seed: 1,
  });
  const [{ start }] = audit.stretches;
  await saveAnswer(folder, audit.number, 0, {
    bouts: [{ start, end: start + 3 }],
    state: 'done',
    by: 'Rater B',
    at: AT,
  });
}
