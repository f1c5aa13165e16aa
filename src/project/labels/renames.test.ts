import { expect, test } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { stateAfter } from '../../core/labels/history.ts';
import { viewOf } from '../../storage/folder-view.ts';
import { renameEverywhere } from '../behavior-labels.ts';
import { listBehaviors, newNameProblem, putBehavior } from '../behaviors.ts';
import { readSettings } from '../project.ts';
import { annotatorView } from '../team/annotator-view.ts';
import { addAnnotator, annotatorFolder } from '../team/annotators.ts';
import { readLabels } from './recovery.ts';
import { context, openPage, readJson, spansOf } from './store.fixtures.ts';

async function team() {
  const { folder, store, disk } = openPage();
  let listed = [];
  const reloadSettings = async () => void (listed = listBehaviors(await readSettings(folder)));
  await putBehavior(folder, newBehavior('Groom', []), { listed });
  await reloadSettings();
  await addAnnotator(folder, 'Rater A');
  const rater = openPage(viewOf(folder, annotatorView({ name: 'Rater A', blind: true })));
  await rater.store.load('a');
  rater.label(0, 5, true, { origin: 'accepted' });
  await rater.store.saved();
  const space = { folder, store, disk, contextOf: async () => context, listed: () => listed, reloadSettings };
  const rename = (name) => renameEverywhere(space, listed[0].name, { ...newBehavior(name, []) });
  const own = annotatorFolder(folder, 'Rater A');
  return {
    rater,
    own,
    rename,
    listed: space.listed,
    names: async () => [...(await readLabels(own, 'a')).tracks.keys()],
  };
}

test("an annotator's labels follow a behavior through its renames, and their files are not written", async () => {
  const { own, rename, names, listed } = await team();
  const before = await own.read('jabs/annotations/a.json');
  for (const name of ['Wash', 'Clean', 'Groom', 'Wash']) {
    await rename(name);
    expect(await names()).toEqual([name]);
  }
  expect((await readLabels(own, 'a')).tracks.get('Wash').get('0')).toEqual([
    { start: 0, end: 5, present: true, origin: 'accepted' },
  ]);
  expect(await own.read('jabs/annotations/a.json')).toEqual(before);
  expect(newNameProblem('Groom', listed())).toContain('former name of “Wash”');
});

test('an annotator who has not seen the rename yet saves under the new name, history included', async () => {
  const { rater, own, rename } = await team();
  await rename('Wash');
  rater.label(3, 5, null);
  rater.label(10, 15, true);
  await rater.store.saved();
  const expected = [
    [0, 3, true],
    [10, 15, true],
  ];
  expect(spansOf(await readLabels(own, 'a'), 'Wash')).toEqual(expected);
  expect(spansOf(rater.store.get('a'), 'Wash')).toEqual(expected);
  expect(JSON.stringify(await readJson(own, 'jabs/annotations/a.json'))).not.toContain('Groom');
  const history = await rater.disk.history('a');
  expect([history.entries.length, spansOf(stateAfter(history, 1), 'Wash')]).toEqual([3, [[0, 5, true]]]);
});
