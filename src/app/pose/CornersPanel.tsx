import { useQuery } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import { useCallback } from 'react';
import { cmPerPixelOf, type Corners, cornersAround, DEFAULT_ARENA_CM } from '../../core/heatmaps/arena.ts';
import { beginStep } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { mapLimited } from '../../project/files.ts';
import { cornerSetup } from '../../project/pose-inference/units.ts';
import { applyChange } from '../../project/setup/change.ts';
import { poseSetupOf } from '../../project/setup/pose-setup.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { writing } from '../session/project-lists.ts';
import { changeSetup } from '../setup/changes.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { runChange } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { announce, reportError, withProgress } from '../ui/toasts.ts';
import { arenaQuery, arenaSizeOf } from './arena.ts';
import { currentSetup, type Setup } from './choices.ts';
import { OptionFields } from './OptionFields.tsx';
import { chosenVideos } from './start.tsx';
import { usePose } from './state.ts';
import { useSketch } from './Viewer.tsx';

const SIDE = {
  key: 'arenaSizeCm',
  name: 'Side of the arena',
  unit: 'cm',
  hint: 'From corner to corner of the square floor.',
  usual: DEFAULT_ARENA_CM,
  min: 0.01,
};

const rounded = (value: number) => Number(value.toPrecision(4));

/** Gives each chosen video the scale of its own corners, as one undo step. */
async function applyCorners(): Promise<void> {
  const size = arenaSizeOf(await currentSetup('corners'));
  const videos = chosenVideos();
  let done = 0;
  const read = await withProgress('Reading the corners', (job) =>
    mapLimited(videos, 4, async ({ id }) => {
      beginStep(job, done++ / videos.length, 'Reading the corners');
      const { corners } = await queryClient.fetchQuery(arenaQuery(id));
      return corners ? [{ id, corners: corners.corners }] : [];
    }),
  );
  const found = read.flat();
  if (found.length === 0) return announce('Find their corners first.');
  const what = `Set the scale and corners of ${found.length > 1 ? plural(found.length, 'video') : found[0].id}`;
  await changeSetup(what, (settings) => ({
    recordings: found.flatMap(({ id, corners }) => cornerSetup(settings, id, corners, size).recordings ?? []),
  }));
  announce(`${what}.${found.length < read.length ? ' The others have no corners yet.' : ''}`);
}

function askToWrite({ files, filePose }: OpenRecording, corners: Corners, arenaSizeCm: number): void {
  async function write(): Promise<void> {
    closeDialog();
    const input = { recording: files.id, corners, arenaSizeCm, overwrite: true };
    const { file } = await writing(() =>
      withProgress('Writing the scale', (job) => runChange('writePoseFileScale', input, job)),
    );
    announce(`The scale is in ${file} now.`);
    if (useRecording.getState().id === files.id) await showRecording(files.id, true);
  }
  const actions = (
    <>
      <Button autoFocus onClick={closeDialog}>
        Leave it
      </Button>
      <Button look="primary" onClick={() => write().catch(reportError)}>
        Change the file
      </Button>
    </>
  );
  showDialog(
    <Dialog title="Change the pose file?" actions={actions}>
      <p>
        This writes {rounded(cmPerPixelOf(corners, arenaSizeCm))} cm per pixel into {files.pose}
        {filePose?.cmPerPixel ? `, in place of ${rounded(filePose.cmPerPixel)}` : ''}. It cannot be undone.
      </p>
      <p className="muted">Only other tools, such as JABS, need it there. Boutline keeps the scale in the project.</p>
    </Dialog>,
  );
}

export function CornersPanel({ id, setup }: { id: string; setup?: Setup }) {
  const corners = useQuery(arenaQuery(id)).data?.corners?.corners;
  const recording = useRecording((state) => state.recording);
  const settings = useProject(({ index }) => index.settings);
  const ticks = usePose(({ ticked }) => ticked.size);
  const size = arenaSizeOf(setup);
  useSketch(
    useCallback(
      (shown) =>
        shown === id && corners ? { corners: cornersAround(corners), cmPerPixel: cmPerPixelOf(corners, size) } : {},
      [id, corners, size],
    ),
  );
  if (!setup && !corners) return null;
  const applied = corners && applyChange(settings, cornerSetup(settings, id, corners, size));
  const isInUse = applied && JSON.stringify(poseSetupOf(applied, id)) === JSON.stringify(poseSetupOf(settings, id));
  const before = poseSetupOf(settings, id).cmPerPixel ?? recording?.filePose?.cmPerPixel;
  const isJabs = versionInName(recording?.files.pose ?? '') !== undefined;
  return (
    <section className="section" aria-label="Scale">
      <h2 className="section-title">Scale</h2>
      <OptionFields goal="corners" fields={[SIDE]} options={setup?.options ?? {}} />
      {corners && (
        <p className="pose-figure digits">
          <strong>{rounded(cmPerPixelOf(corners, size))}</strong> cm per pixel
        </p>
      )}
      {isInUse && (
        <p className="pose-status done">
          <Check /> The project uses this scale and these corners.
        </p>
      )}
      {corners && !isInUse && before && <p className="muted">The project now uses {rounded(before)}.</p>}
      {(ticks > 0 || (corners && !isInUse)) && (
        <Button look={ticks > 0 ? undefined : 'primary'} onClick={() => applyCorners().catch(reportError)}>
          {ticks > 0 ? `Use the corners of ${plural(ticks, 'video')}` : 'Use this scale and these corners'}
        </Button>
      )}
      {corners && recording && isJabs && (
        <Button look="quiet" onClick={() => askToWrite(recording, corners, size)}>
          Write it into the pose file…
        </Button>
      )}
    </section>
  );
}
