import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { expect, test } from './support/browser-test.ts';
import { blocksOnDisk, downloadOf, openForLabeling, press, saved } from './support/labeling.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

const dropFiles = (page: Page, files: Record<string, string>) =>
  page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, Object.entries(files));

test('dropped files are corrected, imported, exported and undone', async ({ page, tempProject }) => {
  const folder = tempProject();
  await openForLabeling(page, folder);
  const dialog = page.getByRole('dialog');
  await dropFiles(page, {
    'simulated-4 notes.csv':
      'What;A;B;Who\ngrooming;0:01;0:02;resident\n<img src=x>;0:10;0:12;resident\nnap;0:59;1:05;resident\n',
    'empty.csv': '',
  });
  await expect(page.getByRole('region', { name: 'empty.csv' })).toContainText('the file is empty');
  await page.getByRole('region', { name: 'simulated-4 notes.csv' }).getByRole('button', { name: 'Columns…' }).click();
  for (const [column, role] of Object.entries({ A: 'Start or time', B: 'End', What: 'Behavior', Who: 'Subject' }))
    await dialog.getByLabel(column, { exact: true }).selectOption({ label: role });
  await expect(dialog.getByLabel('Times are in')).toHaveValue('mm:ss');
  await expect(page.getByRole('region', { name: 'Read as' })).toContainText('grooming 1–2 s');
  await button(page, 'Done').click();

  await expect(dialog.getByRole('alert')).toContainText('No recording is matched');
  await button(page, 'Use simulated-4').click();
  await expect(dialog).toContainText('The labels run on for 1,950 frames, and the recording has 1,800.');
  await page.getByLabel('Offset of').fill('3');
  await page.getByLabel('Animal for resident').selectOption('1');
  await page.getByLabel('Behavior for nap').selectOption('skip');
  await expect(page.getByRole('region', { name: 'To be added' })).toHaveText(
    'Adds 90 labeled frames in 1 recording, 1 new behavior.',
  );
  await button(page, 'Import').click();
  await expect(dialog).toBeHidden();
  await saved(page);
  expect(blocksOnDisk(folder, 'simulated-4', 'Grooming', 1)).toEqual([[33, 62, true]]);

  await dropFiles(page, {
    'simulated-4.csv':
      'subject,behavior,start_frame,end_frame,present\n1,Grooming,40,50,false\n0,Rearing,100,160,true\n',
  });
  await expect(page.getByRole('region', { name: 'Conflicts' })).toContainText('frames 40–49');
  await expect(button(page, 'Import')).toBeDisabled();
  await page.getByLabel('Import as').selectOption('predictions');
  await expect(page.getByRole('region', { name: 'To be added' })).toContainText('1 predicted bout');
  await button(page, 'Import').click();
  await expect(dialog).toBeHidden();

  await button(page, 'Export in another format…').click();
  await page.getByLabel('Bouts from').selectOption('imported');
  await expect(page.getByRole('region', { name: 'First lines' })).toContainText('Rearing');
  await page.getByLabel('Bouts from').selectOption('manual');
  await page.getByRole('radio', { name: 'Bento' }).check();
  await expect(page.getByRole('region', { name: 'Left out' })).toContainText('cannot tell absent from unlabeled');
  const zip = unzipSync(await downloadOf(page, 'Export'));
  expect(new TextDecoder().decode(zip['simulated-4.annot'])).toContain('<img src=x>');

  await press(page, 'Control+z', 'Control+z');
  await expect(page.getByText('Undone: Imported simulated-4 notes.csv')).toBeVisible();
  await expect(button(page, '<img src=x>')).toBeHidden();
  expect(blocksOnDisk(folder, 'simulated-4', 'Grooming', 1)).toEqual([]);
});

test("importing raters' labels starts a team, and they follow a renamed behavior", async ({ page, tempProject }) => {
  await openForLabeling(page, tempProject());
  await dropFiles(page, {
    'simulated-4.csv': 'behavior,start_frame,end_frame,rater\nGrooming,10,40,Rater A\nGrooming,20,90,Rater B\n',
  });
  await expect(page.getByRole('region', { name: 'To be added' })).toContainText('2 annotators');
  await button(page, 'Import').click();
  await button(page, 'Team…').click();
  await expect(page.getByRole('table', { name: 'Progress' })).toContainText(/Rater A.*Rater B/s);
  await press(page, 'Escape');

  await button(page, 'Grooming').hover();
  await button(page, 'Edit Grooming').click();
  await page.getByLabel('Behavior name').fill('Washing');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await button(page, 'Results').click();
  await button(page, 'Agreement').click();
  await expect(page.getByRole('region', { name: 'Each pair of annotators' })).toContainText('Washing');
});
