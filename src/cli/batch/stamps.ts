// What tells a batch that a file has changed. Its notes store these, so their form must stay.
import { stat } from 'node:fs/promises';
import { explainSystemError } from '../../storage/system-errors.node.ts';

const failWith = (path: string) => (error: unknown) => {
  throw explainSystemError(path, error);
};

/** The time of the last change cannot be set back, as the time of the last write can. */
export async function poseStampOf(path: string): Promise<string> {
  const { size, mtimeNs, ctimeNs } = await stat(path, { bigint: true }).catch(failWith(path));
  return `${size} ${mtimeNs} ${ctimeNs}`;
}

export async function videoStampOf(path: string): Promise<string> {
  const { size, mtimeMs } = await stat(path).catch(failWith(path));
  return `${size} ${Math.floor(mtimeMs)}`;
}
