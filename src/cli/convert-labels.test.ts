import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { BORIS_PROJECT } from '../formats/labels/tool-files.fixtures.ts';
import { hasSharedData, sharedPath } from '../shared-data.fixtures.ts';
import { convertLabels } from './convert-labels.ts';
import { inspectFile } from './inspect/inspect-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'boutline-convert-'));
afterAll(() => rmSync(folder, { recursive: true }));

function put(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it('converts by the ending of --out, and replaces nothing unasked', async () => {
  const [from, out] = [put('study.boris', BORIS_PROJECT), join(folder, 'study.anvil')];
  const { json } = await convertLabels([from], { out });
  expect(json).toMatchObject({ format: 'anvil', bouts: 3, dropped: { length: 2 } });
  expect(json.files.map((path) => basename(path))).toEqual(['study.anvil', 'anvil-spec-2.xml']);
  const places = async (path) =>
    (await inspectFile(path, { fps: 20 })).json.bouts.map(({ subject, start, end }) => [subject, start, end]);
  expect(await places(out)).toEqual(await places(from));
  await expect(convertLabels([from], { out })).rejects.toThrow(/--overwrite/);
  await expect(convertLabels([out], { out, overwrite: true })).rejects.toThrow(/would replace this input/);
});

it('reads by the columns given, and lists files that name no annotator by their names', async () => {
  const files = [put('first.csv', 'v,a,b,c\ncage,1,2,dig\n'), put('second.csv', 'v,a,b,c\ncage,2,3,dig\n')];
  const columns = { recordingColumn: 'v', startColumn: 'a', endColumn: 'b', behaviorColumn: 'c' };
  const out = join(folder, 'both.csv');
  await convertLabels(files, { ...columns, firstFrame: 1, endFrame: 'included', format: 'annotators', out });
  expect(readFileSync(out, 'utf8')).toBe('video,frame,first,second\ncage,0,dig,NA\ncage,1,dig,dig\ncage,2,NA,dig\n');
});

describe.skipIf(!hasSharedData)('real files', () => {
  const facts = hasSharedData ? JSON.parse(readFileSync(sharedPath('data/formats/facts.json'), 'utf8')) : {};

  it.each(Object.entries(facts).filter(([, { kind }]) => kind === 'labels'))(
    'inspect agrees with an independent reader on %s',
    async (file, fact) => {
      const { json } = await inspectFile(sharedPath('data/formats', file), fact.fpsInFile ? {} : { fps: fact.fps });
      const isCovered = (name) => name === (fact.recording ?? name);
      const bouts = json.bouts.filter(({ recording }) => isCovered(recording));
      const counts = {};
      for (const { behavior } of bouts) counts[behavior] = (counts[behavior] ?? 0) + 1;
      expect({ format: json.format, bouts: counts }).toEqual({ format: fact.format, bouts: fact.bouts });
      expect(bouts[0]).toMatchObject(fact.first);
      expect(json.recordings.find(({ name }) => isCovered(name))).toMatchObject({
        fps: fact.fps,
        fpsInFile: fact.fpsInFile,
      });
    },
  );

  it('Anvil files become the expected table of annotators, which reads back', async () => {
    const [source, out] = [sharedPath('methods/agreement/annotators'), join(folder, 'frames.csv')];
    const { json } = await convertLabels([join(source, 'anvil')], { fps: 1, format: 'annotators', out });
    expect(json.notices).toEqual([expect.stringMatching(/f612e4e9.*_02\.anvil: .*overlap/)]);
    const rowsOf = (path) =>
      readFileSync(path, 'utf8')
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(','));
    const [header, ...rows] = rowsOf(out);
    expect(header).toEqual(['video', 'frame', 'DAH', 'OM', 'tmw']);
    const runs = header.slice(2).flatMap((annotator, column) => {
      const found = [];
      for (const [video, frame, ...labels] of rows) {
        if (found.at(-1)?.[0] === video && found.at(-1)[4] === labels[column]) found.at(-1)[3]++;
        else found.push([video, annotator, frame, 1, labels[column]]);
      }
      return found.map(String);
    });
    const expected = rowsOf(join(source, 'expected/frame_runs.csv')).slice(1);
    expect(runs.sort()).toEqual(expected.map(String).sort());

    const back = (await inspectFile(out, { fps: 1 })).json.bouts;
    expect(
      back
        .map(({ recording, annotator, start, end, behavior }) =>
          String([`${recording}.mp4`, annotator, start, end - start, behavior]),
        )
        .sort(),
    ).toEqual(
      expected
        .filter((run) => run[4] !== 'NA')
        .map(String)
        .sort(),
    );
  });
});
