import { strFromU8, unzipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { expect, test } from 'vitest';
import { encodeCsv } from './write-csv.ts';
import { encodeXlsx } from './write-xlsx.ts';

const table = {
  name: 'bouts/=all',
  columns: ['behavior', 'seconds'],
  rows: [
    ['=1+1', -1.5],
    ['a, "b"', NaN],
  ],
};

test('CSV guards formulas and quotes text, but leaves numbers alone', () => {
  expect(strFromU8(encodeCsv(table, { missing: 'NA', preamble: [['title']] }))).toBe(
    `title\nbehavior,seconds\n'=1+1,-1.5\n"a, ""b""",NA\n`,
  );
});

test('a workbook holds text as text, in sheets with names that Excel takes', async () => {
  const bytes = await encodeXlsx([table, table]);
  const sheets = await readExcelFile(new Blob([bytes]));
  expect(sheets.map(({ sheet }) => sheet)).toEqual(['bouts_=all', 'bouts_=all 2']);
  expect(sheets[0].data).toEqual([table.columns, table.rows[0], ['a, "b"', null]]);
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
});
