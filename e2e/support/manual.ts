import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'shell-quote';
import { root } from '../../scripts/support/paths.mjs';

/** The code blocks of one language in a page of the manual. */
export function examplesIn(page: string, language: string): string[] {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].flatMap(([, own, code]) => (own === language ? [code] : []));
}

/** As paths from the repository's root. */
export const listPages = (): string[] =>
  ['', 'docs/', 'compatibility/'].flatMap((directory) =>
    readdirSync(join(root, directory)).flatMap((name) => (name.endsWith('.md') ? directory + name : [])),
  );

/** What a shell would hand to the command in this line. Of a line for `parallel`, that is its first run. */
export function argumentsOf(line: string): string[] {
  const [command, values = ''] = line.split(' ::: ');
  const words = parse(command.replace('{}', values.split(' ')[0])).flatMap((word) => {
    if (typeof word === 'string') return word;
    if ('comment' in word) return [];
    if (word.op === 'glob') return word.pattern;
    throw new Error(`The shell would take “${word.op}” for its own in: ${line}`);
  });
  return words.slice(words.indexOf('boutline') + 1);
}

/** The lines of a page's shell examples that run `boutline`. */
export const commandLinesIn = (page: string): string[] =>
  examplesIn(page, 'sh')
    .flatMap((code) => code.replace(/\\\n\s*/g, '').split('\n'))
    .filter((line) => /^(parallel )?boutline /.test(line));

/** What a generated page holds, after rewriting it if BOUTLINE_UPDATE_DOCS is set. */
export function generatedPage(page: string, text: string): string {
  if (process.env.BOUTLINE_UPDATE_DOCS) writeFileSync(join(root, page), text);
  return readFileSync(join(root, page), 'utf8');
}

export const markdownTable = (head: string[], rows: unknown[][]): string =>
  [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
