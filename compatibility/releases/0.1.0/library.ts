// The library as this release gave it. The type check fails here if an export or a field is removed or narrowed.
import type * as library from '../../../src/index.ts';
import type { Fields, Serves } from '../../check/fields.ts';

type exportLabels = (
  folder: string,
  options?: ExportOptions,
) => Promise<{
  labels: LabelJson;
  warnings: string[];
}>;

type ExportOptions = {
  source?: string;
  recordings?: readonly string[];
  fps?: number;
};

type LabelJson = {
  formatVersion: 1;
  behaviors: {
    name: string;
    kind: 'state' | 'point';
    subject: 'animal' | 'pair' | 'scene';
    color: string;
    mutual?: boolean;
    key?: string;
    description?: string;
    group?: string;
  }[];
  recordings: {
    name: string;
    fps: number;
    frames: number;
    bouts: {
      behavior: string;
      subject: number | 'scene';
      start: number;
      end: number;
      startSeconds: number;
      endSeconds: number;
      present: boolean;
      source: string;
      target?: number;
      predictedBy?: string;
      confidence?: number;
      review?: string;
      reviewedBy?: string;
      reviewedAt?: string;
      reviewedSource?: string;
    }[];
    videoOffset?: number;
    video?: string;
    annotator?: string;
    animals?: string[];
    fullyLabeled?: {
      subject: number | 'scene';
      behavior: string;
      target?: number;
    }[];
    notes?: {
      start: number;
      end: number;
      tag: string;
      color: string;
      subject?: number;
      description?: string;
    }[];
  }[];
};

export type Kept = [
  Serves<typeof library.exportLabels, exportLabels>,
  Serves<Fields<exportLabels>, Fields<typeof library.exportLabels>>,
  Serves<Fields<ExportOptions>, Fields<library.ExportOptions>>,
  Serves<Fields<LabelJson>, Fields<library.LabelJson>>,
];
