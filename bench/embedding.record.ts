// Records scikit-learn's clusters for the tests of HDBSCAN: `npx tsx bench/embedding.record.ts [PYTHON]`.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_HDBSCAN } from '../src/core/hdbscan/hdbscan.ts';
import { REFERENCE_CASES } from '../src/core/hdbscan/points.fixtures.ts';

const recorded = Object.entries(REFERENCE_CASES).map(([name, [points, settings]]) => {
  const args = [
    join(import.meta.dirname, 'embedding.py'),
    JSON.stringify({ ...DEFAULT_HDBSCAN, selection: 'eom', ...settings }),
  ];
  const output = execFileSync(process.argv[2] ?? 'python3', args, { input: points.values, encoding: 'utf8' });
  const { labels, ...rest } = JSON.parse(output) as { labels: number[] };
  // A letter per point: "@" is noise, and "A" the first cluster.
  return [name, { ...rest, labels: String.fromCharCode(...labels.map((label) => 65 + label)) }];
});
const target = join(import.meta.dirname, '../src/core/hdbscan/reference.fixtures.json');
writeFileSync(target, `${JSON.stringify(Object.fromEntries(recorded), null, 2)}\n`);
