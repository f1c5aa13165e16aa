import { readFileSync, writeFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { describe, expect, it, vi } from 'vitest';
import { distanceToOutline, ellipseOutline, fitEllipse, insideOutline } from '../../core/arena/geometry.ts';
import type { Vertex } from '../../core/arena/series.ts';
import { summarize } from '../../core/arena/summarize.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { countTracks } from '../../core/tracks/track.ts';
import { parsePlan } from '../../formats/plan/read.ts';
import { planJsonSchema } from '../../formats/plan/schema.ts';
import { planYaml } from '../../formats/plan/write.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { openProject } from '../project.ts';
import { describeRecording, readSource } from '../sources/sources.ts';
import { fieldCsv, fieldFiles } from './field.fixtures.ts';
import { planFigures } from './figures.ts';
import { planTags } from './from-text.ts';
import { previewPlan } from './preview.ts';
import { reportHtml } from './report.ts';
import type { PlanResult } from './result.ts';
import { runPlan } from './run.ts';
import { savePlan } from './stored.ts';
import { Trial } from './trial.ts';

async function projectOf(files: Iterable<readonly [string, string]>) {
  const folder = memoryFolder(crypto.randomUUID());
  for (const [path, text] of files) await folder.write(path, new TextEncoder().encode(text));
  return openProject(folder);
}

const field = await projectOf(fieldFiles(6));

async function run(yaml: string, project = field) {
  const file = parsePlan(`fps: 30\n${yaml}`, 'plan.yaml');
  return runPlan(project, file).catch((error: unknown) => {
    throw file.locate(error);
  });
}

const valuesOf = ({ summaries }: PlanResult, name: string) =>
  summaries.find((own) => own.name === name)!.values.map(({ value }) => value);
const sum = (values: number[]) => values.reduce((a, b) => a + b);

describe('a plan', () => {
  it('runs on defaults, and again as it was written out', async () => {
    const result = await run('');
    expect(result.groups.map(({ label }) => label)).toEqual(['All']);
    const again = await runPlan(field, parsePlan(planYaml(result.plan), 'again.yaml'));
    expect(valuesOf(result, 'time_in_center')[0]).toBeGreaterThan(valuesOf(result, 'time_in_center')[1]);
    expect(again.summaries).toEqual(result.summaries);
  });

  it('measures a known path that starts at a later frame, in bins that add up', async () => {
    const project = await projectOf([['a.csv', fieldCsv({ first: 1000, jitter: 0, radius: 100 })]]);
    const result = await run(
      `preprocess: {rescale: {from: tl, to: tr, meters: 0.5}}
unit: cm
points: [{name: mid, midpoint: [bcl, bcr], weights: [3, 1]}]
summaries:
  - {name: all, measure: total_distance}
  - {name: binned, measure: total_distance, bins: 4}
  - {name: zones, measure: time_in_state, of: zone, bin_seconds: 5}
  - {name: off, measure: max, of: 'distance_between(mid, bodycentre) * (2 - 1)'}`,
      project,
    );
    expect(valuesOf(result, 'all')[0]).toBeCloseTo(299 * 20 * Math.sin(1 / 80), 3);
    expect(sum(valuesOf(result, 'binned'))).toBeCloseTo(valuesOf(result, 'all')[0], 9);
    expect(valuesOf(result, 'zones')).toEqual([5, 5, 0, 0, 0, 0, 0, 0]);
    expect(valuesOf(result, 'off')[0]).toBeCloseTo(0.5, 3);
    expect(result.animals[0]).toMatchObject({ start: 1000, end: 1300 });
  });

  it('keeps logic three-valued', async () => {
    const fast = 'speed(nose) > 0';
    const features = [`${fast} & 1 > 2`, `${fast} or 2 > 1`, `~(${fast})`, 'zone == center | zone != center'];
    const { series } = await previewPlan(field, { plan: { features }, recording: 'tracking/OFT_1', animal: 0 });
    expect(features.map((text) => series.find(({ name }) => name === text)!.values[0])).toEqual([0, 1, -1, 1]);
  });

  it('finds exploration only near an object and facing it', async () => {
    const project = await projectOf([['a.csv', fieldCsv({ jitter: 0, radius: 100 })]]);
    const time = async (center: string, angle: number) => {
      const yaml = `boundaries: [{name: cup, ellipse: {center: ${center}, axes: [10, 10]}}]
presets: [{kind: object exploration, objects: cup, distance: 20, angle: ${angle}}]`;
      return valuesOf(await run(yaml, project), 'time_exploring_cup')[0];
    };
    expect(await time('[320, 425]', 45)).toBeGreaterThan(0);
    expect(await time('[320, 425]', 180)).toBeGreaterThan(await time('[320, 425]', 45));
    expect(await time('[320, 320]', 180)).toBe(0);
  });

  it('counts an animal once, and pairs by its tag', async () => {
    const paired = await run('groups: {by: treatment}\nstatistics: {test: wilcoxon, pair_by: mouse}');
    expect(paired.summaries[0].comparisons[0]).toMatchObject({ nA: 3, test: 'Wilcoxon' });
    const { values, observations } = (await run('statistics: {average_by: mouse}')).summaries[0];
    expect(observations.map(({ handle }) => handle)).toEqual(['m0', 'm1', 'm2']);
    expect(observations[0].value).toBe((values[0].value + values[1].value) / 2);
  });

  it('recomputes only what a change touches', async () => {
    const plan = (scale: number) => `boundaries: [{name: inner, points: [tl, tr, br, bl], scale: ${scale}}]`;
    const before = await run(plan(0.4));
    const series = vi.spyOn(Trial.prototype, 'series');
    await run(`${plan(0.4)}\ngroups: {by: treatment}`);
    expect(series).not.toHaveBeenCalled();
    const after = await run(plan(0.6));
    expect(new Set(series.mock.calls.flat())).toEqual(new Set(['inner']));
    series.mockRestore();
    expect(valuesOf(after, 'time_in_inner')[0]).toBeGreaterThan(valuesOf(before, 'time_in_inner')[0]);
  });

  it('leaves out a bad recording alone', async () => {
    const result = await run(
      '',
      await projectOf([
        ['aDLC_net.csv', 'scorer,net'],
        ['b.csv', fieldCsv()],
      ]),
    );
    expect([result.animals.length, result.problems]).toEqual([1, [expect.stringContaining('aDLC_net.csv')]]);
  });

  it('gives its zones and clusters as a source', async () => {
    const project = await projectOf(fieldFiles(2));
    const result = await run('clustering: {clusters: 3, offsets: [-1, 0, 1]}', project);
    await savePlan(project, { name: 'field', plan: result.plan });
    const { tracks } = await readSource(project, await describeRecording(project, 'tracking/OFT_1'), 'analysis:field');
    const seconds = (name: string) => countTracks([trackOf(tracks, name, '0')]).presentFrames / 30;
    expect(seconds('center')).toBe(valuesOf(result, 'time_in_center')[0]);
    expect([0, 1, 2].map((i) => seconds(`kmeans_3: ${i}`))).toEqual(valuesOf(result, 'time_in_kmeans_3').slice(0, 3));
  });

  it('measures labels, and has no value where there are none', async () => {
    const blocks = [
      { start: 10, end: 39, present: true },
      { start: 100, end: 129, present: true },
    ];
    const labels = { version: 1, file: 'a.mp4', num_frames: 300, labels: { 0: { groom: blocks } } };
    const project = await projectOf([
      ['a.csv', fieldCsv()],
      ['b.csv', fieldCsv()],
      ['jabs/annotations/a.json', JSON.stringify(labels)],
    ]);
    const result = await run('tracks: [{behavior: groom}]', project);
    expect([valuesOf(result, 'groom_time'), valuesOf(result, 'groom_bouts')]).toEqual([
      [2, NaN],
      [2, NaN],
    ]);
  });

  it('keeps a user’s text as text in the report', async () => {
    const result = await run(`title: <img src=x>\nsummaries: [{name: '<img src=y>', measure: total_distance}]`);
    expect(reportHtml(result, [], parseHTML('<html></html>').document)).not.toContain('<img');
  });

  it.each([
    ['preprocess:\n  likelyhood: 0.9', /line 3: .*“likelyhood”.*nearest is “likelihood”/],
    ['preprocess:\n  likelihood: 90', /line 3: “likelihood” must be at most 1/],
    ['preprocess:\n  likelihood: 0,9', /line 3: .*decimal point/],
    ['statistics:\n  test: Mann-Witney', /line 3: .*nearest is “Mann-Whitney”/],
    ['features:\n  - speed(nose)\n  - speed(noze)', /line 4: .*nearest is “nose”/],
    ['features:\n  - sped(nose)', /line 3: .*nearest is “speed”/],
    ['features:\n  - speed(nose) &', /line 3: .*ends without/],
    ['features:\n  - {name: a, value: b}\n  - {name: b, value: a}', /line 4: .*defined by itself/],
    ['summaries:\n  - measure: time_true\n    of: centre', /line 4: .*nearest is “center”/],
    ['summaries:\n  - measure: time_true\n    of: speed(nose)', /line 4: .*is a number/],
    ['presets:\n  - {kind: open_field, corners: [tl, tr, br, bll]}', /line 3: .*nearest is “bl”/],
    ['groups:\n  by: [treatmnt]', /line 3: .*nearest is “treatment”/],
    ['formatVersion: 2', /line 2: .*newer/],
  ])('tells the mistake in %j', async (yaml, message) => {
    await expect(run(yaml)).rejects.toThrow(message);
  });

  it('has its JSON Schema in the docs', () => {
    const path = new URL('../../../docs/plan.schema.json', import.meta.url);
    if (process.env.BOUTLINE_UPDATE_DOCS) writeFileSync(path, `${JSON.stringify(planJsonSchema(), null, 2)}\n`);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(planJsonSchema());
  });
});

describe('boundaries and summaries', () => {
  it('count the edge as outside', () => {
    const square: Vertex[] = [
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
    ];
    expect(
      [
        [1, 1],
        [2, 1],
        [1, 0],
        [0, 0],
        [3, 1],
        [NaN, 1],
      ].map(([x, y]) => insideOutline(square, x, y)),
    ).toEqual([1, 0, 0, 0, 0, -1]);
  });

  it('fit an ellipse to its points', () => {
    const ellipse = ellipseOutline([5, 3], [8, 4], 0.6);
    const fitted = fitEllipse([0, 15, 40, 55, 70, 90].map((i) => ellipse[i]));
    expect(Math.max(...ellipse.map(([x, y]) => distanceToOutline(fitted, x, y)))).toBeLessThan(1e-6);
    const circle = fitEllipse([
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]);
    for (const [x, y] of circle) expect(Math.hypot(x, y)).toBeCloseTo(1, 6);
  });

  it('count onsets across missing frames once', () => {
    const of = { kind: 'boolean', values: Int8Array.of(1, -1, 1, 0, 1) } as const;
    expect(summarize({ measure: 'count_onset', of, range: { start: 0, end: 5 }, fps: 1 })).toEqual([2]);
  });
});

describe('a plan’s rarer options', () => {
  it('gives a recording its own drawn zone, and puts summaries in one figure', async () => {
    const result = await run(`boundaries:
  - name: box
    vertices: [[0, 0], [640, 0], [640, 640], [0, 640]]
    drawn: [{recording: tracking/OFT_2, vertices: [[0, 0], [9, 0], [9, 9]]}]
preprocess: {}
summaries: [{name: inside, measure: time_true, of: box}, {name: outside, measure: time_false, of: box}]
figures: {together: [{name: both, summaries: [inside, outside]}]}`);
    expect(valuesOf(result, 'inside')).toEqual([10, 0, 10, 10, 10, 10]);
    expect(valuesOf(result, 'outside')).toEqual([0, 10, 0, 0, 0, 0]);
    expect(planFigures(result).map(({ figure }) => figure.name)).toContainEqual(expect.stringMatching(/^both_/));
  });

  it('labels a recording with centroids saved beside the plan as the fit did', async () => {
    const plan = (more: string) =>
      `clustering: {clusters: 3, offsets: [0], features: ['x(nose)', 'y(nose)']${more}}
summaries: [{name: time, measure: time_in_state, of: kmeans_3}]`;
    const fitted = await run(plan(''));
    const [first] = fieldFiles(1);
    const saved = new TextDecoder().decode(fitted.clusters!.centroids);
    const alone = await projectOf([first, ['boutline/analyses/saved.json', saved]]);
    const own = valuesOf(await run(plan(', centroids: saved.json'), alone), 'time');
    expect(own).toHaveLength(3);
    expect(own).toEqual(valuesOf(fitted, 'time').slice(0, 3));
    expect(valuesOf(await run(plan(''), alone), 'time')).not.toEqual(own);
  });

  it('follows another point where the center was never tracked', async () => {
    const center = 1 + 3 * 9;
    const lines = fieldCsv().trimEnd().split('\n');
    const blanked = lines.map((line, i) =>
      i < 3
        ? line
        : line
            .split(',')
            .fill('', center, center + 3)
            .join(','),
    );
    const result = await run('', await projectOf([['a.csv', blanked.join('\n')]]));
    expect(result.plan.point).toBe('neck');
    expect(valuesOf(result, 'total_distance')[0]).toBeGreaterThan(0);
  });

  it('offers the tags of a table beside the plan', async () => {
    const project = await projectOf([
      ['a.csv', fieldCsv()],
      ['boutline/analyses/sexes.csv', 'recording,sex\na,F\n'],
    ]);
    expect(await planTags(project, { name: 'plan', text: 'tags: sexes.csv' })).toEqual([new Map([['sex', 'F']])]);
  });

  it('smooths flicker out of a condition by its mode', async () => {
    const result = await run(`preprocess: {}
features:
  - {name: raw, value: 'acceleration(nose) > 0'}
  - {name: calm, value: 'acceleration(nose) > 0', smooth: {method: mode, window: 15}}
summaries: [{name: before, measure: count_onset, of: raw}, {name: after, measure: count_onset, of: calm}]`);
    expect(sum(valuesOf(result, 'after'))).toBeGreaterThan(0);
    expect(sum(valuesOf(result, 'after'))).toBeLessThan(sum(valuesOf(result, 'before')) / 2);
  });
});
