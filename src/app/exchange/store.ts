import { create } from 'zustand';
import type { LabelReadOptions } from '../../formats/label-file.ts';
import type { ChosenFile } from '../../project/exchange/chosen-files.ts';
import type { ImportOptions, PartChoice } from '../../project/exchange/plan.ts';

/** What has been chosen in the import dialog. */
interface ImportState {
  files: ChosenFile[];
  options: ImportOptions;
  /** Rises with every choice, and names the plan for it. */
  revision: number;
}

export const useImport = create<ImportState>(() => ({ files: [], options: {}, revision: 0 }));

function change(update: (state: ImportState) => Partial<ImportState>): void {
  useImport.setState((state) => ({ ...update(state), revision: state.revision + 1 }));
}

export const resetImport = (): void => change(() => ({ files: [], options: {} }));

const sameFile = (a: File, b: File) => a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;

export function addFiles(added: readonly File[]): void {
  change(({ files }) => {
    const fresh = added.filter((file) => !files.some((known) => sameFile(known.file, file)));
    return { files: [...files, ...fresh.map((file) => ({ id: crypto.randomUUID(), file, reading: {} }))] };
  });
}

export const removeFile = (id: string): void =>
  change(({ files }) => ({ files: files.filter((file) => file.id !== id) }));

export function setReading(ids: readonly string[], reading: LabelReadOptions): void {
  change(({ files }) => ({ files: files.map((file) => (ids.includes(file.id) ? { ...file, reading } : file)) }));
}

export function setOptions(chosen: ImportOptions): void {
  change(({ options }) => ({ options: { ...options, ...chosen } }));
}

export function choosePart(key: string, choice: PartChoice): void {
  const { parts } = useImport.getState().options;
  setOptions({ parts: new Map(parts).set(key, { ...parts?.get(key), ...choice }) });
}

export function mapBehavior(name: string, to: string | null): void {
  setOptions({ behaviors: new Map(useImport.getState().options.behaviors).set(name, to) });
}

export function mapAnimal(name: string, to: number | null): void {
  setOptions({ animals: new Map(useImport.getState().options.animals).set(name, to) });
}
