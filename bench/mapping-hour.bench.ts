import { simulate } from '../src/demo/simulate.ts';
import { writeDeepLabCutCsv } from '../src/formats/deeplabcut/csv-writer.ts';
import { measureFirstMap } from './mapping-runs.ts';
import { heading, report } from './report.ts';

heading('A first map of a simulated mouse');
const { pose } = simulate({ seed: 1, frames: 3600 * 30, animals: 1 });
const { seconds, megabytes, detail } = await measureFirstMap(writeDeepLabCutCsv(pose));
report({ name: 'An hour at 30 fps, CSV to figures', value: seconds, unit: 's', atMost: 60, detail });
report({ name: 'Peak memory', value: megabytes, unit: 'MB' });
