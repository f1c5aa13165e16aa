import { useQuery } from '@tanstack/react-query';
import { ArrowRight, Film, ScanEye } from 'lucide-react';
import { plural } from '../../core/words.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { pause } from '../player/transport.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';
import { showQualityLane } from './adopt.ts';
import { arenaQuery } from './arena.ts';
import type { Setup } from './choices.ts';
import { useDescription } from './NetworkPanel.tsx';
import { cancelQueue } from './queue.ts';
import { chosenVideos, NO_NETWORK, NO_VIDEO, start } from './start.tsx';
import { type Goal, usePose } from './state.ts';
import { Trial } from './Trial.tsx';
import { percent } from './VideoList.tsx';

const VERBS = { animals: 'Track', corners: 'Find corners', boli: 'Count boli', objects: 'Find objects' };

function Running() {
  const [queue, progress] = [usePose((state) => state.queue), usePose((state) => state.progress)];
  if (queue.length === 0 || !progress) return null;
  const { stage, fraction, detail } = progress;
  return (
    <div className="pose-running">
      <div className="row">
        <strong className="grow clipped" title={queue[0].id}>
          {stage} {queue[0].id}
        </strong>
        <Button onClick={cancelQueue}>Cancel</Button>
      </div>
      <progress aria-label={stage} value={fraction} />
      <small className="muted digits">{detail ?? percent(fraction)}</small>
      <small className="muted">
        {queue.length > 1 && `${plural(queue.length - 1, 'more video')} to go. `}You can label meanwhile.
      </small>
    </div>
  );
}

function startLabeling(): void {
  pause();
  showQualityLane();
  useView.setState({ screen: 'label' });
}

interface Props {
  goal: Goal;
  setup?: Setup;
  unfinished?: ReadonlyMap<string, number>;
}

/** Stays in view at the foot of the side column. */
export function RunPanel({ goal, setup, unfinished }: Props) {
  const { data, error } = useDescription(goal, setup);
  const { files, facts } = useRecording((state) => state.recording) ?? {};
  const { data: found } = useQuery({ ...arenaQuery(files?.id ?? ''), enabled: goal !== 'animals' && Boolean(files) });
  const [ticked, queue] = [usePose((state) => state.ticked), usePose((state) => state.queue)];
  const isTrying = usePose((state) => state.isTrying);
  const isQueued = (id?: string) => queue.some((errand) => errand.id === id && errand.goal === goal);

  const isUnderWay = ticked.size === 0 && isQueued(files?.id);
  const tracks = goal === 'animals' && !isUnderWay;
  const stoppedAt = tracks && ticked.size === 0 ? unfinished?.get(files?.video ?? '') : undefined;
  const isTracked = tracks && ticked.size === 0 && stoppedAt === undefined && Boolean(files?.video && files.pose);
  const unusable = setup ? error?.message : NO_NETWORK;
  const unwatchable = files?.video ? facts?.videoProblem : NO_VIDEO;
  const blocked = unusable ?? (ticked.size > 0 ? undefined : unwatchable);
  const isDone = goal === 'animals' ? isTracked : ticked.size === 0 && Boolean(found?.[goal]);
  const subject = ticked.size > 0 ? plural(chosenVideos().length, 'video') : 'this video';
  const action = isDone ? `${VERBS[goal]} again` : `${VERBS[goal]}${goal === 'animals' ? '' : ' in'} ${subject}`;
  return (
    <section className="section pose-run" aria-label="Run">
      <Running />
      {tracks && isTrying && setup && data && <Trial setup={setup} card={data.card} />}
      {tracks && (
        <CommandButton
          command="try-network"
          icon={<ScanEye size={15} />}
          aria-pressed={isTrying}
          blocked={unusable ?? unwatchable}
        >
          Try on this frame
        </CommandButton>
      )}
      {!isUnderWay && (
        <div className="row">
          <Button
            className="grow"
            look={isDone || !setup ? undefined : 'primary'}
            blocked={blocked}
            onClick={() => start().catch(reportError)}
          >
            {stoppedAt === undefined
              ? action
              : stoppedAt === 1
                ? 'Write the pose file'
                : `Resume from ${percent(stoppedAt)}`}
            <Key of="run-network" />
          </Button>
          {stoppedAt !== undefined && <Button onClick={() => start(true).catch(reportError)}>Start over</Button>}
          {isTracked && (
            <CommandButton command="save-overlay" icon={<Film size={14} />}>
              Overlay video…
            </CommandButton>
          )}
        </div>
      )}
      {isTracked && (
        <Button look="primary" onClick={startLabeling}>
          Label this video
          <ArrowRight size={15} />
        </Button>
      )}
    </section>
  );
}
