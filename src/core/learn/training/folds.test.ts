import { describe, expect, it } from 'vitest';
import { totalFrames } from '../../tracks/interval.ts';
import { whatIsLacking } from './lacking.ts';
import { planTraining } from './plan.ts';
import { keptFrames, keptShares } from './thinning.ts';

/** Ten frames per letter: "p" present, "a" absent, "." unlabeled. */
const trackOf = (letters, size = 10) =>
  [...letters].flatMap((letter, i) =>
    letter === '.' ? [] : { start: size * i, end: size * (i + 1), present: letter === 'p' },
  );
const recording = (id, letters, more = {}) => ({
  id,
  fps: 30,
  tracks: [{ subject: '0', behavior: 'dig', track: trackOf(letters) }],
  ...more,
});
const DIG = [{ name: 'dig' }];
const spansOf = (plan, behavior = 0) =>
  plan.recordings.map(({ subjects }) => subjects.flatMap(({ spans }) => spans[behavior]));
const foldsOf = (plan) => spansOf(plan).map((spans) => [...new Set(spans.map(({ fold }) => fold))]);

describe('folds', () => {
  it('by animal keep both directions of a pair together', () => {
    const tracks = ['0>1', '1>0', '1>2', '2>1'].map((subject) => ({ subject, behavior: 'dig', track: trackOf('pa') }));
    const [{ subjects }] = planTraining([{ id: 'one', fps: 30, tracks }], DIG, { foldsBy: 'animal' }).recordings;
    const fold = Object.fromEntries(subjects.map(({ subject, spans }) => [subject, spans[0][0].fold]));
    expect([fold['1>0'], fold['2>1']]).toEqual([fold['0>1'], fold['1>2']]);
    expect(fold['0>1']).not.toBe(fold['1>2']);
  });

  it('keep a recording together, and all have the behavior', () => {
    const plan = planTraining(
      ['pa', 'a', 'pap', 'aa', 'ap'].map((letters, i) => recording(`${i}`, letters)),
      DIG,
      {},
    );
    expect(plan.behaviors[0].folds).toEqual({ count: 3, by: 'recording' });
    expect(foldsOf(plan).map(({ length }) => length)).toEqual([1, 1, 1, 1, 1]);
    expect(new Set([0, 2, 4].map((i) => foldsOf(plan)[i][0])).size).toBe(3);
  });

  it('keep a tag together', () => {
    const tagged = ['x', 'y', 'x', 'y'].map((mouse, i) =>
      recording(`${i}`, 'pa', { tags: new Map([['mouse', mouse]]) }),
    );
    const [a, b, c, d] = foldsOf(planTraining(tagged, DIG, { foldsBy: { tag: 'mouse' } })).flat();
    expect([a === c, b === d, a === b]).toEqual([true, true, false]);
  });

  it('split the animals of one recording on request', () => {
    const tracks = ['0', '1'].map((subject) => ({ subject, behavior: 'dig', track: trackOf('pa') }));
    const plan = planTraining([{ id: 'one', fps: 30, tracks }], DIG, { foldsBy: 'animal' });
    expect(plan.behaviors[0].folds).toEqual({ count: 2, by: 'animal' });
  });

  it('are blocks of time in a lone recording, with no bout cut and no label lost', () => {
    const plan = planTraining([recording('one', 'pa.paaap.apa.p')], DIG, {});
    const [spans] = spansOf(plan);
    expect(plan.behaviors[0].folds).toEqual({ count: 4, by: 'time' });
    expect(spans.filter(({ present }) => present)).toHaveLength(5);
    expect(totalFrames(spans)).toBe(110);
  });
});

describe('labels', () => {
  const tracks = [
    { subject: '0', behavior: 'dig', track: trackOf('p...') },
    { subject: '0', behavior: 'eat', track: trackOf('.pa.') },
  ];

  it('count a rival as an absence, and leave unlabeled frames out', () => {
    const group = ['dig', 'eat'].map((name) => ({ name, group: 'state' }));
    expect(spansOf(planTraining([{ id: 'one', fps: 30, tracks }], group, {}))[0]).toMatchObject(trackOf('pa'));
    expect(spansOf(planTraining([{ id: 'one', fps: 30, tracks }], DIG, {}))[0]).toMatchObject(trackOf('p'));
  });

  it('take pseudo labels only with a weight, and only where nothing else is labeled', () => {
    const given = [
      recording('one', 'pa', { pseudoTracks: [{ subject: '0', behavior: 'dig', track: trackOf('.pp') }] }),
    ];
    const pseudo = (options) => spansOf(planTraining(given, DIG, options))[0].filter((span) => span.pseudo);
    expect(pseudo({})).toEqual([]);
    expect(pseudo({ pseudoWeight: 0.5 })).toMatchObject(trackOf('..p'));
  });
});

describe('whatIsLacking', () => {
  it.each([
    [[''], true, /has no labels/],
    [['a.a'], true, /No frame is labeled as "dig"/],
    [['p.p'], true, /No frame is labeled as not "dig"/],
    [['apa'], false, /too few labels to be scored/],
    [['papa', 'a'], false, /blocks of time/],
  ])('on %j', (labels, blocking, message) => {
    const lacks = whatIsLacking(
      labels.map((letters, i) => recording(`${i}`, letters)),
      DIG,
    );
    expect(lacks).toEqual([{ behavior: 'dig', blocking, message: expect.stringMatching(message) }]);
  });

  it('is silent when all is well', () => {
    expect(whatIsLacking([recording('a', 'pa'), recording('b', 'ap')], DIG)).toEqual([]);
  });
});

describe('thinning', () => {
  const kept = (size, columns) => {
    const tracks = [
      {
        subject: '0',
        behavior: 'dig',
        track: [
          { start: 0, end: 500, present: true },
          { start: 500, end: size, present: false },
        ],
      },
    ];
    const plan = planTraining([{ id: 'one', fps: 30, tracks }], DIG, {});
    return keptFrames(plan.recordings[0].subjects[0].spans, keptShares(plan, columns));
  };

  it('keeps everything while there is room', () => expect(kept(2000, 1000)).toHaveLength(2000));

  it('bounds the table, and spares the rare class', () => {
    const frames = kept(600_000, 1000);
    expect(frames.length).toBeLessThan(50_000);
    expect(frames.filter((frame) => frame < 500)).toHaveLength(500);
    expect(kept(600_000, 20_000).length * 20_000 * 4).toBeLessThanOrEqual(256 * 2 ** 20);
  });
});
