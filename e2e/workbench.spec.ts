import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RECORDINGS } from '../src/demo/sample.ts';
import { simulate } from '../src/demo/simulate.ts';
import { writeDeepLabCutCsv } from '../src/formats/deeplabcut/csv-writer.ts';
import { expect, test } from './support/browser-test.ts';
import * as user from './support/labeling.ts';
import { button } from './support/learning.ts';

const RECORDING = 'simulated-4';

async function openUnlabeled(page, tempProject) {
  const folder = tempProject();
  await user.openForLabeling(page, folder);
  await user.showRecording(page, RECORDING);
  const blocks = async (behavior = 'Grooming', animal = 0) => {
    await user.saved(page);
    return user.blocksOnDisk(folder, RECORDING, behavior, animal);
  };
  return { folder, blocks };
}

const shownFrame = async (page) => Number(await user.picture(page).getAttribute('data-frame'));

const exportedBouts = async (page) =>
  JSON.parse(String(await user.downloadOf(page, 'Export labels'))).recordings.find(({ name }) => name === RECORDING);

test('the timeline selects, moves edges, trims, splits, fills and zooms about the pointer', async ({
  page,
  tempProject,
}) => {
  const { blocks } = await openUnlabeled(page, tempProject);
  const lanes = await page.getByRole('img', { name: 'Labels and predictions' }).boundingBox();
  const name = await button(page, 'Grooming of Animal 0').boundingBox();
  const y = name.y + name.height / 2;
  // The timeline starts with 20 seconds in view.
  const xOf = (frame) => lanes.x + (frame / 600) * lanes.width;
  const drag = async (from, to) => {
    await page.mouse.move(xOf(from), y);
    await page.mouse.down();
    await page.mouse.move(xOf(to), y, { steps: 4 });
  };

  await drag(100.5, 199.5);
  await page.mouse.up();
  await user.press(page, 'z');
  expect(await blocks()).toEqual([[100, 199, true]]);
  await drag(200, 260);
  await user.showsFrame(page, 259);
  await page.mouse.up();
  expect(await blocks()).toEqual([[100, 259, true]]);

  await user.goToFrame(page, 110);
  await user.press(page, '[');
  await user.goToFrame(page, 150);
  await user.press(page, 's');
  expect(await blocks()).toEqual([
    [110, 149, true],
    [150, 150, false],
    [151, 259, true],
  ]);
  await user.press(page, 'Shift+B');
  await user.showsFrame(page, 110);
  await user.press(page, 'b');
  await user.showsFrame(page, 151);

  await drag(50.5, 299.5);
  await page.mouse.up();
  await user.press(page, 'Shift+C');
  expect(await blocks()).toEqual([
    [50, 109, false],
    [110, 149, true],
    [150, 150, false],
    [151, 259, true],
    [260, 299, false],
  ]);

  // An edit draws only what it touches. That must leave the same picture as drawing everything again.
  await user.labelFrames(page, 120, 130, 'c');
  await user.labelFrames(page, 140, 170, 'x');
  const pictures = () => page.locator('.timeline canvas').evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
  const patched = await pictures();
  await user.press(page, 'Shift+ArrowUp');
  expect(await pictures()).not.toEqual(patched);
  await user.press(page, 'Shift+ArrowDown');
  await expect.poll(pictures).toEqual(patched);

  await page.mouse.move(xOf(400.5), y);
  await page.mouse.wheel(0, -500);
  await page.mouse.click(xOf(400.5), y);
  await user.showsFrame(page, 400);
  await page.mouse.click(xOf(500), y);
  await expect.poll(() => shownFrame(page)).toBeGreaterThan(400);
  expect(await shownFrame(page)).toBeLessThan(440);

  await button(page, 'Lanes of Animal 1').click();
  await expect(button(page, 'Grooming of Animal 1')).toBeVisible();
  await button(page, 'Add a lane').click();
  await page.getByRole('menuitem', { name: 'Speed lane' }).click();
  await expect(page.getByRole('list', { name: 'Lanes' })).toContainText('Speed, cm/s');
});

test('a lane that is scrolled into view is drawn', async ({ page, tempProject }) => {
  await user.openForLabeling(page, tempProject());
  const lanes = page.getByRole('img', { name: 'Labels and predictions' });
  const lastLaneHasBouts = () =>
    lanes.evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, canvas.height - 10, canvas.width, 1);
      return data.some((red, i) => i % 4 === 0 && red > data[i + 2] + 100);
    });
  await expect.poll(lastLaneHasBouts).toBe(true);
  await page.getByRole('separator', { name: 'Height of the timeline' }).hover();
  await page.mouse.down();
  await page.mouse.move(600, 760, { steps: 3 });
  await page.mouse.up();
  await expect.poll(lastLaneHasBouts).toBe(false);
  await lanes.evaluate((canvas) => canvas.parentElement.scrollTo(0, canvas.height));
  await expect.poll(lastLaneHasBouts).toBe(true);
});

test('behavior keys, groups, point events, pairs, the scene and notes', async ({ page, tempProject }) => {
  const { blocks, folder } = await openUnlabeled(page, tempProject);
  await user.press(page, '2', 'ArrowUp');
  await expect(user.saveStatus(page)).toHaveText('Bout open');
  await user.press(page, '2');
  expect(await blocks('Rearing')).toEqual([[0, 10, true]]);
  // Undo takes back a bout's start before anything else, and its key ends it whichever animal is chosen.
  await user.press(
    page,
    'ArrowUp',
    '2',
    'ArrowUp',
    'Control+z',
    '2',
    'ArrowUp',
    'Shift+ArrowUp',
    '2',
    'Shift+ArrowDown',
  );
  expect(await blocks('Rearing')).toEqual([
    [0, 10, true],
    [30, 40, true],
  ]);

  await user.goToFrame(page, 100);
  await page.keyboard.down('1');
  await user.press(page, 'Space');
  await expect.poll(() => shownFrame(page)).toBeGreaterThan(120);
  await user.press(page, 'Space');
  const released = await shownFrame(page);
  await page.keyboard.up('1');
  expect(await blocks()).toEqual([[100, released, true]]);

  await user.addBehavior(page, 'Walk', { 'Exclusive group': 'gait' });
  await user.addBehavior(page, 'Rest', { 'Exclusive group': 'gait' });
  await user.goToFrame(page, 500);
  await user.press(page, '4', 'ArrowUp', '5', 'ArrowUp', '5');
  expect([await blocks('Walk'), await blocks('Rest')]).toEqual([[[500, 509, true]], [[510, 520, true]]]);
  await user.labelFrames(page, 505, 509);
  expect(await blocks('Walk')).toEqual([
    [500, 504, true],
    [505, 509, false],
  ]);

  await user.addBehavior(page, '=Jump <b>', { Kind: 'point' });
  await user.addBehavior(page, 'Chase', { Of: 'pair' });
  await user.addBehavior(page, 'Light', { Of: 'scene' });
  await user.goToFrame(page, 700);
  await user.press(page, '6', 'ArrowRight', '6', 'Shift+ArrowUp', '7', '8', 'ArrowUp', '7', '8', 'z', 'ArrowUp', 'm');
  await page.getByRole('combobox', { name: 'Tag' }).fill('check me');
  await user.press(page, 'Enter');
  await user.saved(page);
  expect(user.readJson(folder, 'jabs', 'annotations', `${RECORDING}.json`).annotations).toMatchObject([
    { start: 711, end: 721, tag: 'check-me', identity: 1 },
  ]);
  await page.reload();
  await user.showsFrame(page, 721);
  expect((await exportedBouts(page)).bouts.filter(({ start }) => start >= 700)).toMatchObject([
    { behavior: '=Jump <b>', subject: 0, start: 700, end: 701 },
    { behavior: '=Jump <b>', subject: 0, start: 701, end: 702 },
    { behavior: 'Chase', subject: 1, target: 0, start: 701, end: 712 },
    { behavior: 'Light', subject: 'scene', start: 701, end: 712 },
  ]);
});

test('undo goes back to its own recording, and covers renaming and archiving', async ({ page, tempProject }) => {
  const { blocks, folder } = await openUnlabeled(page, tempProject);
  const others = user.blocksOnDisk(folder, 'simulated-1', 'Grooming');
  await user.labelFrames(page, 10, 20);
  await user.showRecording(page, 'simulated-1');
  await user.press(page, 'Control+z', 'Control+z', 'Control+z');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(RECORDING);
  await user.showsFrame(page, 20);
  await expect.poll(blocks).toEqual([]);
  expect(user.blocksOnDisk(folder, 'simulated-1', 'Grooming')).toEqual(others);

  await button(page, 'Edit Grooming').click();
  await page.getByRole('textbox', { name: 'Behavior name' }).fill('Washing');
  await button(page, 'Color 5').click();
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(user.blocksOnDisk(folder, 'simulated-1', 'Washing')).toEqual(others);
  await expect(button(page, 'Grooming')).toBeHidden();

  await button(page, 'Edit Washing').click();
  await button(page, 'Archive').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(button(page, 'Washing')).toBeHidden();
  expect(user.blocksOnDisk(folder, 'simulated-1', 'Washing')).toEqual([]);
  await button(page, 'Archived behaviors').click();
  await button(page, 'Restore Washing').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(user.blocksOnDisk(folder, 'simulated-1', 'Washing')).toEqual(others);

  await user.press(page, 'Control+z', 'Control+z', 'Control+z');
  await expect(page.getByText('Undone: Renamed Grooming to Washing')).toBeVisible();
  await expect(button(page, 'Washing')).toBeHidden();
  expect(user.blocksOnDisk(folder, 'simulated-1', 'Grooming')).toEqual(others);
});

test('an identity swap is stored beside the pose file, and reaches the export', async ({ page, tempProject }) => {
  const { blocks, folder } = await openUnlabeled(page, tempProject);
  const pose = readFileSync(join(folder, `${RECORDING}_pose_est_v5.h5`));
  await user.goToFrame(page, 300);
  await user.press(page, 'y');
  await button(page, 'Swap').click();
  await user.labelFrames(page, 290, 309);
  expect([await blocks('Grooming', 0), await blocks('Grooming', 1)]).toEqual([[[290, 299, true]], [[300, 309, true]]]);
  await page.reload();
  await user.expectCounts(page, [1, 20, 0, 0]);
  expect((await exportedBouts(page)).bouts).toMatchObject([{ subject: 0, start: 290, end: 310 }]);
  expect(readFileSync(join(folder, `${RECORDING}_pose_est_v5.h5`)).equals(pose)).toBe(true);
});

test('the palette, remapped keys and the Editor preset', async ({ page, tempProject }) => {
  const { blocks } = await openUnlabeled(page, tempProject);
  await user.press(page, 'Control+k');
  await page.getByRole('textbox', { name: 'Find a command' }).pressSequentially('last frame');
  await expect(page.getByRole('menuitem')).toHaveCount(1);
  await expect(page.getByRole('menuitem')).toHaveAttribute('data-focused', 'true');
  await user.press(page, 'Enter');
  await user.showsFrame(page, 1799);

  await user.press(page, 'h');
  await page.getByRole('combobox', { name: 'Preset' }).selectOption('Editor');
  await page.getByRole('button', { name: /^Key for First frame/ }).click();
  await user.press(page, 'q');
  await expect(page.getByRole('button', { name: 'Key for First frame: Q' })).toBeVisible();
  await user.press(page, 'Escape', 'q');
  await user.showsFrame(page, 0);

  await page.keyboard.down('k');
  await user.press(page, 'l', 'l', 'l', 'j');
  await page.keyboard.up('k');
  await user.press(page, 'i', 'ArrowUp', 'o', 'ArrowUp', 'z');
  expect(await blocks()).toEqual([[2, 12, true]]);
  await user.press(page, 'l', 'l', 'l');
  await expect(page.getByRole('combobox', { name: 'Speed' })).toHaveValue('4');
  await user.press(page, 'k', 'Control+f');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('ed-2');
  await expect(page.getByRole('navigation', { name: 'Recordings' }).getByRole('listitem')).toHaveText([/simulated-2/]);
  await user.press(page, 'Enter');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('simulated-2');
});

test('a pose file of another length and scale is reported with both figures, and can be aligned', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject();
  const { pose } = simulate({ ...SAMPLE_RECORDINGS[0], frames: 1700 });
  for (const animal of pose.animals) animal.coordinates = animal.coordinates.map((value) => 2 * value);
  rmSync(join(folder, 'simulated-1_pose_est_v5.h5'));
  writeFileSync(join(folder, 'simulated-1.csv'), writeDeepLabCutCsv({ ...pose, landmarks: [] }));
  await user.openForLabeling(page, folder);
  await expect(page.getByRole('alert')).toContainText(/1,800 frames.*1,700.*640 × 640 pixels, and the poses reach/);
  await button(page, 'Align…').click();
  await button(page, 'Same last frame').click();
  for (const axis of ['x', 'y']) await page.getByRole('spinbutton', { name: `Scale ${axis}` }).fill('0.5');
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByText('1,700 frames · 30 fps · 640 × 640 · video offset 100')).toBeVisible();
  await expect(page.getByRole('alert')).toContainText(
    'The labels were made on 1,800 frames, and this recording has 1,700.',
  );
  await button(page, 'Shift labels…').click();
  await button(page, 'Same last frame').click();
  await button(page, 'Shift').click();
  await expect(page.getByRole('alert')).toBeHidden();
  expect(user.readJson(folder, 'boutline', 'settings.json').recordings).toMatchObject([
    { id: 'simulated-1', offset: 100, scale: [0.5, 0.5] },
  ]);
  await expect.poll(() => user.blocksOnDisk(folder, 'simulated-1', 'Grooming')[0]).toEqual([0, 50, true]);
});

test('labels at 10 Hz are previewed, imported, and undone in one step', async ({ page, tempProject }) => {
  const { blocks } = await openUnlabeled(page, tempProject);
  await button(page, 'sample').click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('menuitem', { name: 'Import labels…' }).click(),
  ]);
  await chooser.setFiles({
    name: `${RECORDING}.csv`,
    mimeType: 'text/csv',
    buffer: Buffer.from('time,Digging\n1.0,0\n1.1,1\n1.2,1\n'),
  });
  await expect(page.getByRole('region', { name: 'To be added' })).toContainText('9 labeled frames');
  await button(page, 'Import').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await blocks('Digging')).toEqual([
    [30, 32, false],
    [33, 38, true],
  ]);
  await user.press(page, 'Control+z');
  await expect(button(page, 'Digging')).toBeHidden();
  expect(await blocks('Digging')).toEqual([]);
});
