import { InputError } from '../../core/errors.ts';
import { plural } from '../../core/words.ts';
import { mapLimited } from '../../project/files.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { baseName } from '../../project/paths.ts';
import { poseFileOf } from '../../project/pose-inference/pose-name.ts';
import { pause } from '../player/transport.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { currentSession, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { isAligned } from './adopt.ts';
import { arenaErrand, type ArenaGoal, arenaQuery } from './arena.ts';
import { currentSetup, type Setup } from './choices.ts';
import { descriptionQuery } from './networks.ts';
import { enqueue } from './queue.ts';
import { type Errand, usePose } from './state.ts';
import { stemOf, trackErrand } from './track.ts';

export type Video = RecordingFiles & { video: string };

export const hasVideo = (files: RecordingFiles): files is Video => files.video !== undefined;

/** The ticked videos, or else the one in view. */
export function chosenVideos(): Video[] {
  const { ticked } = usePose.getState();
  const isChosen = ({ id }: Video) => (ticked.size > 0 ? ticked.has(id) : id === useRecording.getState().id);
  return useProject.getState().index.recordings.filter(hasVideo).filter(isChosen);
}

/** An errand, and what it would take the place of. */
interface Planned {
  errand: Errand;
  loss?: string;
}

async function planTracking(videos: Video[], setup: Setup, fresh: boolean): Promise<Planned[]> {
  const { card } = await queryClient.fetchQuery(descriptionQuery('animals', setup));
  const aligned = videos.find(({ id, pose }) => pose && isAligned(id));
  if (aligned) {
    throw new InputError(
      `${aligned.id}: its poses were aligned to the video, and its labels and landmarks follow them. ` +
        'Before tracking it again, shift its labels by the offset and undo the alignment in its settings.',
    );
  }
  return mapLimited(videos, 16, async ({ id, video, pose }): Promise<Planned> => {
    const file = poseFileOf(video, card, stemOf({ id, video }));
    const { folder } = currentSession();
    try {
      await folder.checkWritable?.(file);
    } catch (error) {
      // There is nothing to ask. It fails alone, and the list says why.
      return { errand: { id, goal: 'animals', run: () => Promise.reject(error as Error) } };
    }
    const replace = Boolean(await folder.stat(file));
    const loss = replace ? `${file} is overwritten.` : pose && `${pose} stays on disk, but ${baseName(file)} is used.`;
    return { errand: trackErrand({ id, video, setup, card, replace, fresh }), loss };
  });
}

function planArena(goal: ArenaGoal, videos: Video[], setup: Setup): Promise<Planned[]> {
  return mapLimited(videos, 4, async ({ id }) => {
    const replace = Boolean((await queryClient.fetchQuery(arenaQuery(id)))[goal]);
    return { errand: arenaErrand(goal, id, setup, replace), loss: replace ? id : undefined };
  });
}

function ReplaceDialog({ planned }: { planned: Planned[] }) {
  const [{ errand }] = planned;
  const others = planned.filter(({ loss }) => !loss);
  const count = planned.length - others.length;
  const what = errand.goal === 'animals' ? 'poses' : errand.goal;
  const go = (chosen: Planned[]) => () => {
    closeDialog();
    enqueue(chosen.map((one) => one.errand));
  };
  const actions = (
    <>
      <Button autoFocus onClick={go(others)}>
        {others.length > 0 ? `Only the ${plural(others.length, 'other video')}` : 'Keep them'}
      </Button>
      <Button look="primary" onClick={go(planned)}>
        Replace
      </Button>
    </>
  );
  return (
    <Dialog title={`Replace the ${what} of ${plural(count, 'video')}?`} actions={actions}>
      <ul className="pose-losses">{planned.map(({ loss }, i) => loss && <li key={i}>{loss}</li>)}</ul>
      {what === 'poses' && (
        <p className="muted">
          Labels keep their frames and animal numbers. Afterward, check that they are on the right animals, and classify
          again.
        </p>
      )}
    </Dialog>
  );
}

export const NO_NETWORK = 'Add a network first.';
export const NO_VIDEO = 'Choose a video first.';

/** Runs the open tab's network on the chosen videos. It asks before it replaces anything. */
export async function start(fresh = false): Promise<void> {
  const { goal } = usePose.getState();
  const [videos, setup] = [chosenVideos(), await currentSetup(goal)];
  if (!setup || videos.length === 0) throw new InputError(setup ? NO_VIDEO : NO_NETWORK);
  pause();
  const planned = await (goal === 'animals' ? planTracking(videos, setup, fresh) : planArena(goal, videos, setup));
  if (planned.some(({ loss }) => loss)) showDialog(<ReplaceDialog planned={planned} />);
  else enqueue(planned.map(({ errand }) => errand));
}
