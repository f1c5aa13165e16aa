import { copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { toTracks } from '../src/core/labels/labels.ts';
import { seededRandom, shuffle } from '../src/core/random.ts';
import { clip, totalFrames } from '../src/core/tracks/interval.ts';
import { boutsOf } from '../src/core/tracks/track.ts';
import { writeLabels } from '../src/project/learning/project.fixtures.ts';
import { needLastMap } from '../src/project/mapping/last-map.ts';
import { runMap } from '../src/project/mapping/run-saved.ts';
import { saveMapPlan } from '../src/project/mapping/saved-plan.ts';
import { similarBouts } from '../src/project/mapping/similar.ts';
import { openProject, type Project } from '../src/project/project.ts';
import { sharedPath } from '../src/shared-data.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { readSet, SETS } from './labeled-sets.ts';
import { heading, report, skipped } from './report.ts';

const SET = 'mouse-posture';
// The precision varies so much from bout to bout that 30 queries can be off by 0.1.
const [QUERIES, RESULTS, SHORTEST_SECONDS] = [300, 20, 0.5];

type Recordings = Awaited<ReturnType<typeof readSet>>;

async function voting(project: Project) {
  await runMap(project, {});
  const { tables } = await needLastMap(project);
  for (const [behavior, , , f1] of tables.find(({ name }) => name === 'class_scores')?.rows ?? []) {
    const baseline = SETS[SET][String(behavior)] as { forest: number } | undefined;
    const detail = `a forest in the manner of JABS: ${baseline?.forest}`;
    if (baseline) report({ name: `Voting, leave one recording out: F1 of ${behavior}`, value: Number(f1), detail });
  }
}

/** A result is right if the behavior is labeled in at least half of its frames. It never overlaps the query. */
async function moreLikeThis(project: Project, recordings: Recordings, behavior: string) {
  const tracks = new Map(
    recordings.map(({ id, tracks: own }) => [id, own.find((one) => one.behavior === behavior)?.track ?? []]),
  );
  const bouts = [...tracks].flatMap(([recording, track]) =>
    boutsOf(track).map((bout) => ({ ...bout, recording, subject: '0' as const })),
  );
  const prevalence = totalFrames(bouts) / totalFrames([...tracks.values()].flat());
  const long = bouts.filter(({ start, end }) => end - start >= SHORTEST_SECONDS * recordings[0].fps);
  const queries = shuffle(long, seededRandom(1)).slice(0, QUERIES);
  let right = 0;
  for (const bout of queries) {
    for (const found of (await similarBouts(project, { bout, limit: RESULTS })).bouts)
      right += +(2 * totalFrames(clip(boutsOf(tracks.get(found.recording) ?? []), found)) >= found.end - found.start);
  }
  report({
    name: `More like this, first ${RESULTS}: precision for ${behavior}`,
    value: right / (RESULTS * queries.length),
    atLeast: Math.min(0.8, Number((3 * prevalence).toFixed(3))),
    detail: `prevalence ${prevalence.toFixed(3)}, ${queries.length} queries`,
  });
}

heading(`Behavior maps of ${SET}, with no settings`);
if (!existsSync(sharedPath('data', 'benchmark', SET))) skipped(SET, 'the data is not here');
else {
  const root = mkdtempSync(path.join(tmpdir(), 'boutline-bench-'));
  try {
    const [recordings, folder] = [await readSet(SET), nodeFolder(root)];
    for (const { id, tracks, pose } of recordings) {
      copyFileSync(sharedPath('data', 'benchmark', SET, `${id}.csv.gz`), path.join(root, `${id}.csv.gz`));
      await writeLabels(folder, id, (await pose()).frames, { tracks: toTracks(tracks) });
    }
    const project = await openProject(folder);
    await saveMapPlan(project, { text: `fps: ${recordings[0].fps}` });
    await voting(project);
    for (const behavior of Object.keys(SETS[SET])) await moreLikeThis(project, recordings, behavior);
  } finally {
    rmSync(root, { recursive: true });
  }
}
