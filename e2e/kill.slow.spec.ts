import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../src/core/random.ts';
import { expect, test } from './support/browser-test.ts';
import { launchBrowser, makeProfile } from './support/browser.ts';
import { saved } from './support/labeling.ts';
import { openInApp } from './support/learning.ts';
import { frameShown, goToFrame } from './support/stage.ts';

const [kills, mostEdits, recording] = [20, 16, 'simulated-4'];

/** Frames for the nth edit. Frame 0 stays free, so that "next bout" from there finds the first. */
const boutOf = (n) => ({ start: 1 + 5 * n, end: 1 + 5 * n + (n % 3), present: true });

function boutsOnDisk(folder) {
  const path = join(folder, 'jabs', 'annotations', `${recording}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).unfragmented_labels['0'].Grooming : [];
}

/** Runs in the page. Whenever the status reads "Saved", it tells how many edits have been made; each is two Zs. */
function tellWhenSaved() {
  const status = document.querySelector('[aria-label="Save status"]');
  let presses = 0;
  const tell = () => status.textContent === 'Saved' && void savedShown(Math.floor(presses / 2));
  addEventListener('keydown', ({ key }) => key === 'z' && ++presses && tell(), { capture: true });
  new MutationObserver(tell).observe(status, { subtree: true, childList: true, characterData: true });
}

async function boutsOnScreen(page) {
  const count = Number(
    await page.getByRole('button', { name: 'Grooming', exact: true }).locator('.digits').innerText(),
  );
  const bouts = [];
  await page.keyboard.press('Escape');
  await goToFrame(page, 0);
  while (bouts.length < count) {
    for (const key of ['b', 'Control+Shift+a']) await page.keyboard.press(key);
    await page.locator('.hint-lead', { hasText: /\d/ }).waitFor();
    const [start, length] = await page.evaluate(() => [
      document.querySelector('input[aria-label="Frame"]').valueAsNumber,
      parseInt(document.querySelector('.hint-lead')?.textContent),
    ]);
    bouts.push({ start, end: start + length - 1, present: true });
    await page.keyboard.press('Escape');
    await page.locator('.hint-lead').waitFor({ state: 'detached' });
  }
  return bouts;
}

/** Edits that the crash left in the browser are taken up shortly after opening, so the two may need a moment. */
async function expectScreenToEqualFile(page, folder) {
  await frameShown(page, 0, 1800, recording);
  await expect(async () => {
    await saved(page);
    expect(await boutsOnScreen(page)).toEqual(boutsOnDisk(folder));
  }).toPass({ timeout: 120_000 });
  await expect(page.getByRole('alert')).toHaveCount(0);
}

/** Labels as fast as keys can be sent. Every other kill comes the instant "Saved" shows, the rest in mid-save. */
async function labelUntilKilled({ page, context }, firstEdit, random, atSaved) {
  const session = await context.browser().newBrowserCDPSession();
  const { id } = (await session.send('SystemInfo.getProcessInfo')).processInfo.find(({ type }) => type === 'browser');
  const closed = new Promise((resolve) => context.once('close', resolve));
  const fatalEdit = 1 + Math.floor(random() * (mostEdits - 4));
  const delay = 150 * random() ** 2;
  const pauses = Array.from({ length: mostEdits }, () => (random() < 0.3 ? 400 * random() : 0));
  const round = { tried: 0, saved: 0, killed: false };
  const kill = () => {
    if (!round.killed) process.kill(process.platform === 'win32' ? id : -id, 'SIGKILL');
    round.killed = true;
  };
  await page.exposeFunction('savedShown', (edits) => {
    round.saved = edits;
    if (atSaved && edits >= fatalEdit) kill();
  });
  await goToFrame(page, boutOf(firstEdit).start);
  await page.evaluate(tellWhenSaved);
  try {
    while (round.tried < mostEdits && !round.killed) {
      const { start, end } = boutOf(firstEdit + round.tried++);
      const steps = (count) => Array(count).fill('ArrowRight');
      for (const key of ['z', ...steps(end - start), 'z']) await page.keyboard.press(key);
      if (!atSaved && round.tried === fatalEdit) setTimeout(kill, delay);
      await sleep(pauses[round.tried - 1]);
      for (const key of steps(start + 5 - end)) await page.keyboard.press(key);
    }
  } catch (error) {
    if (!round.killed) throw error;
  }
  await closed;
  return round;
}

test('a browser that is killed during labeling loses no edit that it called saved', async ({ tempProject, appUrl }) => {
  const folder = tempProject();
  for (const name of readdirSync(folder)) if (/^simulated-[123]/.test(name)) rmSync(join(folder, name));
  rmSync(join(folder, 'jabs', 'annotations'), { recursive: true });
  const profile = makeProfile();
  const random = seededRandom(1);
  const tried = [];
  let promised = [];
  let [toldSaved, cutShort] = [0, 0];
  const expectFileToKeepPromises = () => {
    expect(boutsOnDisk(folder), 'every saved edit').toEqual(expect.arrayContaining(promised));
    expect(tried, 'nothing but edits').toEqual(expect.arrayContaining(boutsOnDisk(folder)));
  };

  try {
    for (let kill = 0; kill <= kills; kill++) {
      const browser = await launchBrowser({ profile, baseURL: appUrl });
      try {
        await openInApp(browser.page, folder);
        await expectScreenToEqualFile(browser.page, folder);
        expectFileToKeepPromises();
        expect(browser.errors).toEqual([]);
        if (kill === kills) break;

        promised = boutsOnDisk(folder);
        const round = await labelUntilKilled(browser, tried.length, random, kill % 2 === 1);
        const made = Array.from({ length: round.tried }, (_, i) => boutOf(tried.length + i));
        tried.push(...made);
        promised.push(...made.slice(0, round.saved));
        toldSaved += round.saved;
        cutShort += Number(round.saved < round.tried);
        expectFileToKeepPromises();
      } finally {
        await browser.close();
      }
    }
  } finally {
    profile.remove();
  }
  console.log(`${tried.length} edits begun, ${toldSaved} shown as saved, ${boutsOnDisk(folder).length} in the file.`);
  expect(toldSaved).toBeGreaterThan(kills);
  expect(cutShort, 'kills with an edit under way').toBeGreaterThan(kills / 4);
});
