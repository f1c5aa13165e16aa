import { useEffect } from 'react';

interface FirstDrop {
  /** Which of the dropped files the view wants. With none, the drop goes on to the page's own drop zone. */
  choose(files: File[]): File[];
  take(files: File[]): void;
  /** Whether to keep the drop zone's invitation away during a drag. */
  hidesInvitation(): boolean;
}

/** Hears of dropped files before the page's own drop zone, which opens folders and imports labels. */
export function useFirstDrop({ choose, take, hidesInvitation }: FirstDrop): void {
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const stop = (event: DragEvent) => {
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    const onDrop = (event: DragEvent) => {
      const files = choose([...(event.dataTransfer?.files ?? [])]);
      if (files.length === 0) return;
      stop(event);
      // So that the invitation goes away.
      dispatchEvent(new DragEvent('dragleave', { dataTransfer: event.dataTransfer }));
      take(files);
    };
    addEventListener('dragover', (event) => hidesInvitation() && stop(event), options);
    addEventListener('drop', onDrop, options);
    return () => listening.abort();
  }, [choose, take, hidesInvitation]);
}
