import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../scripts/support/paths.mjs';
import { poseStem } from '../src/project/pairing.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { goToFrame, openForLabeling, readJson } from './support/labeling.ts';

test.skip(!hasSharedData, 'needs the shared data');

const samples = () =>
  Object.entries<ReturnType<typeof readJson>>(readJson(sharedPath('data/formats/facts.json')))
    .filter(([, { kind }]) => kind === 'pose')
    .map(([file, fact]) => ({ path: sharedPath('data/formats', file), fact }));

test('inspect agrees with an independent reader on every pose sample', () => {
  for (const { path, fact } of samples()) {
    const { format, frames, animals, keypoints, probe } = fact;
    const args = [join(root, 'dist/node/boutline.js'), 'inspect', path, '--frame', `${probe.frame}`, '--json'];
    const found = JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout);
    expect(found, path).toMatchObject({ format, frames, animals, keypoints });
    const place = [probe.x, probe.y, probe.z].filter((value) => value !== undefined);
    const errors = place.map((value, axis) => Math.abs(found.points[probe.animal][probe.keypoint][axis] - value));
    expect(Math.max(...errors), path).toBeLessThan(6e-4);
  }
});

test('every pose sample opens in the app', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  // Numbered, since several samples would otherwise be versions of one recording.
  const copies = samples().map(({ path, fact }, i) => ({ path, fact, name: `${i} ${basename(path)}` }));
  for (const { path, name } of copies) copyFileSync(path, join(folder, name));
  await openForLabeling(page, folder);
  for (const { name, fact } of copies) {
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(poseStem(name));
    await expect(page.locator('.recording-header')).toContainText(`${fact.frames.toLocaleString('en-US')} frame`);
    await goToFrame(page, fact.probe.frame);
    await expect(page.getByRole('alert'), name).toHaveCount(0);
    await page.keyboard.press('.');
  }
});
