import { digestOfText } from '../core/digest.ts';
import { isInputError } from '../core/errors.ts';
import { encodeLinks, parseLinks } from '../formats/boutline/links.ts';
import type { PoseFile } from '../formats/pose-file.ts';
import { readPoseFile } from '../formats/registry.ts';
import { type Folder, isChangedOnDisk } from '../storage/folder.ts';
import { withSource } from './files.ts';
import type { RecordingFiles } from './pairing.ts';
import { baseName, paths } from './paths.ts';

const RELINKED =
  'The pose file has changed since its instances were linked into animals, so they were linked again. ' +
  'Check that earlier labels are still on the right animals.';

/**
 * Reads a recording's pose file, under the file's own identities. Links made for untracked instances are stored the
 * first time and used from then on, so that no later release moves a label to another animal.
 */
export async function readPose(folder: Folder, recording: RecordingFiles & { pose: string }): Promise<PoseFile> {
  const poseFile = [baseName(recording.pose), recording.poseVideo].filter(Boolean).join(' ');
  const video = recording.poseVideo ?? baseName(recording.video ?? recording.id);
  const read = (links?: Int32Array) =>
    withSource(folder, recording.pose, (source) => readPoseFile(source, { links, video }));

  let path = paths.links(recording.id);
  let stored = await folder.read(path);
  let first: Int32Array | undefined;
  if (stored && parseLinks(stored, path).poseFile !== poseFile) {
    // Those are another pose file's, and are kept for when it is chosen again. They still fit if it was only renamed.
    first = parseLinks(stored, path).links;
    path = paths.links(`${recording.id}.${digestOfText(poseFile)}`);
    stored = await folder.read(path);
  }
  const links = stored ? parseLinks(stored, path).links : first;
  if (links) {
    try {
      return await read(links);
    } catch (error) {
      // Either the links no longer fit, or the file is bad; reading it without them tells which.
      if (!isInputError(error)) throw error;
    }
  }
  const file = await read();
  if (!file.links) return file;
  if (links) file.notices.push(RELINKED);
  try {
    await folder.write(path, encodeLinks({ poseFile, links: file.links }), {
      expected: stored,
    });
  } catch (error) {
    // Another reader has just stored the same links, or the folder is read-only and will hold no labels either.
    if (!isChangedOnDisk(error) && !isInputError(error)) throw error;
  }
  return file;
}
