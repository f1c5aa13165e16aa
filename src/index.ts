// The library. Whatever is exported here has to keep working in every later release, so keep it small.

import type { LabelJson } from './formats/boutline/label-json.ts';
import { exportLabels as exportProjectLabels, type ExportOptions } from './project/export-labels.ts';
import { openProject } from './project/project.ts';
import { nodeFolder } from './storage/node-folder.node.ts';

export type { ExportOptions, LabelJson };

/** The labels of the project in `folder`, and what was assumed or left out on the way. */
export async function exportLabels(
  folder: string,
  options: ExportOptions = {},
): Promise<{ labels: LabelJson; warnings: string[] }> {
  return exportProjectLabels(await openProject(nodeFolder(folder)), options);
}
