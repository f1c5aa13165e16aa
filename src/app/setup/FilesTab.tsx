import { useQuery } from '@tanstack/react-query';
import { Check, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { formatCount, plural } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { comparable, type RecordingFiles } from '../../project/pairing.ts';
import { poseKey } from '../../project/setup/list-recordings.ts';
import { poseChoices, poseName, unusedPoses } from '../../project/setup/pose-choices.ts';
import { factsQuery, problemsOf } from '../recordings/facts.ts';
import { useProject } from '../state/project.ts';
import { useTask } from '../tasks/use-task.ts';
import { Checkbox } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { changeSetup } from './changes.ts';
import { FileSelect } from './FileSelect.tsx';
import { pair, reconnect } from './pairing.ts';
import { Rows } from './Rows.tsx';

type Run = (work: Promise<string[]>) => void;

function Fit({ files }: { files: RecordingFiles }) {
  const settings = useProject((state) => state.index.settings);
  const { data: facts } = useQuery(factsQuery(files));
  if (!facts) return <span className="muted">Reading…</span>;
  const problems = problemsOf(files.id, facts, settings);
  const { video, pose } = facts;
  if (problems.length === 0) {
    return (
      <span className="row">
        {video && pose && <Check size={14} className="good" role="img" aria-label="They fit" />}
        {plural((pose ?? video)?.frames ?? 0, 'frame')}
      </span>
    );
  }
  const lengths = video && pose && `${formatCount(video.frames)} and ${formatCount(pose.frames)} frames`;
  return (
    <span className="row caution" title={problems.join('\n')}>
      <TriangleAlert size={14} role="img" aria-label={problems.join(' ')} />
      {!lengths ? 'Cannot be read' : video.frames === pose.frames ? 'Sizes differ' : lengths}
    </span>
  );
}

function VideoCell({ files, run }: { files: RecordingFiles; run: Run }) {
  const { id, video, pose, poseVideo } = files;
  const { recordings, settings } = useProject((state) => state.index);
  if (video && !(pose && settingsOf(settings, id).video)) return video;
  const none = {
    name: 'No video',
    choose: () => void changeSetup(`Took the video from ${id}`, { recordings: [{ id, video: null }] }),
  };
  const options = (video ? [] : recordings).flatMap(({ video: name, pose: theirs }) =>
    name && pose ? { name, taken: Boolean(theirs), choose: () => run(pair(name, { pose, poseVideo })) } : [],
  );
  return <FileSelect label={`Video of ${id}`} current={video} none={none} options={options} />;
}

function StrayLabels({ run }: { run: Run }) {
  const recordings = useProject((state) => state.index.recordings);
  const summaries = useProject((state) => state.summaries);
  const { data: stray = [] } = useTask('strayLabels', undefined);
  const unlabeled = recordings.filter(({ id }) => !summaries.get(id)?.labeledFrames);
  if (stray.length === 0) return null;
  return (
    <section className="setup-stray" aria-label="Labels without a recording">
      <p>These labels are safe, but their files were renamed or moved. Choose the recording that each was made on.</p>
      {stray.map((labels) => (
        <div key={labels} className="row">
          <span className="clipped">{labels}</span>
          <FileSelect
            label={`Recording of the labels ${labels}`}
            none={{ name: 'Choose a recording', choose: () => undefined }}
            options={unlabeled.map(({ id }) => ({ name: id, choose: () => run(reconnect(labels, id)) }))}
          />
        </div>
      ))}
    </section>
  );
}

export function FilesTab() {
  const index = useProject((state) => state.index);
  const summaries = useProject((state) => state.summaries);
  const [search, setSearch] = useState('');
  const [onlyUnpaired, setOnlyUnpaired] = useState(false);
  const [notes, setNotes] = useState<string[]>([]);
  const run: Run = (work) => void work.then(setNotes, reportError);
  const { recordings } = index;
  const paired = recordings.filter(({ video, pose }) => video && pose);
  const taken = new Set(paired.map(poseKey));
  const choices = poseChoices(index).map((choice) => ({
    choice,
    name: poseName(choice),
    taken: taken.has(poseKey(choice)),
  }));
  const unused = unusedPoses(index);
  const shown = recordings.filter(
    ({ id, video = '', pose = '' }) =>
      !(onlyUnpaired && video && pose) && comparable(`${id} ${video} ${pose}`).includes(comparable(search)),
  );

  function row(files: RecordingFiles) {
    const { id, video, pose, poseVideo } = files;
    const current = pose && poseName({ pose, poseVideo });
    const labeled = summaries.get(id)?.labeledFrames;
    return (
      <tr key={id}>
        <td>
          <VideoCell files={files} run={run} />
        </td>
        <td>
          {video ? (
            <FileSelect
              label={`Pose file of ${video}`}
              current={current}
              none={{ name: 'No pose file', choose: () => run(pair(video, null)) }}
              options={choices.map(({ choice, ...rest }) => ({ ...rest, choose: () => run(pair(video, choice)) }))}
            />
          ) : (
            current
          )}
        </td>
        <td>
          <Fit files={files} />
        </td>
        <td className="muted">{labeled ? plural(labeled, 'frame') : 'None'}</td>
      </tr>
    );
  }

  return (
    <div className="setup-column setup-files">
      <div className="row">
        <p className="grow">
          {plural(recordings.length, 'recording')}, {formatCount(paired.length)} with both a video and poses.{' '}
          <span className="muted">Files are paired by name; choose another where that went wrong.</span>
        </p>
        <Checkbox checked={onlyUnpaired} onChange={setOnlyUnpaired}>
          Only unpaired
        </Checkbox>
        <input
          type="search"
          aria-label="Search the files"
          placeholder="Search"
          onChange={({ target }) => setSearch(target.value)}
        />
      </div>
      <StrayLabels run={run} />
      <Rows label="Pairs" heads={['Video', 'Pose file', 'Length', 'Labeled']} items={shown} row={row} />
      {shown.length === 0 && <p className="muted">{search ? 'No file has this name.' : 'Every file is paired.'}</p>}
      {notes.length > 0 && (
        <p className="caution" role="note">
          {notes.join(' ')}
        </p>
      )}
      {unused.length > 0 && (
        <details>
          <summary>{plural(unused.length, 'other pose file')} not in use</summary>
          <p className="muted setup-unused">{unused.map(poseName).join('\n')}</p>
        </details>
      )}
    </div>
  );
}
