// Records the release that package.json names: every kind of file, what comes out of them, and the public interface.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import manifest from '../package.json' with { type: 'json' };
import { describeInterface } from './check/commands.ts';
import { readContents } from './check/contents.ts';
import { compactJson } from './check/plain.ts';
import { writeEveryKind } from './make/files.ts';
import { librarySnapshot } from './make/library.ts';
import { releasePath } from './releases.ts';

const { values } = parseArgs({ options: { replace: { type: 'boolean' } } });
const target = releasePath(manifest.version);

if (existsSync(target) && !values.replace) {
  console.error(
    `${manifest.version} is recorded. Raise the version in package.json, or add --replace if it is not out yet.`,
  );
  process.exit(1);
}

const work = mkdtempSync(join(tmpdir(), 'boutline-release-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true }));
const [release, copy] = [join(work, 'release'), join(work, 'copy')];
mkdirSync(release);
await writeEveryKind(join(release, 'files'));
cpSync(join(release, 'files'), copy, { recursive: true });
const { contents, unread } = await readContents(copy);
if (unread.length > 0) throw new Error(`check/readers.ts has no reader for:\n${unread.join('\n')}`);
writeFileSync(join(release, 'contents.json'), `${compactJson(contents, 4)}\n`);
writeFileSync(join(release, 'interface.json'), `${compactJson(describeInterface(), 3)}\n`);
writeFileSync(join(release, 'library.ts'), await librarySnapshot());

rmSync(target, { recursive: true, force: true });
cpSync(release, target, { recursive: true });
console.log(`Recorded ${manifest.version} in ${target}`);
