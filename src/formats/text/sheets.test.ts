import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import writeExcelFile from 'write-excel-file/universal';
import { memorySource } from '../../core/bytes.ts';
import { encodeXlsx } from '../tables/write-xlsx.ts';
import { readSheets } from './sheets.ts';
import { peekTable } from './table.ts';

const read = (bytes) => readSheets(memorySource('t.xlsx', bytes));
const cellsOf = ({ rows }) => rows.map(({ cells }) => cells);
const workbook = () => encodeXlsx([{ name: 'One', columns: ['name', 'n'], rows: [['=1+1', 2.5]] }]);

async function withSheet(change) {
  const parts = unzipSync(await workbook());
  const path = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) }, { level: 1 });
}

it('gives the same rows for text and for a workbook', async () => {
  const [[text], [sheet]] = [await read(strToU8('name;n\r\n=1+1;2.5\r\n')), await read(await workbook())];
  expect(sheet.rows).toEqual(text.rows);
  expect(sheet.name).toBe('One');
});

it('reads cells formatted as times and dates', async () => {
  const row = [
    { type: Number, value: 83 / 86400, format: 'mm:ss' },
    { type: Number, value: 90000.5 / 86400, format: 'h:mm:ss' },
    { type: Date, value: new Date(Date.UTC(2024, 1, 3)), format: 'dd/mm/yyyy' },
  ];
  const [sheet] = await read(new Uint8Array(await (await writeExcelFile([row]).toBlob()).arrayBuffer()));
  expect(cellsOf(sheet)).toEqual([['0:01:23', expect.stringMatching(/^25:00:00\.(499|500)$/), '2024-02-03']]);
});

it('refuses what is past a limit, damaged or no workbook', async () => {
  await expect(read(await withSheet((xml) => xml.replace('r="B2"', 'r="XFD1048576"')))).rejects.toThrow(/cells.*limit/);
  const swollen = zipSync({ 'xl/workbook.xml': new Uint8Array(33 * 2 ** 20) }, { level: 1 });
  await expect(read(swollen)).rejects.toThrow(/unpacked.*limit/);
  await expect(read((await workbook()).subarray(0, 900))).rejects.toThrow(/t\.xlsx: .*cut short/);
  await expect(read(zipSync({ 'a.txt': strToU8('a') }))).rejects.toThrow(/zip archive.*xlsx or CSV/);
  await expect(read(strToU8('a\n'.repeat(5_000_002)))).rejects.toThrow(/rows.*limit/);
});

it('leaves out a Markdown fence around a table', async () => {
  const [sheet] = await read(strToU8('```csv\nname,full_name\na,Alpha\n```\n'));
  expect(sheet.rows.map(({ cells, line }) => [line, cells[0]])).toEqual([
    [2, 'name'],
    [3, 'a'],
  ]);
});

it('refuses too many columns, but not as many commas in a quoted cell', async () => {
  const wide = ',a'.repeat(30_000);
  await expect(read(strToU8(`a,b\n1${wide}\n`))).rejects.toThrow('it has 30,001 columns, and the limit is 20,000');
  expect(cellsOf((await read(strToU8(`a,b\n1,"${wide}"\n`)))[0])[1]).toEqual(['1', wide]);
});

it('does not read a file of blank lines to its end to see what it is', async () => {
  const source = memorySource('t.csv', strToU8('a,b'.padEnd(6_000_000, '\n')));
  let farthest = 0;
  const watched = { ...source, read: (start, end) => ((farthest = end), source.read(start, end)) };
  expect(cellsOf(await peekTable(watched))).toEqual([['a', 'b']]);
  expect(farthest).toBeLessThan(500_000);
});
