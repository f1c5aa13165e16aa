import { join } from 'node:path';
import { hearCancel, type Job } from '../../core/job.ts';
import type { Cell, Table } from '../../core/table.ts';
import { fileNamePart } from '../../core/words.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import type { Figure } from '../../plots/figure.ts';
import { type Outcome, warn } from '../command.ts';
import { refuseInputs } from '../input-guard.ts';
import { plainLines } from '../inspect/fact-lines.ts';
import { writeOutputs } from '../output.ts';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export const tableFile = (table: Table, format: 'csv' | 'tsv' = 'csv'): NamedBytes => ({
  name: `${table.name}.${format}`,
  bytes: encodeCsv(table, { separator: format === 'tsv' ? '\t' : ',', missing: 'NA' }),
});

/** Names that are safe in a path, and that differ even on a disk that ignores case. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map(fileNamePart).map((name) => {
    let free = name;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${name} (${copy})`;
    taken.add(free.toLowerCase());
    return free;
  });
}

export async function figureFiles(figures: readonly Figure[], job: Job): Promise<NamedBytes[]> {
  const { encodeFigure } = await import('../../plots/figure-file.node.ts');
  const files: NamedBytes[] = [];
  for (const [i, name] of distinctNames(figures.map((figure) => figure.name)).entries()) {
    job.progress?.(i / figures.length, 'Drawing figures');
    for (const format of ['svg', 'png'] as const) {
      await hearCancel(job.signal);
      files.push({ name: `${name}.${format}`, bytes: await encodeFigure(figures[i], format) });
    }
  }
  return files;
}

/** Earlier results are replaced, but never a file that was read. */
export async function writeInto(
  outDir: string,
  files: readonly NamedBytes[],
  inputs: readonly string[],
): Promise<string[]> {
  const outputs = files.map(({ name, bytes }) => ({ path: join(outDir, name), bytes }));
  await refuseInputs(
    outputs.map(({ path }) => path),
    inputs,
    'Give --out-dir another folder.',
  );
  return writeOutputs(outputs);
}

export function alignedLines(rows: readonly (readonly Cell[])[]): string[] {
  const texts = rows.map((row) => row.map((cell) => (Number.isNaN(cell) ? 'undefined' : String(cell))));
  const widths = texts[0].map((_, c) => Math.max(...texts.map((row) => row[c].length)));
  return texts.map((row) =>
    row
      .map((text, c) => text.padEnd(widths[c]))
      .join('  ')
      .trimEnd(),
  );
}

/** Prints the warnings and the problems; a problem makes the exit code 1. */
export function outcomeOf(json: { warnings: string[]; problems: string[] }, lines: readonly string[]): Outcome {
  for (const warning of json.warnings) warn(plainLines([`warning: ${warning}`]));
  for (const problem of json.problems) warn(plainLines([`error: ${problem}`]));
  return { json, text: plainLines(lines), exitCode: json.problems.length > 0 ? 1 : 0 };
}
