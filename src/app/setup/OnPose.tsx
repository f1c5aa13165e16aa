import type { ComponentType } from 'react';
import type { Pose } from '../../core/pose/pose.ts';
import { seek } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { usePlayback } from '../state/playback.ts';
import { useProject } from '../state/project.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';

export interface PoseViewProps {
  recording: OpenRecording;
  /** As it is set up by now. */
  pose: Pose;
  frame: number;
}

/** The choice of recording and frame, around a part of the set-up that is done on the picture. */
export function OnPose({ View }: { View: ComponentType<PoseViewProps> }) {
  const recordings = useProject((state) => state.index.recordings);
  const { id, recording, pose } = useRecording();
  const frame = usePlayback((state) => state.frame);
  return (
    <div className="setup-column">
      <div className="row setup-place">
        <select aria-label="Recording to set up" value={id} onChange={({ target }) => void showRecording(target.value)}>
          {recordings.map((files) => (
            <option key={files.id} value={files.id}>
              {files.id}
            </option>
          ))}
        </select>
        <input
          type="range"
          className="grow"
          aria-label="Frame to show"
          max={Math.max(0, (recording?.frames ?? 0) - 1)}
          value={frame}
          onChange={({ target }) => seek(target.valueAsNumber)}
        />
        <span className="muted digits">Frame {frame}</span>
      </div>
      {recording && pose ? (
        <View key={id} recording={recording} pose={pose} frame={frame} />
      ) : (
        <div className="empty">
          <p>
            {recording
              ? (recording.facts.poseProblem ?? 'This recording has no poses. Give it a pose file under Files.')
              : 'Opening…'}
          </p>
        </div>
      )}
    </div>
  );
}
