import { useEffect, useState } from 'react';
import { InputError } from '../../core/errors.ts';
import { canPickFolders, getReady, openHandle } from '../session/opening.ts';
import { useProject } from '../state/project.ts';
import { useFileTaker } from '../ui/file-taker.ts';
import { reportError } from '../ui/toasts.ts';

async function openDropped(item: DataTransferItem | undefined): Promise<void> {
  if (!canPickFolders)
    throw new InputError('This browser cannot open folders. Use Chrome or Edge, or run “boutline open FOLDER”.');
  // The item is only valid until the drop event ends, so nothing may be awaited before this.
  const handle = await item?.getAsFileSystemHandle();
  if (handle?.kind === 'directory') await openHandle(handle as FileSystemDirectoryHandle);
  else if (handle)
    throw new InputError(`${handle.name} is a file. Drop the folder that holds your videos and pose files.`);
}

/** Who takes dropped files: the view that asks for them, or else the open project, as labels. */
function takerOfFiles() {
  const { take, invitation } = useFileTaker.getState();
  if (take) return { take, invitation };
  if (!useProject.getState().session) return { invitation: 'Drop a folder to open it' };
  return {
    invitation: 'Drop label files to import them, or a folder to open it',
    take: (files: File[]) =>
      void import('../exchange/commands.ts').then(({ importFiles }) => importFiles(files)).catch(reportError),
  };
}

/** A folder can be dropped anywhere, at any time. */
export function DropZone() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on('dragover', () => {
      // With a project open it is most likely label files, which need no second set of workers.
      if (!useProject.getState().session) getReady();
      setOver(true);
    });
    on('dragleave', ({ relatedTarget }) => setOver(Boolean(relatedTarget)));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      const item = [...(dataTransfer?.items ?? [])].find(({ kind }) => kind === 'file');
      const { take } = takerOfFiles();
      if (take && !item?.webkitGetAsEntry()?.isDirectory) take([...(dataTransfer?.files ?? [])]);
      else openDropped(item).catch(reportError);
    });
    return () => listening.abort();
  }, []);
  return isOver && <div className="drop-zone">{takerOfFiles().invitation}</div>;
}
