import { useEffect } from 'react';
import { addTables, TABLE_TYPES, useEvaluation } from './store.ts';

const isTable = ({ name }: File) => TABLE_TYPES.split(',').some((type) => name.toLowerCase().endsWith(type));

/** Takes dropped tables before the page's own drop zone, which opens folders, hears of them. */
export function useTableDrop(): void {
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const take = (event: DragEvent) => {
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    const onOver = (event: DragEvent) => useEvaluation.getState().showsTables && take(event);
    const onDrop = (event: DragEvent) => {
      const tables = [...(event.dataTransfer?.files ?? [])].filter(isTable);
      if (tables.length === 0) return;
      take(event);
      // So that the page's drop zone goes away.
      dispatchEvent(new DragEvent('dragleave', { dataTransfer: event.dataTransfer }));
      addTables(tables);
    };
    addEventListener('dragover', onOver, options);
    addEventListener('drop', onDrop, options);
    return () => listening.abort();
  }, []);
}
