import { flyWithTable } from '../src/project/mapping/flies.fixtures.ts';
import { measureFirstMap } from './mapping-runs.ts';
import { heading, report } from './report.ts';

heading('Sixteen hours of a simulated fly at 30 fps');
const { table } = flyWithTable(1, 16 * 3600 * 30);
const runs = { 'Its movements in sleep': '', 'Every frame, with dormancy off': 'dormancy: {method: off}' };
for (const [name, settings] of Object.entries(runs)) {
  const { seconds, megabytes, detail } = await measureFirstMap(table, settings);
  report({ name: `${name}: peak memory`, value: megabytes, unit: 'MB', atMost: 2000, detail });
  report({ name: `${name}: time`, value: seconds, unit: 's' });
}
