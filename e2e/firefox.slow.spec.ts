// Playwright drives only its own build of Firefox. Puppeteer drives the one that people have, over WebDriver BiDi.
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { seededRandom } from '../src/core/random.ts';
import { clips } from '../src/media/clips.fixtures.ts';
import { test as base, expect } from './support/browser-test.ts';
import { addClips, tryClip } from './support/clips.ts';
import { blocksOnDisk, readJson } from './support/labeling.ts';
import { savedPrediction } from './support/learning.ts';
import { frameShown, goToFrame, readStage, watchStage } from './support/stage.ts';

const executablePath =
  process.env.BOUTLINE_FIREFOX ??
  process.env.PATH.split(delimiter)
    .flatMap((directory) => ['firefox-esr', 'firefox'].map((name) => join(directory, name)))
    .find(existsSync);

const test = base.extend({
  async firefox({ boutlineOpen, viewport }, use, testInfo) {
    const browser = await puppeteer.launch({ browser: 'firefox', executablePath, defaultViewport: viewport });
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    await use(async (folder) => {
      await page.goto((await boutlineOpen(folder)).url);
      return page;
    });
    await page.screenshot({ path: testInfo.outputPath('firefox.png') }).finally(() => browser.close());
    expect(errors, 'uncaught errors in the page').toEqual([]);
  },
});

test.skip(!executablePath, 'No Firefox was found. Install one, or set BOUTLINE_FIREFOX.');

const textOf = (page, selector) => page.evaluate((css) => document.querySelector(css)?.textContent, selector);

async function label(page, first, last) {
  for (const frame of [first, last]) {
    await goToFrame(page, frame);
    await page.keyboard.press('z');
  }
  await expect.poll(() => textOf(page, '[aria-label="Save status"]')).toBe('Saved');
}

test('clips show their own frame number, through its decoders and through ffmpeg', async ({ firefox, tempProject }) => {
  const folder = tempProject(null);
  const chosen = clips.filter(({ name }) => /^(keys|groups|open-groups|turned-90|mpeg4)\.(mp4|avi)$/.test(name));
  const ids = addClips(folder, chosen);
  const page = await firefox(folder);
  const random = seededRandom(3);
  for (const [i, clip] of chosen.entries()) {
    await test.step(clip.name, async () => {
      await frameShown(page, 0, 0, ids[i]);
      await tryClip(page, clip, random);
      await page.keyboard.press('.');
    });
  }
});

test('brightness and contrast change the picture', async ({ firefox, tempProject }) => {
  const folder = tempProject(null);
  const clip = clips.find(({ name }) => name === 'groups.mp4');
  addClips(folder, [clip]);
  const page = await firefox(folder);
  await frameShown(page, 0);
  await watchStage(page, clip);
  const expectLevels = async (black, white) => {
    const { cells } = await readStage(page);
    expect(Math.abs(Math.min(...cells) - black)).toBeLessThan(5);
    expect(Math.abs(Math.max(...cells) - white)).toBeLessThan(5);
  };
  await expectLevels(30, 225);

  await page.click('button[aria-label="Picture and steps"]');
  await page.waitForSelector('input[type=range]');
  const [brightness, contrast] = await page.$$('input[type=range]');
  await contrast.press('Home');
  await expectLevels(127.5 - 0.4 * 97.5, 127.5 + 0.4 * 97.5);
  await brightness.press('End');
  await expectLevels(127.5 - 0.4 * 37.5, 127.5 + 0.4 * 127.5);
});

test('label, undo, merge, train and come back', async ({ firefox, tempProject }) => {
  const folder = tempProject();
  const page = await firefox(folder);
  const grooming = () => blocksOnDisk(folder, 'simulated-1', 'Grooming');
  const before = grooming();
  await frameShown(page, 0, 0, 'simulated-1');

  await test.step('a label reaches the disk, and undo takes it back', async () => {
    await label(page, 1700, 1710);
    expect(grooming()).toEqual([...before, [1700, 1710, true]]);
    await page.keyboard.down('Control');
    await page.keyboard.press('z');
    await page.keyboard.up('Control');
    await expect.poll(grooming).toEqual(before);
    await expect.poll(() => textOf(page, '[aria-label="Save status"]')).toBe('Saved');
  });

  await test.step("another tool's change is merged", async () => {
    const path = join(folder, 'jabs', 'annotations', 'simulated-1.json');
    const file = readJson(path);
    for (const labels of [file.labels, file.unfragmented_labels])
      labels[0].Grooming.push({ start: 1750, end: 1755, present: true });
    writeFileSync(path, JSON.stringify(file));
    await expect.poll(() => textOf(page, 'body')).toContain('were changed elsewhere');
    await label(page, 1720, 1725);
    expect(grooming()).toEqual([...before, [1720, 1725, true], [1750, 1755, true]]);
    await page.keyboard.press('b');
    await frameShown(page, 1750);
  });

  await test.step('training gives predictions', async () => {
    await page.keyboard.press('g');
    await expect.poll(() => textOf(page, '[aria-label=Model]'), { timeout: 300_000 }).toMatch(/F1\s*[01]\.\d\d/);
    await page.waitForSelector('progress', { hidden: true, timeout: 300_000 });
    expect((await savedPrediction(folder, 'simulated-4', 'Grooming')).predictedClass).toContain(1);
    expect(await textOf(page, '[aria-label=Timeline]')).toContain('predicted');
  });

  await test.step('a reload returns to the frame', async () => {
    await page.keyboard.press('.');
    await frameShown(page, 0, 0, 'simulated-2');
    await goToFrame(page, 321);
    await page.reload();
    await frameShown(page, 321, 321, 'simulated-2');
    await expect.poll(() => textOf(page, '[aria-label=Timeline]')).toContain('predicted');
  });
});
