// Is the disk equal to the screen? The command line reads the one, and the page is never reloaded to read the other.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { makeTempProject } from '../../e2e/support/project.ts';
import { runCli } from '../../e2e/support/server.ts';
import type { LabelJson, LabelJsonRecording } from '../../src/formats/boutline/label-json.ts';
import * as screen from './screen.ts';
import type { User } from './user.ts';

/** Counts are drawn a moment after a choice, so a difference must last through this many looks. */
const [LOOKS, LOOK_MS] = [12, 250];

class Difference extends Error {}

async function exported(folder: string): Promise<LabelJson> {
  const out = join(folder, '..', 'export.json');
  const { code, stderr } = await runCli(['labels', 'export', folder, '--out', out]);
  if (code !== 0) throw new Error(`The export failed: ${stderr}`);
  return JSON.parse(readFileSync(out, 'utf8'));
}

type Run = { start: number; end: number; present: boolean };

/** The export keeps a verdict apart from a label that it touches, and the screen shows them as one. */
function runsOf({ bouts }: LabelJsonRecording, behavior: string, animal: number | 'scene'): Run[] {
  const runs: Run[] = [];
  for (const { start, end, present } of bouts.filter((bout) => bout.behavior === behavior && bout.subject === animal)) {
    const last = runs.at(-1);
    if (last?.end === start && last.present === present) last.end = end;
    else runs.push({ start, end, present });
  }
  return runs;
}

const subjectsOf = ({ bouts }: LabelJsonRecording) => [...new Set(bouts.map(({ subject }) => subject))];

function countsOf(runs: Run[], present: boolean): number[] {
  const own = runs.filter((run) => run.present === present);
  return [own.length, own.reduce((sum, { start, end }) => sum + end - start, 0)];
}

async function expectSame(what: string, read: () => Promise<unknown>, onDisk: unknown): Promise<void> {
  for (let look = 1; ; look++) {
    const shown = await read();
    if (isDeepStrictEqual(shown, onDisk)) return;
    if (look === LOOKS)
      throw new Difference(`${what} differ.\nScreen: ${JSON.stringify(shown)}\nDisk:   ${JSON.stringify(onDisk)}`);
    await sleep(LOOK_MS);
  }
}

/** Notes may cover each other, so each must lie under some note on screen, and each on screen must be on disk. */
async function strayNotes({ page }: User, { notes = [] }: LabelJsonRecording): Promise<string[]> {
  const shown = await screen.shownNotes(page);
  const missing = notes.filter(({ start, end }) => !shown[start] || !shown[end - 1]).map(({ tag }) => tag);
  return [...missing, ...new Set(shown.filter((tag) => tag && !notes.some((note) => note.tag === tag)))];
}

async function compareRecording(user: User, disk: LabelJson, recording: LabelJsonRecording): Promise<void> {
  const { page } = user;
  await screen.openRecording(user, recording.name);
  await screen.fitTimeline(user);
  await expectSame(`The notes of ${recording.name}`, () => strayNotes(user, recording), []);
  const animals = await screen.subjectChoice(page).locator('option').count();
  for (const [i, { name }] of disk.behaviors.entries()) {
    await screen.behaviorButtons(page).nth(i).dispatchEvent('click');
    const all = disk.recordings.flatMap((other) => subjectsOf(other).flatMap((animal) => runsOf(other, name, animal)));
    for (let animal = 0; animal < animals; animal++) {
      await screen.subjectChoice(page).selectOption(`${animal}`);
      const runs = runsOf(recording, name, animal);
      const read = async () => ({ counts: await screen.shownCounts(page), runs: await screen.shownRuns(page) });
      await expectSame(`${name} of animal ${animal} in ${recording.name}: the labels`, read, {
        counts: [true, false].flatMap((present) => [...countsOf(runs, present), ...countsOf(all, present)]),
        runs: runs.map(({ start, end }) => ({ start, end })),
      });
    }
  }
}

/** Returns how many labeled ranges agree, or throws a `Difference`. */
export async function compareWithDisk(user: User, folder: string): Promise<number> {
  await user.saved();
  const disk = await exported(folder);
  const names = disk.behaviors.map(({ name }) => name);
  await expectSame('The behaviors', () => screen.shownBehaviors(user.page), names);
  // The one on screen comes first, before leaving it could put anything right.
  const shown = await screen.shownRecording(user.page);
  for (const recording of disk.recordings.toSorted((a, b) => Number(b.name === shown) - Number(a.name === shown)))
    await compareRecording(user, disk, recording);
  return disk.recordings.reduce((sum, { bouts }) => sum + bouts.length, 0);
}

/** The untouched sample must agree with the screen, and a copy in which one label is a frame shorter must not. */
export async function proveComparison(user: User, folder: string): Promise<void> {
  await compareWithDisk(user, folder);
  await screen.openRecording(user, 'simulated-1');
  const copy = makeTempProject(folder);
  const path = join(copy.path, 'jabs', 'annotations', 'simulated-1.json');
  const file = JSON.parse(readFileSync(path, 'utf8'));
  for (const tracks of [file.labels, file.unfragmented_labels]) tracks[0].Grooming[0].end--;
  writeFileSync(path, JSON.stringify(file));
  try {
    await compareWithDisk(user, copy.path);
  } catch (error) {
    if (error instanceof Difference) return;
    throw error;
  } finally {
    copy.remove();
  }
  throw new Error('A label was changed on disk, and the comparison did not notice.');
}
