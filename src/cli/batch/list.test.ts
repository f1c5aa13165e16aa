import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { inputsOf, inShard } from './inputs.ts';
import { listText, readList } from './list.ts';

function folderWith(...names: string[]) {
  const root = tempDirectory();
  const at = (name: string) => join(root, name);
  for (const name of names) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), '');
  }
  const read = (text: string | Buffer, cwd = root) => {
    writeFileSync(at('list.txt'), text);
    return readList(at('list.txt'), cwd);
  };
  return { at, read };
}

test.each([
  ['a byte-order mark and CRLF', '\ufeffa b.h5\r\n\r\nsub/é.h5\r\n'],
  ['UTF-16', Buffer.from('\ufeffa b.h5\r\nsub/é.h5\r\n', 'utf16le')],
  ['quotes and spaces', `  "a b.h5" \n\t'./sub/é.h5'`],
  ["a spreadsheet's heading and empty cells", 'Pose file,,\n"a b.h5",,\n,,\nsub/é.h5;\t'],
  ['comments', '# day one\na b.h5\n#old.h5\nsub/é.h5'],
  ["a shell's escapes and Windows' separators", 'a\\ b.h5\rsub\\é.h5'],
])('a list with %s reads like a clean one', async (_, text) => {
  const { at, read } = folderWith('a b.h5', 'sub/é.h5');
  expect(await read(text)).toEqual([at('a b.h5'), at('sub/é.h5')]);
});

test('a relative path may start at the list or the working folder, but not at both', async () => {
  const { at, read } = folderWith('a.h5', 'work/b.h5', 'both.h5', 'work/both.h5');
  expect(await read('a.h5\nb.h5\ngone.h5', at('work'))).toEqual(['a.h5', 'work/b.h5', 'gone.h5'].map(at));
  await expect(read('\nboth.h5', at('work'))).rejects.toThrow(/line 2 could mean/);
});

test('odd names survive, also in the copy for a cluster', async () => {
  const names = ['#1.h5', "it's, $x;.h5", 'say "hi".h5'];
  const { at, read } = folderWith(...names);
  expect(await read(names.join('\n'))).toEqual(names.map(at));
  expect(await read(listText(names.map(at)))).toEqual(names.map(at));
});

test('an empty list, or a pose file in its place, is refused', async () => {
  const { read } = folderWith();
  await expect(read('\n# nothing\n')).rejects.toThrow(/names no file/);
  await expect(read(Buffer.from('\x89HDF\r\n\x1a\n\0\0\0\0', 'latin1'))).rejects.toThrow(/where text was expected/);
});

test('videos find their newest poses, even if absent or linked, and a recording counts once', async () => {
  const { at } = folderWith('a.mp4', 'a_pose_est_v2.h5', 'a_pose_est_v6.h5', 'b_pose_est_v6.h5', 'x/c.avi', 'x/c.slp');
  symlinkSync(at('x/c.avi'), at('link.avi'));
  const inputs = await inputsOf(['a.mp4', 'a_pose_est_v6.h5', 'b.mp4', 'link.avi', 'none.mp4'].map(at));
  const poses = ['a_pose_est_v6.h5', 'b_pose_est_v6.h5', 'x/c.slp'].map(at);
  expect(inputs.map(({ pose }) => pose)).toEqual([...poses, undefined]);
  const shards = [1, 2, 3].map((number) => inShard(inputs, { number, count: 3 }).map(({ position }) => position));
  expect(shards).toEqual([[0, 3], [4], [2]]);
});

test('inputs whose outputs could share a name are contested', async () => {
  const rivals = ['/1/a.h5', '/2/A.slp', '/b_pose_est_v2.h5', '/b_pose_est_v6.h5', '/c.h5', '/c_pairs.h5'];
  const inputs = await inputsOf([...rivals, '/d.h5', '/d.h5']);
  expect(inputs.filter(({ contested }) => !contested).map(({ path }) => path)).toEqual(['/d.h5']);
});
