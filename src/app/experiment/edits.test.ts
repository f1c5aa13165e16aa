import { describe, expect, it } from 'vitest';
import { parsePlan } from '../../formats/plan/read.ts';
import { mended, placed, rectangle, withArena, withClusters, withObject, withoutBoundary } from './edits.ts';
import { lanesOf } from './lanes.ts';
import { rewritten } from './plan-text.ts';

const box = (side) =>
  rectangle([
    [0, 0],
    [side, side],
  ]);
const read = (text) => parsePlan(text, 'plan.yaml').plan;

describe('placing a zone', () => {
  const plan = placed({ boundaries: [{ name: 'nest', vertices: box(1) }] }, 'nest', box(2), ['a', 'b']);

  it('leaves other recordings as they are', () => {
    const [nest] = placed(placed(plan, 'nest', box(3), ['b']), 'nest', box(4), 'shared').boundaries;
    expect(nest.vertices).toEqual(box(4));
    expect(nest.drawn).toEqual([
      { recording: 'a', vertices: box(2) },
      { recording: 'b', vertices: box(3) },
    ]);
  });

  it('replaces every recording’s own when copied to all', () => {
    expect(placed(plan, 'nest', box(5), 'all').boundaries).toEqual([{ name: 'nest', vertices: box(5) }]);
  });
});

describe('removing', () => {
  const plan = {
    ...withObject(withObject({ presets: [{ kind: 'open_field' }] }, 'cup', box(1)), 'cube', box(2)),
    features: [
      { name: 'crossing', value: 'center & speed(nose) > 5' },
      { name: 'centered', value: 'x(nose) > 1' },
    ],
    summaries: ['crossing', 'centered', 'exploring_cup', 'exploring_cube'].map((of) => ({ measure: 'time_true', of })),
    flow: { of: 'zone' },
  };
  const measured = ({ summaries }) => summaries.map(({ of }) => of);

  it('an arena takes away what rests on it, however indirectly', () => {
    const next = mended(plan, withArena(plan, {}));
    expect(measured(next)).toEqual(['centered', 'exploring_cup', 'exploring_cube']);
    expect(next.flow).toBeUndefined();
  });

  it('an object leaves the other', () => {
    const next = mended(plan, withoutBoundary(plan, 'cup'));
    expect(measured(next)).toEqual(['crossing', 'centered', 'exploring_cube']);
    expect(next.presets[1].objects).toEqual(['cube']);
  });
});

it('keeps the measures of clusters when their number changes', () => {
  const plan = {
    clustering: { clusters: 2 },
    summaries: [{ measure: 'time_in_state', of: 'kmeans_2' }],
    flow: { of: 'kmeans_2' },
  };
  const next = mended(plan, withClusters(plan, { clusters: 20 }));
  expect([next.summaries[0].of, next.flow.of]).toEqual(['kmeans_20', 'kmeans_20']);
});

describe('rewriting the YAML', () => {
  it('keeps the comments of other sections', () => {
    const text = 'project: ../..\n# Camera B\nfps: 25 # measured\nunit: cm\nstatistics: {test: Wilcoxon}\n';
    const after = { ...read(text), unit: undefined, point: 'nose' };
    expect(rewritten(text, read(text), after)).toBe(text.replace('unit: cm', 'point: nose'));
  });

  it('is right when keys are spelled another way', () => {
    const text = 'Project: ../..\nFPS: 25\n';
    expect(read(rewritten(text, read(text), { project: '../..', fps: 50 }))).toMatchObject({ fps: 50 });
  });
});

it('shows a state’s values as lanes, unless a zone says the same, and keeps unknown frames unknown', () => {
  const series = [
    { name: 'center', kind: 'boolean', values: Int8Array.of(1, 0, -1, 0) },
    { name: 'zone', kind: 'state', labels: ['center', 'wall', 'none'], values: Int16Array.of(0, 1, -1, 2) },
    { name: 'speed', kind: 'number', values: Float64Array.of(NaN, 1, 3, 2) },
  ];
  const [center, wall, speed] = lanesOf({ plan: {}, series }, 1);
  expect([center.name, wall.name, speed.range]).toEqual(['center', 'zone: wall', [1, 3]]);
  expect(wall.track.map(({ start, present }) => [start, present])).toEqual([
    [0, false],
    [1, true],
    [3, false],
  ]);
});
