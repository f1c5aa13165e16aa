import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { sampleProject } from '../../../e2e/support/project.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { runAgreement } from './agreement.ts';
import { runDurations } from './durations.ts';
import { runRename } from './rename.ts';

function folderWith(files) {
  const folder = tempDirectory();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const bouts = (...rows) => `behavior,start_s,end_s\n${rows.join('\n')}\n`;

const anvil = (coder, video, ...elements) => `<?xml version="1.0"?>\r
<annotation><head><!-- <info key="coder">kept</info> --><video src="${video}.mp4"/>\r
<info type='String' key='coder'>${coder}</info><info key="note">${coder} café</info></head><body><track name="t" type="primary">
${elements.map(([step, start, end]) => `<el start="${start}" end="${end}"><attribute name="step">${step}</attribute></el>`).join('')}
</track></body></annotation>`;

const [FIRST, SECOND] = [bouts('groom,0,4', 'rear,8,10'), bouts('groom,2,6', 'rear,8,10')];
const quick = { fps: 1, bootstrap: 0 };

test.each([
  [['A.csv', 'B.csv'], 1],
  [['A/x.csv', 'B/x.csv', 'A/y.csv', 'B/y.csv', 'A/z.csv', 'B/z.csv'], 3],
  [['cage_1_A.csv', 'cage_1_B.csv', 'cage_2_A.csv', 'cage_2_B.csv'], 2],
  [['A-x.csv', 'B-x.csv', 'A-y.csv', 'B-y.csv', 'A-z.csv', 'B-z.csv'], 3],
])('files that name no rater go by their paths: %s', async (names, recordings) => {
  const folder = folderWith(Object.fromEntries(names.map((name, i) => [name, i % 2 ? SECOND : FIRST])));
  const { json } = await runAgreement([folder], quick);
  expect(json).toMatchObject({ raters: ['A', 'B'], recordings });
  expect(json.pairs[0].behaviors).toMatchObject([{ frameF1: 0.5, boutF1: 1, edgeF1: 0 }, { frameF1: 1 }]);
});

test('animals are matched by name', async () => {
  const table = (...rows) => `subject,behavior,start_s,end_s\n${rows.join('\n')}\n`;
  const folder = folderWith({ 'A.csv': table('blue,rear,0,2', 'red,groom,3,6'), 'B.csv': table('red,groom,3,6') });
  const { json } = await runAgreement([folder], quick);
  expect(json.behaviors.find(({ behavior }) => behavior === 'groom').framesDisputed).toBe(0);
});

test('the files are written, a bad file fails alone, and the per-frame CSV gives the same again', async () => {
  const folder = folderWith({
    '1.anvil': anvil('A', 'v', ['g', 0, 4], ['=r', 8, 10]),
    '2.anvil': anvil('B', 'v', ['g', 2, 6], ['=r', 8, 10]),
    '3.anvil': anvil('', 'v', ['g', 2, 6]),
    'list.csv': 'name,full_name\n=r,=Rear/up\ng,Grooming\n',
  });
  const outDir = join(folder, 'out');
  const { json } = await runAgreement([folder], { ...quick, outDir, perFrame: true });
  expect(json.problems).toEqual([expect.stringMatching(/3\.anvil: it names no coder/)]);
  expect(readFileSync(join(outDir, 'fleiss.csv'), 'utf8')).toBe(
    "phase,kappa\n'=Rear/up,1\nGrooming,0.167\nIdle,0.167\nOverall,0.375\n",
  );
  expect(json.files).toContain(join(outDir, 'totals_=Rear_up.png'));
  const again = await runAgreement([join(outDir, 'frames.csv')], quick);
  expect(again.json.krippendorffAlpha).toBeCloseTo(json.krippendorffAlpha, 12);
  writeFileSync(join(folder, 'list.csv'), 'name,full_name\ng,Grooming\n');
  await expect(runAgreement([folder], { ...quick, outDir })).rejects.toThrow('“=r” is not in the label list');
  await expect(runAgreement([join(folder, '1.anvil')], quick)).rejects.toThrow('only “A”');
});

test('durations of videos, and of labels in recordings that have them', async () => {
  const folder = folderWith({
    'x.csv': bouts('groom,0,4', 'groom,6,8'),
    'y.csv': bouts('groom,0,2', 'rear,3,4'),
    'v.mp4': readFileSync(join(sampleProject, 'simulated-1.mp4')),
  });
  const { json } = await runDurations([folder], {});
  expect(json.videos).toMatchObject({ videos: 1, mean: 60, sd: 0 });
  expect(json.annotators[0].labels).toMatchObject([
    { annotation: 'groom', mean: 4, sd: 2.83, Q1: 3, max: 6 },
    { annotation: 'rear', mean: 1, sd: NaN },
  ]);
});

test.each(['utf8', 'latin1', 'utf16le'] as const)('renaming a coder changes no other byte of %s', async (encoding) => {
  const text = (encoding === 'latin1' ? '' : '\ufeff') + anvil('A', 'v', ['g', 0, 4]);
  const folder = folderWith({ '1.anvil': Buffer.from(text, encoding) });
  await runRename([folder], { to: '<É $&' });
  expect(readFileSync(join(folder, '1.anvil'))).toEqual(
    Buffer.from(
      text.replace("'>A<", () => "'>&#60;&#201; $&#38;<"),
      encoding,
    ),
  );
});

test('coders of one video are not merged in place unasked', async () => {
  const files = { '1.anvil': anvil('A', 'v'), '2.anvil': anvil('B', 'v') };
  const folder = folderWith(files);
  await expect(runRename([folder], {})).rejects.toThrow('no longer be told apart');
  await expect(runRename([folder], { from: 'A', to: 'B' })).rejects.toThrow('no longer be told apart');
  const { json } = await runRename([folder], { outDir: join(folder, 'copies') });
  expect(json.files.map((path) => readFileSync(path, 'utf8').includes("'>annotator<"))).toEqual([true, true]);
  expect(readFileSync(join(folder, '1.anvil'), 'utf8')).toBe(files['1.anvil']);
});
