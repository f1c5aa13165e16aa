import { fileNamePart } from '../../core/words.ts';

export interface OutputFile {
  /** Within the output folder. */
  path: string;
  bytes: Uint8Array;
}

/** Gives each name a file name of its own, even where two differ only in case or in signs that no file name takes. */
export function fileNamer(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let own = fileNamePart(name);
    for (let copy = 2; taken.has(own.toLowerCase()); copy++) own = `${fileNamePart(name)}_${copy}`;
    taken.add(own.toLowerCase());
    return own;
  };
}
