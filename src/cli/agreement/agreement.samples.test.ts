import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEFAULT_OPTIONS, measureAgreement } from '../../core/agreement/agreement.ts';
import { durationsTable, labelDurations } from '../../core/agreement/durations.ts';
import { studyOfValues } from '../../core/agreement/study.fixtures.ts';
import { poemnetTables } from '../../core/agreement/tables.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { runAgreement } from './agreement.ts';
import { agreementJson } from './describe.ts';
import { readFiles } from './inputs.ts';
import { tableFile } from './outputs.ts';

const path = (name) => sharedPath('methods/agreement', name);
const text = (name) => readFileSync(path(name), 'utf8');
const plain = { ...DEFAULT_OPTIONS, resamples: 0 };
const written = (table, format?) => new TextDecoder().decode(tableFile(table, format).bytes);

function expectScores(json, missing, expected, idOf = (name) => name) {
  expect(json.raters).toEqual(expected.annotators);
  expect(json.idle.framesCompared).toBe(expected.rows);
  expect(json.krippendorffAlpha).toBeCloseTo(expected.alpha, 12);
  expect(json.fleissKappa).toBeCloseTo(expected.fleiss, 12);
  expect(missing.krippendorffAlpha).toBeCloseTo(expected.alpha_with_NA_as_missing, 12);
  expect([json.behaviors.length, json.pairs.length]).toEqual([5, 3]);
  for (const own of [...json.behaviors, json.idle])
    expect(own.fleissKappa).toBeCloseTo(expected.fleiss_per_label[idOf(own.behavior)], 12);
  for (const own of json.pairs) expect(own.cohenKappa).toBeCloseTo(expected.cohen[own.raters.join('|')], 12);
}

describe.skipIf(!hasSharedData)('published values', () => {
  test('textbook cases', () => {
    for (const one of JSON.parse(text('textbook.json'))) {
      const { overall, behaviors, pairs } = measureAgreement(studyOfValues(one.raters), {
        ...plain,
        unlabeled: 'missing',
      });
      expect(overall.alpha.value, one.name).toBeCloseTo(one.alpha_nominal, 10);
      if (one.fleiss === undefined) continue;
      expect(overall.kappa.value, one.name).toBeCloseTo(one.fleiss, 10);
      expect(pairs[0].overall.kappa.value, one.name).toBeCloseTo(one.cohen_first_two, 10);
      for (const { name, kappa } of behaviors) expect(kappa.value).toBeCloseTo(one.fleiss_per_label[name], 10);
    }
  });

  test("three annotators' Anvil files", async () => {
    const run = async (unlabeled) =>
      (await runAgreement([path('annotators/anvil')], { fps: 1, bootstrap: 0, unlabeled })).json;
    const json = await run('idle');
    expectScores(json, await run('missing'), JSON.parse(text('annotators/expected/agreement.json')));
    expect(json.warnings).toEqual([expect.stringMatching(/f612e4e9.*_02\.anvil.*overlap/)]);
  });

  test("the original scripts' per-frame CSV gives their files", async () => {
    const videos = new Map();
    const raters = ['DAH', 'OM', 'tmw'];
    for (const line of text('annotators/original/frame_runs.csv').trim().split(/\r?\n/).slice(1)) {
      const [video, rater, start, frames, label] = line.split(',');
      const rows = videos.get(video) ?? videos.set(video, []).get(video);
      for (let frame = +start; frame < +start + +frames; frame++)
        (rows[frame] ??= [video, frame])[2 + raters.indexOf(rater)] = label;
    }
    const file = join(tempDirectory(), 'frames.csv');
    writeFileSync(file, [['video', 'frame', ...raters], ...[...videos.values()].flat()].join('\n'));
    const { study } = await readFiles([{ path: file }], { labels: path('phase_factors.csv') }, true, {});
    const [idle, missing] = ['idle', 'missing'].map((unlabeled) => measureAgreement(study, { ...plain, unlabeled }));
    const ids = new Map(
      text('phase_factors.csv')
        .split(/\r?\n/)
        .map((line) => line.split(',').reverse()),
    );
    const expected = JSON.parse(text('annotators/original/agreement.json'));
    expectScores(agreementJson(idle), agreementJson(missing), expected, (name) => ids.get(name) ?? name);
    for (const table of poemnetTables(idle)) expect(written(table)).toBe(text(`annotators/original/${table.name}.csv`));
    expect(written(durationsTable('', labelDurations(study, 0, 'frames')), 'tsv')).toBe(
      text('annotators/original/durations_DAH.tsv'),
    );
  });

  test("three raters' frame F1 in the open field", async () => {
    const folder = sharedPath('data/benchmark/oft-raters');
    const set = JSON.parse(readFileSync(join(folder, 'set.json'), 'utf8'));
    const { json } = await runAgreement([join(folder, 'labels.csv')], {
      fps: set.fps,
      endFrame: 'included',
      bootstrap: 0,
    });
    const found = set.behaviors.map((name) => {
      const scores = json.pairs.map((own) => [
        own.raters.join('-'),
        own.behaviors.find(({ behavior }) => behavior === name).frameF1,
      ]);
      const mean = scores.reduce((sum, [, f1]) => sum + f1, 0) / scores.length;
      return [name, Object.fromEntries([...scores, ['mean', mean]].map(([key, f1]) => [key, +f1.toFixed(3)]))];
    });
    expect(Object.fromEntries(found)).toEqual(set.human_frame_f1);
  });
});
