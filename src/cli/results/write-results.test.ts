import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { toTracks } from '../../core/labels/labels.ts';
import { simulatedProject, writeLabels } from '../../project/learning/project.fixtures.ts';
import { updateSettings } from '../../project/project.ts';
import { studyId, writeStudy } from '../../project/results/study.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { writeResults } from './write-results.ts';

const root = mkdtempSync(join(tmpdir(), 'boutline-results-'));
afterAll(() => rmSync(root, { recursive: true }));

function folder(name) {
  mkdirSync(join(root, name));
  return join(root, name);
}

function file(name, text) {
  writeFileSync(join(root, name), text);
  return join(root, name);
}

async function run(path, flags = {}) {
  const outDir = mkdtempSync(join(root, 'out-'));
  const outcome = await writeResults([path], { outDir, formats: ['csv'], ...flags });
  const text = (name) => readFileSync(join(outDir, name), 'utf8');
  const rows = (name) => Papa.parse(text(`${name}.csv`).trim(), { header: true, dynamicTyping: true }).data;
  return { ...outcome, outDir, text, rows };
}

const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

describe('a project with predictions', () => {
  const study = folder('study');
  beforeAll(() => writeStudy(nodeFolder(study), { files: 3, animals: 1 }));

  test('its tables agree with each other, and the manual defines every column', async () => {
    const period = [{ name: 'first hour', start: 0, end: 3600 }];
    const { source, rows, outDir } = await run(study, { groupBy: 'genotype', period });
    expect(source).toBe('reviewed');
    const [whole, bins, bouts] = ['summary_by_recording', 'summary_by_bin', 'bouts'].map(rows);
    expect(whole).toHaveLength(2 * 3 * 3);
    expect([total(whole, 'bouts'), total(bins, 'bouts')]).toEqual([bouts.length, bouts.length]);
    expect(total(bins, 'duration_s')).toBe(total(bouts, 'duration_s'));
    expect(total(rows('time_budget_by_period'), 'duration_s')).toBe(6 * 3600);

    const walking = rows('average_day').filter((row) => row.behavior === 'Locomotion' && row.group === 'wild type');
    expect(total(walking.slice(12), 'mean')).toBeGreaterThan(3 * total(walking.slice(0, 12), 'mean'));

    const manual = readFileSync(new URL('../../../docs/results.md', import.meta.url), 'utf8');
    const columns = readdirSync(outDir).flatMap((name) => Object.keys(rows(name.replace('.csv', ''))[0]));
    expect(columns.filter((column) => !manual.includes(`\`${column}\``))).toEqual([]);
  });

  test('wrong choices are refused with what there is to choose from', async () => {
    await expect(run(study, { groupBy: 'sex' })).rejects.toThrow('Its tags: genotype.');
    await expect(run(study, { source: 'manual' })).rejects.toThrow('the source “manual” is empty');
    await expect(run(study, { behavior: ['Flying'] })).rejects.toThrow('no behavior “Flying”');
  });

  test('a damaged recording fails alone', async () => {
    writeFileSync(join(study, `jabs/predictions/${studyId(1, 0)}.h5`), 'damaged');
    const { problems, rows } = await run(study);
    expect(problems).toEqual([expect.stringContaining(studyId(1, 0))]);
    expect(rows('summary_by_recording')).toHaveLength(5 * 3);
  });
});

test('labels of animals, pairs and the scene are summed, under any name', async () => {
  const path = folder('labeled');
  await simulatedProject(nodeFolder(path), { recordings: 1, frames: 90 });
  const name = '=../<img src=x>';
  const bout = (start, end) => [
    { start, end, present: true },
    { start: end, end: 90, present: false },
  ];
  const tracks = toTracks([
    { behavior: 'Rest', subject: '0', track: bout(0, 60) },
    { behavior: 'Walk', subject: '0', track: bout(30, 90).slice(0, 1) },
    { behavior: name, subject: '1>0', track: bout(0, 45) },
    { behavior: '__proto__', subject: 'scene', track: bout(0, 15) },
  ]);
  await writeLabels(nodeFolder(path), 'cage-0', 90, { tracks });
  const behaviors = ['Rest', 'Walk'].map((one) => ({ ...newBehavior(one, []), group: 'posture' }));
  await updateSettings(nodeFolder(path), (settings) => ({ ...settings, behaviors }));

  const { source, rows, files, outDir, warnings } = await run(path, { formats: ['csv', 'svg'], measures: ['bouts'] });
  expect(source).toBe('manual');
  expect(rows('summary_by_recording').map((row) => [row.subject, row.behavior, row.duration_s])).toEqual([
    ['Animal 0', 'Rest', 1],
    ['Animal 0', 'Walk', 1],
    ['Animal 1', 'Rest', null],
    ['Animal 1', 'Walk', null],
    ['Animal 1 → Animal 0', `'${name}`, 1.5],
    ['Scene', '__proto__', 0.5],
  ]);
  expect(warnings.join()).toContain('exclude each other overlap');
  const figures = files.filter((one) => one.endsWith('.svg'));
  expect(readdirSync(join(outDir, 'figures'))).toHaveLength(figures.length);
  for (const svg of figures.map((one) => readFileSync(one, 'utf8'))) {
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg).not.toMatch(/<img|NaN/);
  }
});

describe('a summary table', () => {
  const lines = [
    'Behavior,Interpolate Size,Stitch Gap,Min Bout Length',
    'Sleep,5,5,5',
    'time,time_no_pred,time_not_behavior,time_behavior,exp_prefix,longterm_idx',
    '2024-03-05 23:00:00,20,60,20,a_,0',
    '2024-03-05 23:00:00,0,25,75.0,a_,1',
    '2024-03-06 00:00:00,100,0,0,a_,0',
    '2024-06-01 23:00:00,0,90,10,b_,0',
  ].join('\n');
  const table = file('summaries.csv', lines);

  test('is grouped by its metadata, with experiments aligned on their first midnight', async () => {
    const metadata = file('mice.csv', '\uFEFFMy mice\r\n\r\nExp Prefix;Sex;Strain\r\na;F;B6\r\nb_;M;BALB\r\n');
    const { rows, text } = await run(table, { metadata, groupBy: 'strain', formats: ['csv', 'svg'] });
    expect(rows('days').map(Object.values)).toEqual([
      ['B6', 'Sleep', 23, 2, 0.5, 0.25],
      ['B6', 'Sleep', 24, 0, null, null],
      ['BALB', 'Sleep', 23, 1, 0.1, null],
    ]);
    expect(text('figures/Sleep_average_day.svg')).toContain('Zeitgeber time (h)');
  });

  test('takes groups animal by animal, and says who has none', async () => {
    const { rows, warnings } = await run(table, {
      metadata: file('own.csv', 'exp_prefix,longterm_idx,dose\na,0,0\na,1,5'),
    });
    expect(rows('days_by_subject').map(({ group }) => group)).toEqual([0, 0, 5, '(none)']);
    expect(warnings).toEqual([expect.stringContaining('no dose for b_')]);
  });

  test.each([
    ['exp_prefix,sex\na,F\na_,M', 'line 3 gives “a_” the sex “M”'],
    ['exp_prefix,sex\nz,F', 'no sex for any exp_prefix'],
    ['mouse,sex\na,F', 'not a metadata table'],
  ])('refuses the metadata %j', async (text, message) => {
    await expect(run(table, { metadata: file('bad.csv', text) })).rejects.toThrow(message);
  });

  test.each([
    ['2024-03-05 23:00:00', '3/5/2024 23:00', 'line 4 has “3/5/2024 23:00” for time'],
    ['60,20', '"6,000",20', 'without a thousands separator'],
    ['time_behavior', 'is_behavior', 'not a summary table'],
  ])('is refused where %s became %s', async (from, to, message) => {
    await expect(run(file('bad.csv', lines.replace(from, to)))).rejects.toThrow(message);
  });
});
