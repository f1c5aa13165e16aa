/** What a format may or may not have a place for. */
export type Feature =
  'absence' | 'points' | 'notes' | 'annotators' | 'sources' | 'rate' | 'names' | 'scene' | 'settings';

interface FormatFacts {
  title: string;
  extension: string;
  /** Whether each recording gets a file of its own. */
  perRecording: boolean;
  holds: readonly Feature[];
}

const BOUT_TABLE = ['absence', 'points', 'annotators', 'sources', 'rate', 'names', 'scene'] as const;

/** The formats that labels can be written in. This file is light, so that menus and --help can list them. */
export const LABEL_FORMATS = {
  json: { title: 'Label JSON', extension: 'json', perRecording: false, holds: [...BOUT_TABLE, 'notes', 'settings'] },
  csv: { title: 'Bout table (CSV)', extension: 'csv', perRecording: false, holds: BOUT_TABLE },
  xlsx: { title: 'Bout table (Excel)', extension: 'xlsx', perRecording: false, holds: BOUT_TABLE },
  frames: {
    title: 'Per-frame CSV',
    extension: 'csv',
    perRecording: false,
    holds: ['absence', 'annotators', 'names', 'scene'],
  },
  annotators: {
    title: 'Per-frame CSV by annotator',
    extension: 'csv',
    perRecording: false,
    holds: ['annotators', 'scene'],
  },
  boris: {
    title: 'BORIS aggregated events',
    extension: 'csv',
    perRecording: false,
    holds: ['points', 'rate', 'names', 'scene'],
  },
  bento: { title: 'Bento', extension: 'annot', perRecording: true, holds: ['rate', 'scene'] },
  simba: { title: 'SimBA', extension: 'csv', perRecording: true, holds: ['absence', 'scene'] },
  deepethogram: { title: 'DeepEthogram', extension: 'csv', perRecording: true, holds: ['absence', 'scene'] },
  anvil: { title: 'Anvil', extension: 'anvil', perRecording: true, holds: ['annotators', 'names', 'scene'] },
  mabe: { title: 'MABe annotations', extension: 'parquet', perRecording: true, holds: [] },
  'mabe-csv': { title: 'MABe submission', extension: 'csv', perRecording: false, holds: [] },
} as const satisfies Record<string, FormatFacts>;

export type LabelFormat = keyof typeof LABEL_FORMATS;

export const LABEL_FORMAT_NAMES = Object.keys(LABEL_FORMATS) as LabelFormat[];

/** For a file chooser. Reading goes by content. */
export const LABEL_EXTENSIONS = '.json,.boris,.csv,.tsv,.txt,.xlsx,.annot,.anvil,.xml,.parquet,.gz';

/** The `format` of a file of JABS's predictions that was read as bouts. */
export const JABS_PREDICTIONS = 'jabs-predictions';
