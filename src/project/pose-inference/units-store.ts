import { memorySource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { cmPerPixelOf, type Corners } from '../../core/heatmaps/arena.ts';
import { hearCancel, type Job } from '../../core/job.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import { readStoredScale, type StoredScale, withCornerScale } from '../../formats/pose-inference/pose-scale.ts';
import { withSource } from '../files.ts';
import { paths } from '../paths.ts';
import { findRecording, type Project, updateSettings } from '../project.ts';
import { applyChange } from '../setup/change.ts';
import { cornerSetup, cornersInPose } from './units.ts';

export interface ScaleRequest {
  recording: string;
  /** In the video's pixels. */
  corners: Corners;
  arenaSizeCm: number;
  /** Replaces another scale, or other corners. */
  overwrite?: boolean;
}

export interface StoredIn {
  /** A path in the project. */
  file: string;
  cmPerPixel: number;
  notices: string[];
}

const figure = (cmPerPixel: number) => `${Number(cmPerPixel.toPrecision(5))} cm per pixel`;

const isOther = (stored: number | undefined, cmPerPixel: number): stored is number =>
  stored !== undefined && stored > 0 && Math.fround(stored) !== Math.fround(cmPerPixel);

const scaleOf = (settings: Settings, { recording, corners, arenaSizeCm }: ScaleRequest) =>
  cmPerPixelOf(cornersInPose(settings, recording, corners), arenaSizeCm);

/** `default_alignment` is a guess that stands in until the corners are known. */
function refuseOtherScale(file: string, stored: StoredScale, cmPerPixel: number): void {
  if (!isOther(stored.cmPerPixel, cmPerPixel) || stored.source === 'default_alignment') return;
  throw fileError(
    file,
    `it has a scale of ${figure(stored.cmPerPixel)}, and the corners give ${figure(cmPerPixel)}. It is kept unless you ask to overwrite it.`,
  );
}

/** Puts the scale and the corners in the project's setup. No pose file is changed. */
export async function storeCornerSetup(project: Project, request: ScaleRequest): Promise<StoredIn> {
  const { recording, corners, arenaSizeCm, overwrite } = request;
  const { pose } = findRecording(project, recording);
  const cmPerPixel = scaleOf(project.settings, request);
  const isKnown = settingsOf(project.settings, recording).cmPerPixel === cmPerPixel;
  if (!overwrite && !isKnown && pose && versionInName(pose) !== undefined) {
    refuseOtherScale(pose, await withSource(project.folder, pose, readStoredScale), cmPerPixel);
  }
  await updateSettings(project.folder, (settings) => {
    const changed = applyChange(settings, cornerSetup(settings, recording, corners, arenaSizeCm));
    if (overwrite) return changed;
    const [before, after] = [settings, changed].map((value) => settingsOf(value, recording));
    refuseOtherScale(recording, before, cmPerPixel);
    const [drawn, found] = [before, after].map((own) => own.landmarks?.find(({ name }) => name === 'corners')?.points);
    if (!drawn || String(drawn) === String(found)) return changed;
    throw fileError(recording, 'it has other corners in the project. They are kept unless you ask to overwrite them.');
  });
  return { file: paths.settings, cmPerPixel, notices: [] };
}

/** Writes the scale into the recording's JABS pose file, which is replaced whole or not at all. */
export async function writePoseFileScale(project: Project, request: ScaleRequest, job: Job = {}): Promise<StoredIn> {
  const { folder, settings } = project;
  const { pose, video, id } = findRecording(project, request.recording);
  if (!pose) throw fileError(video ?? id, 'it has no pose file to put the scale in.');
  if (!/\.(h5|hdf5)$/i.test(pose)) {
    throw fileError(pose, "only a JABS pose file has a place for a scale. Keep it in the project's setup instead.");
  }
  checkLimit(pose, (await folder.stat(pose))?.size ?? 0, limits.arrayBytes, 'bytes');
  const expected = await folder.read(pose);
  if (!expected) throw fileError(pose, 'it is no longer there.');
  const cmPerPixel = scaleOf(settings, request);
  const stored = await readStoredScale(memorySource(pose, expected));
  if (!request.overwrite) refuseOtherScale(pose, stored, cmPerPixel);

  const notices: string[] = [];
  if (stored.cmPerPixel !== Math.fround(cmPerPixel)) {
    const bytes = await withCornerScale(expected, pose, cmPerPixel);
    await hearCancel(job.signal);
    await folder.write(pose, bytes, { expected });
    if (await folder.stat(paths.predictions(id))) notices.push(`${pose} has changed, so classify ${id} again.`);
  }
  const own = settingsOf(settings, id).cmPerPixel;
  if (isOther(own, cmPerPixel)) notices.push(`${id}: the project's own ${figure(own)} still counts in Boutline.`);
  return { file: pose, cmPerPixel, notices };
}
