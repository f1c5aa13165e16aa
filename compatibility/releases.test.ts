import { cpSync, readFileSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../scripts/support/paths.mjs';
import { buildProgram } from '../src/cli/program.ts';
import { infoOf } from '../src/core/learn/model.ts';
import { readJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { parseModel } from '../src/formats/onnx/model-file.ts';
import { withSource } from '../src/project/files.ts';
import { classifyPoseFile } from '../src/project/learning/classify-file.ts';
import { listVersions } from '../src/project/learning/model-index.ts';
import { localPool } from '../src/project/learning/pool.ts';
import { services } from '../src/project/learning/services.ts';
import { modelFile } from '../src/project/learning/versions.ts';
import { Workshop } from '../src/project/learning/workshop.ts';
import { readPredictions } from '../src/project/predictions/read.ts';
import { openProject } from '../src/project/project.ts';
import { memoryFolder } from '../src/storage/memory-folder.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { tempDirectory } from '../src/storage/temp-directory.fixtures.ts';
import { breaksBetween, describeInterface } from './check/commands.ts';
import { readContents } from './check/contents.ts';
import { EXAMPLE_FILES } from './check/formats.ts';
import { filesIn, listReleases, readRecord, releasePath } from './releases.ts';

function copyOf(release) {
  const directory = tempDirectory();
  cpSync(releasePath(release, 'files'), directory, { recursive: true });
  return directory;
}

const closeTo = (values) => [...values].map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 4)));

describe.each(listReleases())('release %s', (release) => {
  it('opens whole, with what was recorded', async () => {
    const { contents, unread } = await readContents(copyOf(release));
    expect(unread).toEqual([]);
    // A later release may read more fields than were recorded, but no fewer and no others.
    for (const [folder, parts] of Object.entries(readRecord(release, 'contents.json'))) {
      for (const [part, recorded] of Object.entries(parts))
        expect.soft({ [part]: contents[folder][part] }, folder).toMatchObject({ [part]: recorded });
    }
  });

  it('has models that still predict what they did', async () => {
    const directory = copyOf(release);
    const [folder, outputs] = ['project', 'outputs'].map((name) => nodeFolder(join(directory, name)));
    const [project, pool] = [await openProject(folder), localPool(folder)];
    const stored = await readPredictions(project, 'cage-1');
    for (const place of ['jabs', 'boutline']) await folder.remove(`${place}/predictions/cage-1.h5`);
    const context = { project, workshop: new Workshop(pool), job: {}, emit: async () => {} };
    for (const version of await listVersions(folder))
      await services.classify(context, { version, behaviors: version.currentFor, recordings: ['cage-1'] });
    const again = await readPredictions(project, 'cage-1');
    const pairs = [...stored].flatMap(([behavior, bySubject]) =>
      [...bySubject].map(([subject, own]) => [again.get(behavior).get(subject), own]),
    );
    expect(pairs.length).toBeGreaterThanOrEqual(4);
    for (const [now, before] of pairs) {
      expect(now.states).toEqual(before.states);
      expect([...now.probability]).toEqual(closeTo(before.probability));
    }

    const file = await modelFile('locomotion.onnx', await outputs.read('locomotion.onnx'));
    const [classifier, out] = [
      { file, info: infoOf(parseModel(file.bytes, file.name)), backend: 'cpu' },
      memoryFolder(),
    ];
    await withSource(folder, 'cage-1_pose_est_v5.h5', (source) =>
      classifyPoseFile(source, classifier, { out: async () => out, pool }),
    );
    const read = async (from, path) => (await withSource(from, path, readJabsPredictions)).behaviors.get('Locomotion');
    const [now, before] = [await read(out, 'cage-1_behavior.h5'), await read(outputs, 'batch/cage-1_behavior.h5')];
    expect([...now.probabilities]).toEqual(closeTo(before.probabilities));
  });

  it('has lost no command, flag, choice or route', () => {
    expect(breaksBetween(readRecord(release, 'interface.json'), describeInterface())).toEqual([]);
  });

  it('is small, and names no folder of this machine', () => {
    const files = filesIn(releasePath(release)).map((path) => releasePath(release, path));
    expect(files.reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThan(1e6);
    const places = [root, homedir(), tmpdir()].map((place) => `${place}/`);
    expect(
      files.filter((file) => places.some((place) => place.length > 2 && readFileSync(file).includes(place))),
    ).toEqual([]);
  });
});

describe('the newest release', () => {
  const directory = releasePath(listReleases().at(-1), 'files');
  const files = filesIn(directory);
  const sources = filesIn(join(root, 'src'))
    .filter((path) => /\.tsx?$/.test(path) && !/\.(test|fixtures)\.ts$/.test(path))
    .map((path) => ({ path, text: readFileSync(join(root, 'src', path), 'utf8') }));
  const advice = 'see "Adding a kind of file" in compatibility/README.md';

  it('has a file of every versioned format', () => {
    const checksVersion = /parseVersioned\(|(FORMAT|PLAN)_VERSION =|Attribute\('formatVersion'/;
    const formats = sources.filter(({ text }) => checksVersion.test(text)).map(({ path }) => path);
    expect(
      formats.filter((path) => !(path in EXAMPLE_FILES)),
      advice,
    ).toEqual([]);
    expect(
      Object.values(EXAMPLE_FILES).filter((example) => example && !files.some((file) => example.test(file))),
    ).toEqual([]);
  });

  it('has, like the manual, every place in boutline/ that the code names', () => {
    const named = sources.flatMap(({ text }) =>
      [...text.matchAll(/['`](boutline\/[a-z][\w./-]*)/g)].map(([, path]) => path),
    );
    // Only an annotator's view of the project has this one.
    const places = [...new Set(named)].filter((place) => place !== 'boutline/annotator.json');
    expect(
      places.filter((place) => !files.some((file) => file.includes(`/${place}`))),
      advice,
    ).toEqual([]);
    const manual = readFileSync(join(root, 'docs', 'project-files.md'), 'utf8');
    expect(places.filter((place) => !manual.includes(`\`${place}`))).toEqual([]);
  });

  it('states a format version in every JSON file and plan of ours', () => {
    const ours = files.filter((path) =>
      /(\/boutline\/|^outputs\/|centroids).*\.(json|outline|bin)$|\/(analyses|maps)\/.*\.yaml$/.test(path),
    );
    const unversioned = ours.filter(
      (path) => !/formatVersion"?: ?\d/.test(readFileSync(join(directory, path), 'utf8')),
    );
    // An annotator's annotation files are in JABS's format, which has a "version" of its own.
    expect(unversioned.filter((path) => !path.includes('/annotations/'))).toEqual([]);
  });
});

it('tells a narrowed interface from a widened one', () => {
  function breaksAfter(change) {
    const program = buildProgram();
    const map = program.commands.find((command) => command.name() === 'map');
    change({ program, map, flag: (name) => map.options.find(({ long }) => long === name) });
    return breaksBetween(describeInterface(), describeInterface(program));
  }
  expect(
    breaksAfter(({ program, map, flag }) => {
      program.command('new').requiredOption('--needed <value>');
      map.option('--more').argument('[extra]');
      flag('--stage').argChoices.push('last');
      flag('--out-dir').makeOptionMandatory(false);
    }),
  ).toEqual([]);
  expect(breaksAfter(({ map }) => map.name('maps'))).toEqual(['boutline map is gone']);
  expect(
    breaksAfter(({ map, flag }) => {
      map.requiredOption('--needed <value>');
      flag('--out-dir').long = '--out';
      flag('--stage').argChoices.pop();
      flag('--fps').choices(['30']).makeOptionMandatory().conflicts('stage');
    }),
  ).toEqual([
    'boutline map --out-dir is gone',
    expect.stringMatching(/^boutline map --stage no longer takes \w+$/),
    'boutline map --fps is now required',
    'boutline map --fps no longer takes any value',
    'boutline map --fps no longer goes with --stage',
    'boutline map --out is new and required',
    'boutline map --needed is new and required',
  ]);
  const now = describeInterface();
  expect(breaksBetween(now, { ...now, routes: now.routes.slice(1) })).toEqual(['GET /folder/about is gone']);
});
