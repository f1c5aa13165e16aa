import { isAccepted } from '../ui/choose-files.ts';
import { useFirstDrop } from '../ui/use-first-drop.ts';
import { addTables, TABLE_TYPES, useEvaluation } from './store.ts';

const TABLE_DROP = {
  choose: (files: File[]) => files.filter((file) => isAccepted(TABLE_TYPES, file)),
  take: addTables,
  hidesInvitation: () => useEvaluation.getState().showsTables,
};

export const useTableDrop = (): void => useFirstDrop(TABLE_DROP);
