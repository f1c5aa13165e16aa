import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { joinBytes } from '../../core/bytes.ts';
import { decodeText } from './decode.ts';
import { findHeader, parseNumber, parseTable } from './table.ts';

const TEXT = '{"behavior": "Flucht über’s Gitter €"}';
const utf8 = new TextEncoder().encode(TEXT);
const decode = (bytes) => decodeText(bytes, 'a.json');

describe('decodeText', () => {
  it.each(
    Object.entries({
      'UTF-8': utf8,
      'a byte order mark': Buffer.from(`\ufeff${TEXT}`),
      'UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
      'big-endian UTF-16 without a mark': Buffer.from(TEXT, 'utf16le').swap16(),
      'windows-1252': Buffer.from(TEXT.replace('’', '\x92').replace('€', '\x80'), 'latin1'),
      gzip: gzipSync(utf8),
      'gzip in two parts': joinBytes([gzipSync(utf8.subarray(0, 9)), gzipSync(utf8.subarray(9))]),
    }),
  )('reads %s', (_, bytes) => {
    expect(decode(bytes)).toBe(TEXT);
  });

  it.each([
    ['Müller,größe', '4d9f6c6c65722c67729aa765'],
    ['Груминг,стойка', 'c3f0f3ece8ede32cf1f2eee9eae0'],
    ['理毛,站立', 'c0edc3ab2cd5bec1a2'],
    ['그루밍,서기', 'b1d7b7e7b9d62cbcadb1e2'],
    ['Gâlâ çà\ufffd', '47c3a26cc3a220c3a7c3a0ff'],
    ['毛づくろい,立ち上がり', '96d182c382ad82eb82a22c97a782bf8fe382aa82e8'],
  ])('guesses the code page of %s', (text, hex) => {
    expect(decode(Buffer.from(hex, 'hex'))).toBe(text);
  });

  it('says what a file is that is not text', () => {
    expect(() => decode(Buffer.from('PK\x03\x04....'))).toThrow(/a.json: it is an Excel workbook/);
    expect(() => decode(new Uint8Array(99))).toThrow(/filled with zeros/);
  });

  it('notices a gzip file that is cut short or changed', () => {
    const packed = gzipSync(utf8, { level: 0 });
    for (const length of [2, 20, packed.length - 3])
      expect(() => decode(packed.subarray(0, length))).toThrow(/cut short or damaged/);
    expect(() => decode(packed.with(20, 65))).toThrow(/cut short or damaged/);
  });

  it('stops unpacking a file that grows out of all proportion', () => {
    const megabyte = gzipSync(new Uint8Array(2 ** 20).fill(32));
    expect(() => decode(joinBytes(Array(4000).fill(megabyte)))).toThrow(/over 500 times its size/);
  });
});

describe('parseTable', () => {
  it('finds the separator and the header, and numbers the lines', () => {
    const table = parseTable('Day 1, cage 2\r\n\r\nBehavior ;Start;\r\n"a;\nb";1,5;\r\n;;\r\nc;2,5\r\n');
    expect(table.rows.slice(findHeader(table, (cells) => cells.includes('start')))).toEqual([
      { cells: ['Behavior', 'Start'], line: 3 },
      { cells: ['a;\nb', '1,5'], line: 4 },
      { cells: ['c', '2,5'], line: 7 },
    ]);
  });

  it('is not misled by a separator inside cells', () => {
    expect(parseTable('name,rates;more,note\nx,25;30,a\n').separator).toBe(',');
  });

  it('reads numbers', () => {
    expect(['1,5', '-.5e1', 'NA', '', '1.2.3', '0x10'].map(parseNumber)).toEqual([1.5, -5, NaN, NaN, null, null]);
  });
});
