import { useEffect, useState } from 'react';
import {
  type RecordingSettings,
  type Settings,
  settingsOf,
  withRecordingSettings,
} from '../../formats/boutline/settings.ts';
import { mismatchesOf } from '../../project/timing.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { changeExclusion, useExcluded } from '../jabs/project-file.ts';
import { changeSettings } from '../session/project-lists.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import type { OpenRecording } from '../state/recording.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { announce, reportError } from '../ui/toasts.ts';
import { previewSettings } from './show-recording.ts';

type Update = Partial<RecordingSettings>;

const savedSettings = () => useProject.getState().index.settings;

/** Changes one recording's settings, and returns the step that takes it back. */
export async function changeRecording(id: string, update: Update, what: string): Promise<Step> {
  const before = settingsOf(savedSettings(), id);
  const opposite = Object.fromEntries(Object.keys(update).map((key) => [key, before[key]]));
  await changeSettings((settings) => withRecordingSettings(settings, id, update));
  return { what, reverse: () => changeRecording(id, opposite, what) };
}

function Alignment({
  recording,
  draft,
  set,
}: {
  recording: OpenRecording;
  draft: RecordingSettings;
  set: (update: Update) => void;
}) {
  const { video, pose } = recording.facts;
  if (!video || !pose) return null;
  const { offset = 0, scale = [1, 1], shift = [0, 0] } = draft;
  const extra = video.frames - pose.frames;
  const tracked = pose.imageSize;
  const pairOf = (key: 'scale' | 'shift', [x, y]: readonly number[], min?: number) => (
    <>
      <Field label={`${key === 'scale' ? 'Scale' : 'Shift'} x`}>
        <NumberInput step="any" min={min} value={x} onChange={(value) => set({ [key]: [value, y] })} />
      </Field>
      <Field label={`${key === 'scale' ? 'Scale' : 'Shift'} y`}>
        <NumberInput step="any" min={min} value={y} onChange={(value) => set({ [key]: [x, value] })} />
      </Field>
    </>
  );
  return (
    <>
      {mismatchesOf(recording.facts).map(({ kind, message }) => (
        <p key={kind}>{message}</p>
      ))}
      <Field
        label="Offset in frames"
        hint={`Pose frame 0 is drawn on video frame ${offset}. Labels stay with the pose's frames.`}
      >
        <NumberInput
          min={-pose.frames}
          max={video.frames}
          value={offset}
          onChange={(frames) => set({ offset: frames })}
        />
      </Field>
      {extra !== 0 && (
        <div className="fields">
          <Button onClick={() => set({ offset: 0 })}>Same first frame</Button>
          <Button onClick={() => set({ offset: extra })}>Same last frame</Button>
        </div>
      )}
      <div className="fields">
        {pairOf('scale', scale, 0.001)}
        {pairOf('shift', shift)}
      </div>
      {tracked && (tracked.width !== video.width || tracked.height !== video.height) && (
        <Button
          onClick={() => set({ scale: [video.width / tracked.width, video.height / tracked.height], shift: [0, 0] })}
        >
          Scale the poses to the video
        </Button>
      )}
    </>
  );
}

/** The picture behind it follows each change, so an alignment can be judged by eye before it is saved. */
export function RecordingDialog({ recording }: { recording: OpenRecording }) {
  const { files, facts } = recording;
  const { id } = files;
  const settings = useProject((state) => state.index.settings);
  const [update, setUpdate] = useState<Update>({});
  const [forAll, setForAll] = useState(settingsOf(settings, id).fps === undefined);
  const wasExcluded = useExcluded(files);
  const [excluded, setExcluded] = useState(wasExcluded);
  const draft = { ...settingsOf(settings, id), ...update };
  const set = (more: Update) => setUpdate({ ...update, ...more });
  useEffect(() => previewSettings(withRecordingSettings(settings, id, update)), [settings, id, update]);
  useEffect(() => () => previewSettings(savedSettings()), []);

  async function save(): Promise<void> {
    // Saving answers a mismatch even when the answer is to leave things as they are.
    const kinds = mismatchesOf(facts).map(({ kind }) => kind);
    const answered: Update = {
      ...(kinds.includes('length') && { offset: draft.offset ?? 0 }),
      ...(kinds.includes('scale') && { scale: draft.scale ?? [1, 1] }),
    };
    const { fps } = update;
    if (forAll && fps) await changeSettings((all): Settings => ({ ...all, fps }));
    const changes = { ...update, ...answered, ...(forAll && fps && { fps: undefined }) };
    if (Object.keys(changes).length > 0) pushStep(await changeRecording(id, changes, `Changed the settings of ${id}`));
    if (excluded !== wasExcluded) {
      pushStep(
        await changeExclusion(
          files,
          excluded,
          excluded ? `Excluded ${id} from training` : `Included ${id} in training`,
        ),
      );
    }
    closeDialog();
  }

  async function remove(): Promise<void> {
    closeDialog();
    pushStep(await changeRecording(id, { removed: true }, `Removed ${id}`));
    announce(`${id} is no longer listed. Its files and labels are untouched.`);
  }

  return (
    <Dialog
      title="Recording"
      aside
      onSubmit={() => void save().catch(reportError)}
      actions={
        <>
          <Button title="Its files and labels stay on disk" onClick={() => remove().catch(reportError)}>
            Remove from project
          </Button>
          <span className="grow" />
          <Button look="primary" type="submit">
            Save
          </Button>
        </>
      }
    >
      <p className="muted">{[files.video, files.pose].filter(Boolean).join(' with ')}</p>
      <CommandButton command="setup">Files, scale, landmarks and tags…</CommandButton>
      {!facts.video && !facts.pose?.fps && (
        <>
          <Field label="Frames per second" hint="No file states the rate.">
            <NumberInput step="any" min={0.001} value={draft.fps ?? recording.fps} onChange={(fps) => set({ fps })} />
          </Field>
          <Checkbox checked={forAll} onChange={setForAll}>
            Use it for every recording without a rate
          </Checkbox>
        </>
      )}
      <Checkbox checked={excluded} onChange={setExcluded}>
        Exclude from training
      </Checkbox>
      <Alignment recording={recording} draft={draft} set={set} />
    </Dialog>
  );
}
