import { describe, expect, test } from 'vitest';
import { correctTracks, swapAnimals } from '../labels/corrections.ts';
import { NO_LABELS, toTracks, trackOf } from '../labels/labels.ts';
import { seededRandom } from '../random.ts';
import { runsOf } from '../tracks/interval.ts';
import { fromFrameStates, toFrameStates } from '../tracks/track.ts';
import { coveredFrames, itemKey, shareOut } from './assignments.ts';
import { adoptConsensus, alignEvents, CONSENSUS_RULES, effectsOf, findConsensus } from './consensus.ts';
import { findDisputes, isSettled, keepEdit, takeSide } from './disputes.ts';
import { opinionOf } from './votes.ts';

/** A frame for each character: present (#), absent (-) or unknown (.). */
const track = (text) => fromFrameStates(Int8Array.from([...text], (sign) => '.-#'.indexOf(sign) - 1));
const text = (spans, frames) => [...toFrameStates(spans, frames)].map((state) => '.-#'[state + 1]).join('');
const labelsOf = (byBehavior) => ({
  ...NO_LABELS,
  tracks: toTracks(Object.entries(byBehavior).map(([behavior, spans]) => ({ behavior, subject: '0', track: spans }))),
});
const shown = (labels, frames, behavior = 'Groom') => text(trackOf(labels.tracks, behavior, '0'), frames);
const groom = (...sides) => [{ behavior: 'Groom', subject: '0', opinions: sides.map(track) }];
const target = { behavior: 'Groom', subject: '0' };
const adoption = { origin: 'consensus?source=test', keep: false, behaviors: [] };

function randomSides(random) {
  const side = () =>
    Array.from({ length: 12 }, () => '.-#'[Math.floor(3 * random())].repeat(1 + 5 * random())).join('');
  return Array.from({ length: 2 + Math.floor(3 * random()) }, () => side().padEnd(40, '.').slice(0, 40));
}

describe('assignments', () => {
  const recordings = Array.from({ length: 20 }, (_, i) => ({ id: `r${i}`, frames: 1000, fps: 10 }));
  const options = { annotators: ['A', 'B', 'C'], overlap: 0.25, raters: 2, seed: 1 };

  test('every item is assigned, the chosen share to several, in lists of even length', () => {
    const assigned = shareOut(recordings, [], options);
    const people = recordings.map(
      ({ id }) => new Set(assigned.filter((one) => one.recording === id).map((one) => one.annotator)).size,
    );
    expect(people.toSorted()).toEqual([...Array(15).fill(1), ...Array(5).fill(2)]);
    const loads = options.annotators.map((name) => assigned.filter((one) => one.annotator === name).length);
    expect(loads.toSorted()).toEqual([8, 8, 9]);
    expect(shareOut(recordings, [], options)).toEqual(assigned);
    expect(shareOut(recordings, [], { ...options, seed: 2 })).not.toEqual(assigned);
    expect(shareOut(recordings, assigned, options)).toEqual([]);
  });

  test('stretches lie in the recording and never overlap, also in a second round', () => {
    const sampling = { ...options, overlap: 1, stretches: { count: 3, seconds: 9 } };
    const first = shareOut(recordings.slice(0, 1), [], sampling);
    const all = [...first, ...shareOut(recordings.slice(0, 1), first, sampling)];
    const stretches = [...new Map(all.map((one) => [itemKey(one), one.stretch])).values()].sort(
      (a, b) => a.start - b.start,
    );
    expect(stretches.map(({ start, end }) => end - start)).toEqual(Array(6).fill(90));
    expect(stretches.every(({ start, end }, i) => start >= (stretches[i - 1]?.end ?? 0) && end <= 1000)).toBe(true);
    const short = shareOut([{ id: 'short', frames: 40, fps: 10 }], [], sampling);
    expect(short.map(({ stretch }) => stretch)).toEqual(Array(2).fill({ start: 0, end: 40 }));
  });

  test('only work that is done is covered', () => {
    const recording = { id: 'a', frames: 100 };
    const [whole, part] = [{ recording: 'a' }, { recording: 'a', stretch: { start: 10, end: 20 } }];
    expect(coveredFrames({ assigned: [whole], done: [] }, recording, true)).toEqual([]);
    expect(coveredFrames({ assigned: [whole], done: [whole] }, recording, false)).toEqual([{ start: 0, end: 100 }]);
    expect(coveredFrames({ assigned: [part], done: [part] }, recording, true)).toEqual([part.stretch]);
    expect(coveredFrames({ assigned: [{ ...part, recording: 'b' }], done: [] }, recording, true)).toEqual([]);
    expect(coveredFrames({ assigned: [], done: [] }, recording, true)).toEqual([{ start: 0, end: 100 }]);
    expect(coveredFrames({ assigned: [], done: [] }, recording, false)).toEqual([]);
    expect(text(opinionOf(track('..#...#.'), [{ start: 1, end: 5 }]), 8)).toBe('.-#--.#.');
  });
});

describe('disputes', () => {
  test('a slightly different edge is none, and a missed bout is one however short', () => {
    const sides = ['--######-----#--------######', '----#####-------------##----'].map(track);
    expect(findDisputes(sides, 2)).toEqual([
      { start: 13, end: 14 },
      { start: 24, end: 28 },
    ]);
    expect(findDisputes(sides, 0)).toHaveLength(4);
    expect(findDisputes(['###', '...'].map(track), 0)).toEqual([]);
  });

  test('with no tolerance they are exactly the frames on which raters contradict each other', () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 100; trial++) {
      const sides = randomSides(random);
      const contested = [...sides[0]].map(
        (_, frame) => +['#', '-'].every((sign) => sides.some((side) => side[frame] === sign)),
      );
      expect(findDisputes(sides.map(track), 0)).toEqual(runsOf(contested, 1));
    }
  });

  test('a side or an edit settles one', () => {
    const dispute = { start: 2, end: 6 };
    const settled = (labels) => isSettled(trackOf(labels.tracks, 'Groom', '0'), dispute);
    expect(settled(takeSide(NO_LABELS, target, track('..##--'), 'adjudicated'))).toBe(true);
    expect(settled(takeSide(NO_LABELS, target, track('..##..'), 'adjudicated'))).toBe(false);
    const drawn = labelsOf({ Groom: track('....####.#') });
    expect(settled(drawn)).toBe(false);
    const kept = keepEdit(drawn, target, dispute, 'adjudicated', track('.......#.#'));
    expect([settled(kept), shown(kept, 10)]).toEqual([true, '..--####.#']);
    const agreed = findConsensus(groom('----------'), 'majority', []);
    expect(shown(adoptConsensus(kept, agreed, adoption), 10)).toBe('----###---');
  });
});

describe('consensus', () => {
  test.each(CONSENSUS_RULES)('by %s equals a count frame by frame', (rule) => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 100; trial++) {
      const sides = randomSides(random);
      const expected = [...sides[0]].map((_, frame) => {
        const [yes, no] = ['#', '-'].map((sign) => sides.filter((side) => side[frame] === sign).length);
        if (yes + no === 0 || (rule === 'majority' && yes === no)) return '.';
        return { majority: yes > no, union: yes > 0, intersection: no === 0 }[rule] ? '#' : '-';
      });
      expect(text(findConsensus(groom(...sides), rule, [])[0].track, 40)).toBe(expected.join(''));
    }
  });

  test('says what it replaces, keeps labels if asked, and gives way to the next one', () => {
    const before = labelsOf({ Groom: track('--....##') });
    const agreed = findConsensus(groom('####--..', '##----..'), 'union', []);
    const after = adoptConsensus(before, agreed, adoption);
    expect(shown(after, 8)).toBe('####--##');
    expect(effectsOf(before, after, agreed, [])).toEqual([
      { behavior: 'Groom', added: 4, replaced: 2, undecided: 0, alone: 0 },
    ]);
    const kept = adoptConsensus(before, agreed, { ...adoption, keep: true });
    expect(shown(kept, 8)).toBe('--##--##');
    const tied = findConsensus(groom('####--..', '##----..'), 'majority', []);
    expect(shown(adoptConsensus(kept, tied, { ...adoption, keep: true }), 8)).toBe('--..--##');
  });

  test('never gives a frame to two behaviors that exclude each other', () => {
    const behaviors = ['Groom', 'Rear'].map((name) => ({ name, group: 'posture' }));
    const both = [...groom('##--', '----'), { behavior: 'Rear', subject: '0', opinions: ['----', '-##-'].map(track) }];
    const union = adoptConsensus(NO_LABELS, findConsensus(both, 'union', behaviors), { ...adoption, behaviors });
    expect([shown(union, 4), shown(union, 4, 'Rear')]).toEqual(['#.--', '-.#-']);

    const rearing = labelsOf({ Rear: track('.##.') });
    const agreed = findConsensus(groom('##..'), 'union', behaviors);
    const replaced = adoptConsensus(rearing, agreed, { ...adoption, behaviors });
    expect([shown(replaced, 4), shown(replaced, 4, 'Rear')]).toEqual(['##..', '.-#.']);
    expect(effectsOf(rearing, replaced, agreed, behaviors)[1]).toMatchObject({ behavior: 'Rear', replaced: 1 });
    const kept = adoptConsensus(rearing, agreed, { ...adoption, behaviors, keep: true });
    expect([shown(kept, 4), shown(kept, 4, 'Rear')]).toEqual(['#-..', '.##.']);
  });

  test('lands on the animal as shown, where identities are swapped', () => {
    const corrections = swapAnimals([], 0, 1, { start: 2, end: 4 });
    const { tracks } = adoptConsensus(
      { ...NO_LABELS, corrections },
      findConsensus(groom('####'), 'union', []),
      adoption,
    );
    expect(['0', '1'].map((subject) => text(trackOf(tracks, 'Groom', subject), 4))).toEqual(['##..', '..##']);
    expect(text(trackOf(correctTracks(tracks, corrections), 'Groom', '0'), 4)).toBe('####');
  });

  test('replaces a mutual behavior under whichever order it is stored', () => {
    const behaviors = [{ name: 'Huddle', mutual: true }];
    const before = { ...NO_LABELS, tracks: toTracks([{ behavior: 'Huddle', subject: '1>0', track: track('##.#') }]) };
    const agreed = findConsensus(
      [{ behavior: 'Huddle', subject: '0>1', opinions: [track('-##.')] }],
      'union',
      behaviors,
    );
    const after = adoptConsensus(before, agreed, { ...adoption, behaviors });
    expect(['0>1', '1>0'].map((subject) => text(trackOf(after.tracks, 'Huddle', subject), 4))).toEqual([
      '-###',
      '....',
    ]);
    expect(effectsOf(before, after, agreed, behaviors)).toMatchObject([{ added: 1, replaced: 1 }]);
  });

  test('takes point events within the tolerance for one', () => {
    const aligned = alignEvents(['-#------#-', '--#-------', '...#......'].map(track), 2);
    expect(aligned.map((spans) => text(spans, 10))).toEqual(['--#-----#-', '--#-------', '.-#-......']);
  });
});
