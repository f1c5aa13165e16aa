// Small files in the layouts of tools whose files we read and do not write.

export const BORIS_PROJECT = JSON.stringify({
  project_format_version: '7.0',
  behaviors_conf: { 0: { type: 'State event', code: 'sniff' }, 1: { type: 'Point event', code: 'bite' } },
  observations: {
    'day 1': {
      type: 'MEDIA',
      file: { 1: ['C:\\videos\\cage.avi'], 2: ['C:\\videos\\side.avi'] },
      media_info: { fps: { 'C:\\videos\\cage.avi': 20 }, length: { 'C:\\videos\\cage.avi': 60 } },
      'time offset': 10,
      events: [
        [11, 'resident', 'sniff', 'head ', '', 20],
        [11.5, 'resident', 'sniff', 'tail|None', '', 30],
        [12, 'resident', 'sniff', 'head', '', 40],
        [12.025, 'intruder', 'bite', '', '', 40],
        [13, 'resident', 'sniff', 'tail|None', '', 60],
        [14, 'intruder', 'sniff', '', '', 80],
        [15, 'intruder', 'removed', '', '', 100],
      ],
    },
  },
});

export const BORIS_TABULAR = [
  'Observation id,day 1,,',
  'Player #1,/videos/cage.avi,,',
  'Time offset (s),0.0,,',
  ...Array.from({ length: 50 }, (_, i) => `variable ${i},NA,,`),
  'Time,Media file path,Total length,FPS,Subject,Behavior,Behavioral category,Comment,Status',
  ...['1.000,START', '2.000,START', '3.000,START', '3.000,STOP', '4.000,STOP', '4.500,STOP', 'NA,START'].map((event) =>
    event.replace(',', ',/videos/cage.avi,60.0,20.0;25.0,,rear,,,'),
  ),
].join('\r\n');

export const CALTECH = [
  'Caltech Behavior Annotator - Annotation File',
  '',
  'Configuration file:',
  'other\to',
  'attack\ta',
  '',
  'S1:\tstart\tend\ttype',
  '-----------------------------',
  '   \t1\t10\tother',
  '   \t11\t12\tattack',
].join('\r\n');

export const JABS = JSON.stringify({
  file: 'cage.avi',
  num_frames: 50,
  labels: {
    1: {
      rear: [
        { start: 3, end: 4, present: true },
        { start: 9, end: 9, present: false },
      ],
    },
  },
});

export const SIMBA = [
  ',Nose_x,Nose_y,Nose_p,Is_still,Low_prob_detections_0.75,Box Animal_1 in zone,Probability_Attack,Attack,Sniff',
  '0,1.5,2.5,1,1,0,1,0,0,0',
  '1,1.5,2.5,1,0,1,1,1,1.0,0',
  '2,1.5,2.5,1,0,0,0,1,1,1',
  '',
].join('\n');
