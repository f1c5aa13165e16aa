import { useQuery } from '@tanstack/react-query';
import { settingsOf } from '../../formats/boutline/settings.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { ASSUMED_FPS, timingOf } from '../../project/timing.ts';
import { factsQuery } from '../recordings/facts.ts';
import { useProject } from '../state/project.ts';
import { Field } from '../ui/Field.tsx';
import { formatRate, formatTime } from '../ui/format.ts';
import { changeSetup } from './changes.ts';
import { CommitInput, numberOrNone } from './CommitInput.tsx';
import { Rows } from './Rows.tsx';

const RATE = { type: 'number', step: 'any', min: 0.001 };

function RateRow({ files }: { files: RecordingFiles }) {
  const { id } = files;
  const settings = useProject((state) => state.index.settings);
  const { data: facts } = useQuery(factsQuery(files));
  const timing = facts && timingOf(id, facts, settings);
  const stated = facts?.pose?.fps;
  return (
    <tr>
      <td>{id}</td>
      <td>
        {stated ? (
          `${formatRate(stated)}, from the pose file`
        ) : (
          <CommitInput
            {...RATE}
            aria-label={`Rate of ${id}`}
            placeholder={String(settings.fps ?? `${ASSUMED_FPS} assumed`)}
            value={settingsOf(settings, id).fps}
            onCommit={(text) => changeSetup(`Set the rate of ${id}`, { recordings: [{ id, fps: numberOrNone(text) }] })}
          />
        )}
      </td>
      <td className="muted">{timing && formatTime(timing.frames / timing.fps, 1)}</td>
    </tr>
  );
}

export function RateTab() {
  const { recordings, settings } = useProject((state) => state.index);
  const withoutVideo = recordings.filter(({ video }) => !video);
  if (withoutVideo.length === 0) {
    return (
      <div className="empty">
        <h2>Every recording has a video</h2>
        <p>Each video gives its own frame rate. Here you would set it for poses that have no video.</p>
      </div>
    );
  }
  return (
    <div className="setup-column setup-rates">
      <Field
        label="Frames per second"
        hint="For every recording whose files state no rate, unless it has its own below. Labels stay on their frames; times, speeds and features follow."
      >
        <CommitInput
          {...RATE}
          placeholder={`${ASSUMED_FPS} assumed`}
          value={settings.fps}
          onCommit={(text) => changeSetup('Set the frame rate', { project: { fps: numberOrNone(text) } })}
        />
      </Field>
      <Rows
        label="Rates"
        heads={['Recording without a video', 'Its own rate', 'Duration']}
        items={withoutVideo}
        row={(files) => <RateRow key={files.id} files={files} />}
      />
    </div>
  );
}
