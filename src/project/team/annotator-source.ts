import { manual } from '../sources/built-in.ts';
import type { SourceKind } from '../sources/source.ts';
import { annotatorFolder, listAnnotators } from './annotators.ts';

export const annotator: SourceKind = {
  list: async ({ folder }) =>
    (await listAnnotators(folder)).map((name) => ({
      id: `annotator:${name}`,
      name: `Labels by ${name}`,
      byPeople: true,
    })),
  read: (project, recording, request) =>
    manual.read({ ...project, folder: annotatorFolder(project.folder, request.argument) }, recording, request),
};
