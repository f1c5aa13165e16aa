import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect } from 'vitest';

const SUMMARY_ORDER = ['exp_prefix', 'longterm_idx', 'time'];

function read(text: string) {
  const lines = Papa.parse<string[]>(text.trim(), { delimiter: ',' }).data;
  const preamble = lines[0][0] === 'Behavior' ? lines.splice(0, 2) : [];
  const [columns, ...cells] = lines;
  const rows = cells.map((row) => new Map(columns.map((name, i) => [name, row[i]])));
  const key = (row: Map<string, string>) => SUMMARY_ORDER.map((name) => row.get(name)?.replace(/\.0$/, '')).join('\n');
  if (columns.includes('time_behavior')) rows.sort((a, b) => (key(a) < key(b) ? -1 : 1));
  return { preamble, columns: columns.toSorted(), rows };
}

const agree = (a = '', b = '') =>
  a === b || (a !== '' && b !== '' && Math.abs(Number(a) - Number(b)) <= 1e-6 * Math.abs(Number(b)));

/** Compares by column name, to one part in a million. Summaries may be in any order. */
export function expectSameTable(bytes: Uint8Array, expectedPath: string): void {
  const [actual, expected] = [new TextDecoder().decode(bytes), readFileSync(expectedPath, 'utf8')].map(read);
  const outline = ({ preamble, columns, rows }: typeof actual) => ({ preamble, columns, rows: rows.length });
  expect(outline(actual), expectedPath).toEqual(outline(expected));
  const differences = expected.rows.flatMap((row, i) =>
    [...row].flatMap(([name, cell]) =>
      agree(actual.rows[i].get(name), cell) ? [] : `row ${i}, ${name}: ${actual.rows[i].get(name)} for ${cell}`,
    ),
  );
  expect(differences.slice(0, 10), expectedPath).toEqual([]);
}
