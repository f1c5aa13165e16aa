import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from './support/browser-test.ts';
import { openForLabeling, press } from './support/labeling.ts';

const PAGE = new URL('../docs/keys.md', import.meta.url);

const INTRODUCTION = `# Keys

The keys as they come, for the sample project's behaviors. Press \`H\` in the app to see your own, change them, or switch to the Editor preset. On a Mac, Ctrl is ⌘. Commands without a key are in the palette.
`;

const readHelp = (page) =>
  page.locator('.help-columns section:has(button)').evaluateAll((sections) =>
    sections.map((section) => ({
      title: section.querySelector('h3').textContent,
      rows: [...section.querySelectorAll('.row')].map((row) => ({
        name: row.querySelector('span').textContent,
        keys: [...row.querySelectorAll('kbd')].map((key) => `\`${key.textContent}\``).join(' or '),
      })),
    })),
  );

test("the manual's table of keys is the app's own help", async ({ page, tempProject }) => {
  await openForLabeling(page, tempProject());
  await press(page, 'h');
  await page.getByRole('dialog').waitFor();
  const jabs = await readHelp(page);
  await page.getByRole('combobox', { name: 'Preset' }).selectOption('Editor');
  const editor = await readHelp(page);
  const tables = jabs.map(({ title, rows }, group) => {
    const lines = rows.flatMap(({ name, keys }, i) => {
      const other = editor[group].rows[i].keys;
      return keys || other ? [`| ${name} | ${keys} | ${other === keys ? '' : other} |`] : [];
    });
    return `## ${title}\n\n| Command | Key | In the Editor preset |\n|---|---|---|\n${lines.join('\n')}\n`;
  });
  const text = [INTRODUCTION, ...tables].join('\n');
  if (process.env.BOUTLINE_UPDATE_DOCS) writeFileSync(PAGE, text);
  expect(readFileSync(PAGE, 'utf8')).toBe(text);
});
