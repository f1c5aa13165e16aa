import fc from 'fast-check';
import { memorySource } from '../../core/bytes.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import { readLabelFile } from '../label-file.ts';
import { toBytes } from '../pose-file.fixtures.ts';
import { toLabelJson } from './to-json.ts';

export const read = (content, options = {}, name = 'cage.csv') =>
  readLabelFile(memorySource(name, toBytes(content)), options);

/** "behavior subject start-end" for each bout, in frames. */
export async function boutsIn(content, options = {}) {
  const { labels } = toLabelJson([['cage.csv', await read(content, options)]], { fps: options.fps ?? 10 });
  return labels.recordings.flatMap(({ bouts, animals }) =>
    bouts
      .filter(({ present }) => present)
      .map(({ behavior, subject, start, end }) => `${behavior} ${animals?.[subject] || subject} ${start}-${end}`),
  );
}

const HOSTILE = [
  '=1+1',
  '<img src=x>',
  '../x',
  '__proto__',
  'constructor',
  'a,b;c',
  'say "hi"',
  "'=x",
  '-1 up',
  'a\tb',
  'Größe 🐭',
  '&amp;',
  ']]>',
  '>a',
];
const LIKE_COLUMNS = ['frame', 'start', 'time', 'subject', 'behavior', 'background', 'groom', 'walk away'];

const SUBJECTS = {
  animal: [{ subject: 0 }, { subject: 1 }, { subject: 3 }],
  pair: [
    { subject: 0, target: 1 },
    { subject: 3, target: 0 },
  ],
  scene: [{ subject: 'scene' }],
};

/** Bouts and absences of one track that never touch, so that every format can keep them apart. */
const track = fc.array(
  fc.record({ gap: fc.integer({ min: 1, max: 9 }), length: fc.integer({ min: 1, max: 12 }), present: fc.boolean() }),
  { maxLength: 4 },
);

/** Label JSON at awkward rates and with hostile names. With `late`, bouts lie hours into the recording. */
export const anyLabels = ({ late = 0, exclusive = false } = {}) =>
  fc
    .record({
      names: fc.uniqueArray(fc.constantFrom(...HOSTILE, ...LIKE_COLUMNS), { minLength: 1, maxLength: 4 }),
      kinds: fc.array(fc.constantFrom('animal', 'animal', 'pair', 'scene', 'point'), { minLength: 4, maxLength: 4 }),
      isPlain: fc.boolean(),
      recordings: fc.uniqueArray(
        fc.record({
          name: fc.constantFrom(...HOSTILE, 'day 1/cage.2'),
          annotator: fc.constantFrom('Rater A', '=cmd', '__proto__'),
          fps: fc.constantFrom(23.976, 24000 / 1001, 58.83, 120, 500, 30),
          offset: fc.nat(late),
          tracks: fc.array(track, { minLength: 12, maxLength: 12 }),
        }),
        { minLength: 1, maxLength: 3, selector: ({ name }) => name },
      ),
    })
    .map(({ names, kinds, isPlain, recordings }) => {
      const behaviors = names.map((name, i) => ({
        ...newBehavior(name, []),
        kind: kinds[i] === 'point' ? 'point' : 'state',
        subject: isPlain || kinds[i] === 'point' ? 'animal' : kinds[i],
      }));
      const recordingOf = ({ name, annotator, fps, offset, tracks }) => {
        let at = offset;
        const bouts = behaviors.flatMap(({ name: behavior, kind, subject }, b) =>
          SUBJECTS[subject].slice(0, isPlain ? 1 : 3).flatMap((who, s) => {
            if (!exclusive) at = offset;
            const spans = b + s === 0 ? [{ gap: 0, length: 1, present: true }, ...tracks[0]] : tracks[3 * b + s];
            return spans.map(({ gap, length, present }) => {
              const start = at + gap;
              at = start + (kind === 'point' && present ? 1 : length);
              return {
                behavior,
                ...who,
                start,
                end: at,
                startSeconds: start / fps,
                endSeconds: at / fps,
                present,
                source: 'manual',
              };
            });
          }),
        );
        bouts.sort((a, b) => a.start - b.start || a.end - b.end);
        return { name, fps, frames: Math.max(...bouts.map(({ end }) => end)) + 5, annotator, bouts };
      };
      return { formatVersion: 1, behaviors, recordings: recordings.map(recordingOf) };
    });
