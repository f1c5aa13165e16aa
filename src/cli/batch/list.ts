import { lstat, realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileError } from '../../core/errors.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { mapLimited } from '../../project/files.ts';
import { isVideoName, mayBePose } from '../../project/pairing.ts';
import { openFileSource } from '../../storage/file-source.node.ts';

const MAX_LIST_BYTES = 64 * 2 ** 20;
const HEADING = /^(pose|video|input|recording)?[ _]?(file|path)?[ _]?(name|path)?s?$/i;
const ADVICE = 'Give a text file with one pose file or video on each line.';

const isThere = (path: string) => lstat(path).then(Boolean, () => false);

/** Without the spaces and quotes around it, and the empty cells that a spreadsheet adds. */
function bare(line: string): string {
  const text = line.replace(/(?<![\s,;])[\s,;]+$/, '').replace(/^[\s,;]+/, '');
  if (/^".*"$/.test(text)) return text.slice(1, -1).replaceAll('""', '"');
  return /^(['‘“]).*['’”]$/.test(text) ? text.slice(1, -1) : text;
}

/** A file keeps its own name even if it is a link, since the results are named after it. */
async function canonical(path: string): Promise<string> {
  return join(await realpath(dirname(path)).catch(() => dirname(path)), basename(path));
}

/** As written, as a shell would read it, and with Windows' separators. */
function spellings(text: string): Set<string> {
  return new Set([text, text.replace(/^~(?=\/)/, homedir).replace(/\\(.)/g, '$1'), text.replaceAll('\\', '/')]);
}

async function placesOf(text: string, bases: string[]): Promise<string[]> {
  for (const spelling of spellings(text)) {
    const found = new Set<string>();
    for (const path of new Set(bases.map((base) => resolve(base, spelling))))
      if (await isThere(path)) found.add(await canonical(path));
    if (found.size > 0) return [...found];
  }
  return [];
}

async function readText(file: string): Promise<string> {
  const source = await openFileSource(file);
  try {
    if (source.size > MAX_LIST_BYTES) throw fileError(file, `it is too large to be a list. ${ADVICE}`);
    return decodeText(await source.read(0, source.size), file);
  } finally {
    source.close();
  }
}

/** The absolute paths that a list names, in order. A relative one starts at `root`, else at the list's folder or `cwd`. */
export async function readList(file: string, cwd = process.cwd(), root?: string): Promise<string[]> {
  const bases = root ? [resolve(cwd, root)] : [dirname(resolve(file)), cwd];
  const lines = (await readText(file))
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ text: bare(line), number: index + 1 }))
    .filter(({ text }) => text !== '');
  const entries = await mapLimited(lines, 16, async ({ text, number }) => {
    const [found, other] = await placesOf(text, bases);
    if (other) throw fileError(file, `line ${number} could mean ${found} or ${other}. Write the whole path.`);
    const isRemark = text.startsWith('#') || (number === lines[0].number && HEADING.test(text));
    if (isRemark && !(found && (isVideoName(found) || mayBePose(found)))) return [];
    return [found ?? (await canonical(resolve(bases[0], text)))];
  });
  const paths = entries.flat();
  if (paths.length === 0) throw fileError(file, `it names no file. ${ADVICE}`);
  return paths;
}

/** A list that `readList` reads back as these absolute paths. */
export function listText(paths: readonly string[]): string {
  return paths.map((path) => `"${path.replaceAll('"', '""')}"\n`).join('');
}
