import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import { annotationTable, behaviorsByFrame, flyWithTable } from '../../project/mapping/flies.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { map } from './map.ts';

const FRAMES = 7200;
export const flies = { a: flyWithTable(1, FRAMES), b: flyWithTable(2, FRAMES) };
export const truths = { a: behaviorsByFrame(flies.a.annotations), b: behaviorsByFrame(flies.b.annotations) };
const HEAD = 'project: flies\nfps: 30\n';

export function study() {
  const root = tempDirectory();
  const at = (name: string) => path.join(root, name);
  mkdirSync(at('flies'));
  for (const [name, { table, annotations }] of Object.entries(flies)) {
    writeFileSync(at(`flies/${name}.csv`), table);
    writeFileSync(at(`${name}-labels.csv`), annotationTable(annotations));
  }
  async function run(plan: string, flags = {}) {
    writeFileSync(at('plan.yaml'), HEAD + plan);
    const { json, exitCode } = await map(at('plan.yaml'), { outDir: at('out'), figures: false, ...flags });
    const { files } = json as { files: string[] };
    return {
      ...(json as object),
      exitCode,
      files: files.map((file) => path.relative(at('out'), file).replaceAll('\\', '/')),
    };
  }
  const text = (name: string) => readFileSync(at(name), 'utf8');
  const rows = (name: string) =>
    Papa.parse(text(name), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  return { at, run, text, rows };
}
