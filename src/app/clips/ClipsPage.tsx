import { tableOf } from '../../core/table.ts';
import { plural } from '../../core/words.ts';
import { CLIP_FOLDER } from '../../project/clips/place.ts';
import type { Sampled, SampledClip } from '../../project/clips/sample.ts';
import { openBouts } from '../bouts/browsing.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { Card } from '../results/Card.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { UseRule } from '../rules/UseRule.tsx';
import { useProject } from '../state/project.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { formatTime, subjectName } from '../ui/format.ts';
import { GoTo } from '../ui/GoTo.tsx';
import { sampleFrom, SamplingFields, type SamplingQuery, useSamplingQuery } from './SamplingFields.tsx';
import { Messages, SavedClips } from './SavedClips.tsx';
import { ClipChoices, useClipSaving } from './saving.tsx';

const seconds = ({ start, end, fps }: SampledClip) => (end - start) / fps;

const nameOf = ({ behavior, mode }: SamplingQuery) => `${behavior} ${mode}`;

function ClipTable({ query, clips }: { query: SamplingQuery; clips: readonly SampledClip[] }) {
  const table = tableOf(`${nameOf(query)} clips`, clips, [
    ['Recording', ({ recording }) => recording],
    ['Who', ({ subjects, animals }) => subjects.map((subject) => subjectName(animals, subject)).join(', ')],
    ['First frame', ({ start }) => start],
    ['Last frame', ({ end }) => end - 1],
    ['Length (s)', (clip) => Math.round(100 * seconds(clip)) / 100],
    [query.mode === 'bouts' ? 'Bout (frames)' : 'Uncertain (frames)', ({ stretch }) => stretch.end - stretch.start],
  ]);
  function open(row: number): void {
    const bouts = [...clips.slice(row), ...clips.slice(0, row)].map(({ recording, start, end, subjects }) => ({
      recording,
      start,
      end,
      subject: subjects[0] ?? 'scene',
      behavior: query.behavior,
    }));
    openBouts(`Clips of ${query.behavior}`, bouts);
  }
  const total = clips.reduce((sum, clip) => sum + seconds(clip), 0);
  return (
    <TableCard
      title={`${plural(clips.length, 'clip')}, ${formatTime(total, 0)} in all`}
      note="Click a clip to see its frames. Stretches closer together than the extra frames share a clip."
      table={table}
      opens={(row, column) => (['Recording', 'First frame'].includes(column) ? () => open(row) : undefined)}
    />
  );
}

function NoClips({ query, sampled }: { query: SamplingQuery; sampled: Sampled }) {
  const { behavior, mode, source } = query;
  if (sampled.searched === 0 && source === 'model') {
    return (
      <div className="empty">
        <h2>No predictions of {behavior} yet</h2>
        <p>Train a model on the Label screen, or cut clips from the bouts that are labeled.</p>
        <div className="row">
          <UseRule behavior={behavior} source={source} onChange={sampleFrom} />
          <Button onClick={() => sampleFrom('manual')}>Use the labels</Button>
        </div>
      </div>
    );
  }
  const advice = source === 'model' ? 'Try a lower probability.' : 'Try another source.';
  return (
    <div className="empty">
      <h2>No clips</h2>
      <p>
        {mode === 'uncertain'
          ? `The model is not this unsure of ${behavior} for 5 frames in a row. Try a wider range of probability.`
          : `No video has a bout of ${behavior}. ${advice}`}
      </p>
    </div>
  );
}

function Sampler({ query }: { query: SamplingQuery }) {
  const sampling = useTask('sampleClips', query);
  const { work, saved, save } = useClipSaving();
  const hasPoses = useProject((state) => state.index.recordings.some(({ pose }) => pose));
  const { behavior, source } = query;
  const clips = sampling.data?.clips ?? [];
  const blocked = work.progress ? 'Clips are being written.' : sampling.progress && 'The clips are still being chosen.';
  return (
    <>
      <SamplingFields query={query} />
      <TaskStatus work={sampling} />
      <Messages serious messages={sampling.data?.problems ?? []} />
      {(clips.length > 0 || work.progress) && (
        <Card
          title="Save as MP4"
          note={`They go to a new folder in ${CLIP_FOLDER}. Cancelling, or leaving this page, keeps those that are finished.`}
        >
          <div className="row clip-choices">
            <Button
              look="primary"
              blocked={blocked}
              onClick={() => save({ clips, batch: nameOf(query) }, { behavior, source })}
            >
              {`Save ${plural(clips.length, 'clip')}`}
            </Button>
            <ClipChoices hasPoses={hasPoses} behavior={behavior} />
          </div>
          <TaskStatus work={work} />
          {saved && <SavedClips saved={saved} />}
        </Card>
      )}
      {clips.length > 0 && <ClipTable query={query} clips={clips} />}
      {sampling.data && clips.length === 0 && !sampling.progress && <NoClips query={query} sampled={sampling.data} />}
    </>
  );
}

export default function ClipsPage() {
  const query = useSamplingQuery();
  const hasVideo = useProject((state) => state.index.recordings.some(({ video }) => video));
  if (!hasVideo) {
    return (
      <div className="empty">
        <h2>No videos to cut clips from</h2>
        <p>This folder has none. Put each video beside its pose file, under the same name.</p>
        <CommandButton command="rescan" look="primary">
          Look again
        </CommandButton>
      </div>
    );
  }
  if (query) return <Sampler query={query} />;
  return (
    <div className="empty">
      <h2>No behaviors yet</h2>
      <p>Add a behavior on the Label screen and label a few bouts. Clips of them can then be saved here.</p>
      <GoTo screen="label" />
    </div>
  );
}
