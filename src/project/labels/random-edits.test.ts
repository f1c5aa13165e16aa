import fc from 'fast-check';
import { expect, it } from 'vitest';
import { revertChanges } from '../../core/labels/changes.ts';
import { correctTracks, swapAnimals } from '../../core/labels/corrections.ts';
import { labelRange, labelRest } from '../../core/labels/edits.ts';
import { stateAfter } from '../../core/labels/history.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { toFrameStates } from '../../core/tracks/track.ts';
import { readLabels } from './recovery.ts';
import { FRAMES, openPage } from './store.fixtures.ts';

// The model is one number per frame for each track, as the user sees it, and undo is a stack of whole copies.

const RECORDINGS = ['a', 'sub/a'];
const SUBJECTS = ['0', '1', '2', '0>1', '1>0', '0>2', '2>0', '1>2', '2>1', 'scene'];
const BEHAVIORS = ['Groom', 'Rear', 'Jump'];
const EXCLUDES = { Groom: ['Rear'], Rear: ['Groom'], Jump: [] };

const mapTracks = (states) =>
  Object.fromEntries(
    BEHAVIORS.flatMap((behavior) => SUBJECTS.map((subject) => [`${behavior} ${subject}`, states(behavior, subject)])),
  );

function shown({ tracks, corrections }) {
  const corrected = correctTracks(tracks, corrections);
  return mapTracks((behavior, subject) => toFrameStates(trackOf(corrected, behavior, subject), FRAMES).join(''));
}

const flat = (model) => mapTracks((behavior, subject) => model[`${behavior} ${subject}`].join(''));

function applyToModel(model, { kind, behavior, subject, range, state, pair }) {
  const next = structuredClone(model);
  for (let frame = range.start; frame < range.end; frame++) {
    const own = next[`${behavior} ${subject}`];
    if (kind === 'rest' && own[frame] === -1) own[frame] = 0;
    if (kind === 'label') own[frame] = state;
    for (const other of kind === 'label' && state === 1 ? EXCLUDES[behavior] : []) {
      if (next[`${other} ${subject}`][frame] === 1) next[`${other} ${subject}`][frame] = 0;
    }
    for (const key of kind === 'swap' ? Object.keys(model) : []) {
      const from = key.replace(/\d/g, (digit) =>
        String(+digit === pair[0] ? pair[1] : +digit === pair[1] ? pair[0] : digit),
      );
      next[key][frame] = model[from][frame];
    }
  }
  return next;
}

function applyToLabels(labels, { kind, behavior, subject, range, state, origin, pair }) {
  const target = { behavior, subject, excludes: EXCLUDES[behavior] };
  if (kind === 'swap') return { ...labels, corrections: swapAnimals(labels.corrections, ...pair, range) };
  if (kind === 'rest') return labelRest(labels, target, range, { present: false });
  return labelRange(labels, target, range, state < 0 ? null : { present: state === 1, origin });
}

const action = fc.record({
  kind: fc.constantFrom('label', 'label', 'label', 'rest', 'swap', 'undo', 'undo', 'redo', 'reload', 'wait'),
  id: fc.constantFrom(...RECORDINGS),
  behavior: fc.constantFrom(...BEHAVIORS),
  subject: fc.constantFrom('0', '0', '1', '0>1', 'scene'),
  range: fc
    .tuple(fc.nat(FRAMES - 1), fc.nat(25))
    .map(([start, length]) => ({ start, end: Math.min(FRAMES, start + length + 1) })),
  state: fc.constantFrom(1, 1, 0, -1),
  origin: fc.constantFrom(undefined, 'accepted'),
  pair: fc.constantFrom([0, 1], [1, 2], [0, 2]),
});

it('follows a simple model through random edits, swaps, undos, redos and reloads', async () => {
  const trial = async (actions) => {
    let page = openPage();
    const models = Object.fromEntries(RECORDINGS.map((id) => [id, mapTracks(() => Array(FRAMES).fill(-1))]));
    const visited = Object.fromEntries(RECORDINGS.map((id) => [id, [flat(models[id])]]));
    const stacks = { undo: [], redo: [] };
    const edit = (id, change, model, stack) => {
      const made = page.store.edit(id, 'edit', change);
      if (made) stack.push({ id, made, before: models[id] });
      if (made) visited[id].push(flat(model));
      models[id] = model;
      return made;
    };
    for (const step of actions) {
      if (step.kind === 'wait' || step.kind === 'reload') await page.store.saved();
      if (step.kind === 'reload') page = openPage(page.folder);
      for (const id of RECORDINGS) await page.store.load(id);
      if (step.kind === 'undo' || step.kind === 'redo') {
        const last = stacks[step.kind].pop();
        const other = stacks[step.kind === 'undo' ? 'redo' : 'undo'];
        if (last) edit(last.id, (labels) => revertChanges(labels, last.made.changes), last.before, other);
      } else if (['label', 'rest', 'swap'].includes(step.kind)) {
        const model = applyToModel(models[step.id], step);
        if (edit(step.id, (labels) => applyToLabels(labels, step), model, stacks.undo)) stacks.redo = [];
      }
      for (const id of RECORDINGS) expect(shown(page.store.get(id))).toEqual(flat(models[id]));
    }
    await page.store.saved();
    for (const id of RECORDINGS) {
      expect(shown(await readLabels(page.folder, id))).toEqual(flat(models[id]));
      const history = await openPage(page.folder).disk.history(id);
      expect(visited[id].map((_, count) => shown(stateAfter(history, count)))).toEqual(visited[id]);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(action, { minLength: 15, maxLength: 40 }), trial), {
    seed: 7,
    numRuns: 60,
  });
});
