import { expect, test } from './support/browser-test.ts';
import { blocksOnDisk, labelFrames, openForLabeling, picture, press, saved } from './support/labeling.ts';
import { button } from './support/learning.ts';
import { addWavePredictions } from './support/review.ts';

test('a first visit: take the tour, choose the appearance, and see only labeling', async ({ page, tempProject }) => {
  const folder = tempProject();
  await addWavePredictions(folder, 'Grooming');
  const tour = page.getByRole('region', { name: 'Tour' });
  const screens = page.getByRole('navigation', { name: 'Screens' });
  const predicted = page.locator('.lane-names .prediction');
  const run = async (words) => {
    await press(page, 'Control+k');
    await page.getByRole('textbox', { name: 'Find a command' }).fill(words);
    await page.getByRole('menuitem', { name: words }).click();
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  const reload = async () => {
    await page.reload();
    await expect(picture(page)).toHaveAttribute('data-frame', /\d/);
  };
  /** The page's background, and each timeline canvas's top right pixel, as light or dark. */
  const shades = () =>
    page.locator('.timeline canvas').evaluateAll((canvases: HTMLCanvasElement[]) => {
      const ground = Number(/\d+/.exec(getComputedStyle(document.documentElement).backgroundColor));
      const corners = canvases.map((one) => one.getContext('2d').getImageData(one.width - 2, 0, 1, 1).data[0]);
      return [...new Set([ground, ...corners].map((red) => (red > 128 ? 'light' : 'dark')))];
    });
  await openForLabeling(page, folder);

  await test.step('the tour takes neither focus nor keys, and each step rings a control', async () => {
    await expect(tour).toContainText('1 of 6');
    await expect(page.locator('body')).toBeFocused();
    await labelFrames(page, 3, 9);
    await saved(page);
    expect(blocksOnDisk(folder, 'simulated-1', 'Grooming')).toContainEqual([3, 9, true]);
    for (let step = 1; step <= 6; step++) {
      await expect(tour).toContainText(`${step} of 6`);
      await expect(page.locator('[data-toured]').first()).toBeInViewport();
      await press(page, 'Alt+t');
    }
    await expect(tour).toBeHidden();
    await expect(page.locator('[data-toured]')).toHaveCount(0);
  });

  await test.step('it starts again on request, with the keys as they are now', async () => {
    await press(page, 'h');
    await page.getByRole('button', { name: /^Key for Play or pause:/ }).click();
    await press(page, 'q');
    await button(page, 'Take the tour').click();
    await expect(tour).toContainText('Q plays and pauses');
    await press(page, 'Alt+x');
    await expect(tour).toBeHidden();
    await run('Take the tour');
    await expect(tour).toContainText('1 of 6');
  });

  await test.step('the page and its canvases follow the system, unless told otherwise', async () => {
    expect(await shades()).toEqual(['light']);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect.poll(shades).toEqual(['dark']);
    await run('Appearance: light');
    await expect.poll(shades).toEqual(['light']);
  });

  await test.step('"Labeling only" hides the rest, keys included', async () => {
    await expect(predicted).toHaveCount(1);
    await run('Labeling only');
    await press(page, 'Alt+2', 'g', 'Control+k');
    await expect(page.getByRole('menuitem', { name: 'Split this bout' })).toBeAttached();
    await expect(page.getByRole('menuitem', { name: /train|model|predict|rule| screen/i })).toHaveCount(0);
    await press(page, 'Escape');
    for (const part of [screens, predicted, button(page, 'Train')]) await expect(part).toHaveCount(0);
  });

  await test.step('all three are remembered, and the appearance holds before the app has loaded', async () => {
    await reload();
    await expect(button(page, 'Show everything')).toBeVisible();
    await expect(tour).toBeHidden();
    const bare = await page.context().newPage();
    await bare.emulateMedia({ colorScheme: 'dark' });
    await bare.addInitScript(() =>
      document.addEventListener('readystatechange', () => (self.name ||= document.documentElement.dataset.theme)),
    );
    await bare.goto('/');
    expect(await bare.evaluate(() => self.name)).toBe('light');
    await bare.close();
  });

  await test.step('everything comes back, and the top bar fits a narrow window', async () => {
    await button(page, 'Show everything').click();
    await expect(predicted).toHaveCount(1);
    await page.setViewportSize({ width: 1100, height: 700 });
    await expect(screens.getByRole('button')).toHaveCount(6);
    for (const control of await page.locator('.top-bar button').all())
      await expect(control).toBeInViewport({ ratio: 1 });
  });
});
