import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { toBytes } from '../pose-file.fixtures.ts';
import { previewTable } from '../tables/preview.ts';
import { encodeXlsx } from '../tables/write-xlsx.ts';
import { boutsIn, read } from './labels.fixtures.ts';
import { BORIS_PROJECT, BORIS_TABULAR, CALTECH, JABS, SIMBA } from './tool-files.fixtures.ts';

const reasons = async (content) => (await read(content)).dropped.map(({ reason }) => reason);

describe('BORIS', () => {
  it('pairs the events of a project by their modifiers, and takes off the time offset', async () => {
    expect(await boutsIn(BORIS_PROJECT, { modifiers: true })).toEqual([
      'sniff (head) resident 20-40',
      'sniff (tail) resident 30-60',
      'bite intruder 41-42',
    ]);
    expect((await read(BORIS_PROJECT)).recordings).toMatchObject([{ name: 'day 1', video: 'cage.avi', fps: 20 }]);
    expect(await reasons(BORIS_PROJECT)).toEqual([expect.stringContaining('ethogram'), 'it starts and never stops']);
  });

  it('reads past a long preamble, and never lets a lone start take the next stop', async () => {
    expect(await boutsIn(BORIS_TABULAR)).toEqual(['rear 0 40-60', 'rear 0 60-80']);
    expect(await reasons(BORIS_TABULAR)).toEqual([
      'its time is missing or unreadable',
      'it starts and never stops',
      'it stops without having started',
    ]);
  });

  it('reads an observation from each sheet', async () => {
    const columns = ['Observation id', 'Behavior', 'Behavior type', 'Start (s)', 'Stop (s)'];
    const sheets = ['a', 'b'].map((name) => ({ name, columns, rows: [[name, 'rear', 'STATE', 1, 2.5]] }));
    const { recordings, notices } = await read(
      await encodeXlsx([{ name: 'Read me', columns: ['Hello'], rows: [] }, ...sheets]),
    );
    expect(recordings).toMatchObject([{ name: 'a' }, { name: 'b', spans: [{ start: 1, end: 2.5 }] }]);
    expect(notices).toEqual([expect.stringContaining('“Read me”')]);
  });
});

const bento = (rate, rows) =>
  `Bento annotation file\nMovie file(s): D:\\my films\\cage top.seq side.seq\n\nAnnotation start frame: 1\nAnnotation stop frame: 99\n${rate}\n\nList of Channels:\nCh1\n\nList of annotations:\nmount\n\nCh1----------\n>mount\nStart\tStop\tDuration\n${rows}\n`;

it.each([
  ['Bento in frames', bento('Annotation framerate: 30', '3\t5\t3'), ['mount 0 2-5']],
  ['Bento in seconds', bento('Annotation framerate: 20', '1\t2\t1.05'), ['mount 0 19-40']],
  ['Bento without a rate', bento('', '0.3 0.5 0.3'), ['mount 0 8-15']],
  ['Caltech text', CALTECH, ['other 0 0-10', 'attack 0 10-12']],
  ['JABS', JABS, ['rear 1 3-5']],
  ['SimBA', SIMBA, ['Attack 0 1-3', 'Sniff 0 2-3']],
  ['DeepEthogram', ',background,dig\n0,0,1\n1,-1,-1\n2,0,1\n', ['dig 0 0-1', 'dig 0 2-3']],
  ['MABe', 'agent_id,target_id,action,start_frame,stop_frame\n2,2,rear,4,9\n2,2,rear,9,9\n', ['rear mouse2 4-9']],
])('reads %s', async (_, content, bouts) => {
  expect(await boutsIn(content)).toEqual(bouts);
});

it('reads a large SimBA table piece by piece, as it does a small one', async () => {
  const features = ',0.123456789012345'.repeat(250);
  const header = `,Nose_x,Nose_y,Nose_p${Array.from({ length: 250 }, (_, i) => `,f${i}`).join('')},Low_prob_detections_0.75,Attack`;
  const rows = Array.from({ length: 1000 }, (_, frame) => `${frame},1,2,1${features},0,${Number(frame >= 990)}`);
  expect(await boutsIn([header, ...rows].join('\n'))).toEqual(['Attack 0 990-1000']);
});

describe('Anvil', () => {
  const element = (times, label) => `<el ${times}>${label ? `<attribute name="phase">${label}</attribute>` : ''}</el>`;
  const elements = [
    element('start="0.19" end="2"', 'a &amp; b'),
    element('start="2" end="3"'),
    element('start="1" end="1.5"', '<![CDATA[<c>]]>'),
  ];
  const anvil = `<annotation><head><video src="C:\\v\\cage.mov"/><info key="coder">Rater A</info></head><body>
    <track name="first" type="primary">${elements.join('')}</track>
    <track name="calls" type="primarypoint">${element('time="0.5"', 'call')}</track></body></annotation>`;

  it('rounds down, lets the later element win, and skips one without a label', async () => {
    expect(await boutsIn(anvil)).toEqual(['a & b 0 1-10', '<c> 0 10-15', 'a & b 0 15-20']);
    expect(await read(anvil)).toMatchObject({
      recordings: [{ name: 'cage', video: 'cage.mov', annotator: 'Rater A' }],
      dropped: [{ where: 'element 2 of “first”' }],
      notices: [expect.stringContaining('overlap'), expect.stringContaining('“calls”')],
    });
  });

  it('reads another track when asked', async () => {
    expect(await boutsIn(anvil, { tracks: ['calls'] })).toEqual(['call 0 5-6']);
  });
});

describe('any table', () => {
  it.each([
    ['seconds', 'Behaviour;Onset (s);Offset (s)\ndig;1;2,5\n', ['dig 0 10-25']],
    ['mm:ss', 'Start time:,9:00\nlabel,start,end\ndig,0:01,1:02.5\n', ['dig 0 10-625']],
    ['milliseconds and durations', 'event,onset_ms,duration_ms\ndig,1000,500\n', ['dig 0 10-15']],
    ['frames', 'StartFrame,EndFrame,Action,Mouse\n5,9,dig,m7\n', ['dig m7 5-9']],
    ['thousands', 'behavior,start_frame,end_frame\ndig,900,"1,000"\n', ['dig 0 900-1000']],
    ['ends that are included', 'behavior,start,end\na,0,4\nb,5,9\na,10,20\n', ['a 0 0-5', 'b 0 5-10', 'a 0 10-21']],
    ['no header', '1.5\t2.5\tdig\n3\t4.25\trear\n', ['dig 0 15-25', 'rear 0 30-43']],
    ['names of its own', 'Was,Anfang,Ende\ndig,1.5,2.5\n', ['dig 0 15-25']],
    ['starts and stops', 'time,behavior,event\n1,dig,on\n2,dig,off\n', ['dig 0 10-20']],
    ['single events', 'time,behavior\n1,lick\n1.4,lick\n7,lick\n', ['lick 0 10-11', 'lick 0 14-15', 'lick 0 70-71']],
    ['skipped frames', 'frame,dig,speed\n0,1,7\n1,TRUE,7\n5,1,7\n', ['dig 0 0-2', 'dig 0 5-6']],
    ['frames from 1', 'Frame,label\n1,dig\n2,dig\n3,\n4,rear\n', ['dig 0 0-2', 'rear 0 3-4']],
    ['frames and times', 'frame,time,dig\n0,0,0\n1,0.04,1\n2,0.08,1\n', ['dig 0 1-3']],
    ['only marks', 'dig,rear\n0,1\n1,1\n', ['rear 0 0-2', 'dig 0 1-2']],
  ])('is guessed with %s', async (_, content, bouts) => {
    expect(await boutsIn(content)).toEqual(bouts);
  });

  it('lists the rows that it drops', async () => {
    expect(await reasons('behavior,start_s,end_s\ndig,1,2\ndig,3,\ndig,5,4\n,6,7\ndig,soon,8\nTotal,15,13\n')).toEqual([
      'its end is missing, or not in seconds',
      'it ends before it starts',
      'it names no behavior',
      'its start is not in seconds',
      'it is a row of totals',
    ]);
  });

  it('joins two spellings of an accent, and points out names that differ only in case', async () => {
    const { behaviors, notices } = await read('behavior,start_s,end_s\ncaf\u00e9,1,2\ncafe\u0301,3,4\nCaf\u00e9,5,6\n');
    expect(behaviors.map(({ name }) => name)).toEqual(['café', 'Café']);
    expect(notices).toEqual([expect.stringContaining('kept apart')]);
  });

  it('asks where a spreadsheet may have taken minutes for hours', async () => {
    const table = 'behavior,start,end\ndig,1:05:00,1:10:00\n';
    await expect(read(table)).rejects.toThrow(/mm:ss or h:mm:ss/);
    expect(await boutsIn(table, { mapping: { unit: 'mm:ss' } })).toEqual(['dig 0 650-700']);
  });

  it('shows a picker its columns, and reads by what was picked', async () => {
    const table = 'a,b,c,d\n1,7,dig,x\n';
    await expect(read(table)).rejects.toThrow(/name its columns/);
    const picked = { start: 'a', end: 'b', behavior: 'c', firstFrame: 1, endIncluded: true };
    const { mapping, ...shown } = await previewTable(memorySource('t', toBytes(table)), { mapping: picked });
    expect(shown).toMatchObject({ columns: ['a', 'b', 'c', 'd'], rows: [['1', '7', 'dig', 'x']] });
    expect(await boutsIn(table, { mapping })).toEqual(['dig 0 0-7']);
    await expect(read(table, { mapping: { start: 'e' } })).rejects.toThrow(/no column “e”/);
  });
});
