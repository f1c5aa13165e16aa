import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { scoreSubmission } from '../../core/social/metric.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { readSolution, readSubmission, readVideoList } from './tables.ts';

const file = (...lines) => memorySource('a.csv', new TextEncoder().encode(lines.join('\n')));
const HEADER = 'video_id,agent_id,target_id,action,start_frame,stop_frame';
const ALLOWED = '"[""mouse1,mouse2,sniff"", ""mouse1,mouse2,chase"", ""mouse1,self,rear""]"';

async function score(...rows) {
  const solution = file(
    `${HEADER},lab_id,behaviors_labeled`,
    `1,mouse1,mouse2,sniff,0,10,A,${ALLOWED}`,
    `2,mouse1,self,rear,0,10,B,${ALLOWED}`,
  );
  return scoreSubmission(await readSolution(solution), await readSubmission(file(HEADER, ...rows)));
}

describe('the metric', () => {
  it('merges overlaps, counts an action that is only predicted, and ignores what is not whitelisted', async () => {
    const {
      score: total,
      labs,
      dropped,
    } = await score(
      '1,mouse1,mouse2,sniff,5,12',
      '1,mouse1,mouse2,sniff,8,15',
      '1,mouse1,mouse2,chase,15,20',
      '1,mouse2,mouse1,sniff,0,10',
      '2,mouse1,mouse1,rear,0,10',
      '3,mouse1,self,rear,0,10',
    );
    expect(labs[0].actions).toEqual([
      { action: 'chase', tp: 0, fn: 0, fp: 5, f: 0 },
      { action: 'sniff', tp: 5, fn: 5, fp: 5, f: 0.5 },
    ]);
    expect([total, dropped]).toEqual([0.125, { unknownVideo: 1, notWhitelisted: 2 }]);
  });

  it.each([
    [[], /has no rows/],
    [['1,mouse1,mouse2,sniff,9,8'], /line 2 starts at frame 9, after its stop at 8/],
    [['1,mouse1,mouse2,sniff,1.000,2000'], /start_frame "1.000"/],
    [['1,mouse1,mouse2,sniff,0,50', '1,mouse1,mouse2,sniff,1,2', '1,mouse1,mouse2,chase,49,60'], /at frame 49/],
  ])('refuses %j', (rows, message) => expect(score(...rows)).rejects.toThrow(message));

  it('names a missing column', () =>
    expect(readSubmission(file(HEADER.replace(',action', ''), '1,a,b,0,1'))).rejects.toThrow(/no column action\./));

  it.skipIf(!hasSharedData).each(['metric_plain', 'metric_edges'])('matches the official one on %s', async (name) => {
    const read = (file) => readFileSync(sharedPath('methods', 'social', name, file));
    const solution = await readSolution(memorySource('solution.csv', read('solution.csv')));
    const submission = await readSubmission(memorySource('submission.csv', read('submission.csv')));
    const close = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 12) : value);
    const expected = JSON.parse(read('expected.json').toString(), close);
    for (const beta of [1, 2, 0.5]) {
      const { score, labs } = scoreSubmission(solution, submission, beta);
      const byAction = (actions) => Object.fromEntries(actions.map(({ action, ...counts }) => [action, counts]));
      const byLab = labs.map(({ lab, score, actions }) => [lab, { score, actions: byAction(actions) }]);
      expect({ score, labs: Object.fromEntries(byLab) }).toEqual(expected[`beta=${beta}`]);
    }
  });
});

describe('the list of videos', () => {
  it('is read as a spreadsheet saves it, with a tidied whitelist', async () => {
    const videos = await readVideoList(
      file(
        'Videos',
        'Lab_ID;video_id;frames_per_second;pix_per_cm_approx;behaviors_labeled;mouse1_sex',
        `A;7,0;29,97;12,5;"[""'mouse1','mouse2','Sniff'"", ""mouse1, mouse2, sniff"", ""mouse2,self,rear""]";male`,
        'B;8;;;;',
      ),
    );
    const whitelist = [
      { agent: 'mouse1', target: 'mouse2', action: 'sniff' },
      { agent: 'mouse2', target: 'self', action: 'rear' },
    ];
    expect(videos).toEqual([
      {
        lab: 'A',
        video: '7',
        fps: 29.97,
        pixelsPerCm: 12.5,
        whitelist,
        details: [{ name: 'mouse1_sex', value: 'male' }],
      },
      { lab: 'B', video: '8', whitelist: [], details: [] },
    ]);
  });

  it.each([
    ['A,1,"[""mouse1,sniff""]"', /line 2 has a behaviors_labeled that is not a list/],
    ['A,1,\nA,1,', /line 3 lists the video 1 a second time/],
  ])('refuses %j', (rows, message) =>
    expect(readVideoList(file('lab_id,video_id,behaviors_labeled', rows))).rejects.toThrow(message),
  );
});
