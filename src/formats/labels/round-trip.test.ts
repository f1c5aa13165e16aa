import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LABEL_FORMAT_NAMES, LABEL_FORMATS } from './formats.ts';
import { anyLabels, read } from './labels.fixtures.ts';
import { toLabelJson } from './to-json.ts';
import { writeLabels } from './write.ts';

const PER_FRAME = ['frames', 'annotators', 'simba', 'deepethogram'];

/** The recordings as they read back, in the order in which they were written. */
async function roundTrip(labels, format) {
  const { files } = await writeLabels(labels, format);
  const { perRecording, holds } = LABEL_FORMATS[format];
  const back = await Promise.all(files.map(({ bytes }) => read(bytes, {}, 'unnamed')));
  return labels.recordings.map(({ name, fps }, i) => {
    const found = toLabelJson([['unnamed', back[perRecording ? i : 0]]], holds.includes('rate') ? {} : { fps }).labels;
    return {
      ...(perRecording ? found.recordings[0] : found.recordings.find((one) => one.name === name)),
      behaviors: found.behaviors,
    };
  });
}

it.each(LABEL_FORMAT_NAMES)('%s gives back, to the frame, all that it can hold', async (format) => {
  const { holds } = LABEL_FORMATS[format];
  const keepsAbsence = holds.includes('absence') && format !== 'simba';
  const held = (bouts = []) =>
    bouts
      .filter(({ present, subject }) => (present || keepsAbsence) && (subject !== 'scene' || holds.includes('scene')))
      .map(({ behavior, subject, target, start, end, present }) =>
        JSON.stringify([behavior, subject, target, start, end, present]),
      )
      .sort();
  const labels = anyLabels({ late: PER_FRAME.includes(format) ? 0 : 10_000_000, exclusive: format === 'annotators' });
  const property = fc.asyncProperty(labels, async (given) => {
    const back = await roundTrip(given, format);
    for (const [i, { bouts, annotator, fps }] of given.recordings.entries()) {
      expect(held(back[i].bouts)).toEqual(held(bouts));
      if (holds.includes('annotators')) expect(back[i].annotator).toBe(annotator);
      if (holds.includes('rate')) expect(back[i].fps).toBe(fps);
      if (!holds.includes('points')) continue;
      for (const { behavior } of bouts.filter(({ present }) => present)) {
        const kindIn = ({ behaviors }) => behaviors.find(({ name }) => name === behavior).kind;
        expect(kindIn(back[i])).toBe(kindIn(given));
      }
    }
  });
  await fc.assert(property, { seed: 6, numRuns: format === 'xlsx' ? 10 : 25 });
});

const bout = {
  behavior: 'groom',
  subject: 0,
  start: 1,
  end: 3,
  startSeconds: 0.1,
  endSeconds: 0.3,
  present: true,
  source: 'manual',
};
const rich = {
  formatVersion: 1,
  behaviors: [{ name: 'groom', kind: 'state', subject: 'animal', color: '#e69f00', key: 'g' }],
  recordings: [
    {
      name: '../cage',
      fps: 10,
      frames: 6,
      animals: ['resident'],
      bouts: [
        { ...bout, source: 'model', confidence: 0.75 },
        { ...bout, start: 3, end: 4, startSeconds: 0.3, endSeconds: 0.4, present: false, review: 'rejected' },
      ],
      notes: [{ start: 0, end: 1, tag: 't', color: '#ffffff', subject: 0 }],
    },
  ],
};

it('keeps everything in label JSON, and sources and names in a bout table', async () => {
  const [{ behaviors, ...recording }] = await roundTrip(rich, 'json');
  expect({ formatVersion: 1, behaviors, recordings: [recording] }).toEqual(rich);
  expect((await writeLabels(rich, 'json')).leftOut).toEqual([]);
  expect(await roundTrip(rich, 'csv')).toMatchObject([{ animals: ['resident'], bouts: rich.recordings[0].bouts }]);
});

it('says what a format leaves out, and names files safely', async () => {
  const { files, leftOut } = await writeLabels(rich, 'bento');
  expect(files.map(({ name }) => name)).toEqual(['__cage.annot']);
  expect(leftOut.join(' ')).toMatch(/1 range marked as absent.*1 note.*predicted or reviewed.*names of animals/);
  expect((await writeLabels(rich, 'simba')).leftOut.join(' ')).toMatch(/unlabeled frames become 0/);
  const twins = { ...rich, recordings: ['a/b', 'A_B'].map((name) => ({ ...rich.recordings[0], name })) };
  expect((await writeLabels(twins, 'mabe')).files.map(({ name }) => name)).toEqual(['a_b.parquet', 'A_B_2.parquet']);
});

it.each([
  ['deepethogram', ',background,groom\n0,-1,-1\n1,0,1\n2,0,1\n3,1,0\n4,-1,-1\n5,-1,-1\n'],
  ['bento', expect.stringContaining('Ch1----------\n>groom\nStart\t Stop\t Duration \n2\t3\t2\n')],
  ['mabe-csv', 'row_id,video_id,agent_id,target_id,action,start_frame,stop_frame\n0,../cage,mouse1,self,groom,1,3\n'],
  ['boris', expect.stringContaining('resident,groom,Not defined,STATE,0.100,0.300,0.200')],
])('counts frames as %s does', async (format, text) => {
  expect(new TextDecoder().decode((await writeLabels(rich, format)).files[0].bytes)).toEqual(text);
});
