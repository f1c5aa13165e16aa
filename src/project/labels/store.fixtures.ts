import { labelRange } from '../../core/labels/edits.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { labelDisk } from './label-disk.ts';
import { LabelStore } from './label-store.ts';

export const FRAMES = 60;

export const context = {
  videoName: 'a.mp4',
  frames: FRAMES,
  gaps: [[{ start: 20, end: 25 }], [], []],
  pointBehaviors: ['Jump'],
};

/** A label store as one page would have it. `drafts` stands for the browser's storage, and outlives the page. */
export function openPage(folder = memoryFolder(), { who = 'tester', drafts = new Map(), rest = undefined } = {}) {
  const notices = [];
  const disk = labelDisk(folder, { settleMs: 0 });
  const store = new LabelStore({
    disk,
    drafts: {
      put: async (draft) => void drafts.set(draft.recording, structuredClone(draft)),
      remove: async (recording) => void drafts.delete(recording),
    },
    contextOf: async (id) => ({ ...context, videoName: `${id}.mp4` }),
    who: () => who,
    rest,
    onNotice: (_id, message) => notices.push(message),
  });
  const label = (start, end, present, { behavior = 'Groom', subject = '0', id = 'a', origin = undefined } = {}) =>
    store.edit(id, `${behavior} ${start}`, (labels) =>
      labelRange(labels, { behavior, subject }, { start, end }, present === null ? null : { present, origin }),
    );
  return { folder, disk, store, drafts, notices, label };
}

export const spansOf = (labels, behavior = 'Groom', subject = '0') =>
  trackOf(labels.tracks, behavior, subject).map(({ start, end, present }) => [start, end, present]);

export const readJson = async (folder, path) => JSON.parse(new TextDecoder().decode(await folder.read(path)));

export const writeJson = (folder, path, value) => folder.write(path, new TextEncoder().encode(JSON.stringify(value)));
