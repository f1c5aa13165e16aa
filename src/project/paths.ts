/** Where a project keeps its files. `id` is a recording's relative path without the extension. */
export const paths = {
  jabsProject: 'jabs/project.json',
  annotationFolder: 'jabs/annotations',
  annotations: (id: string) => `jabs/annotations/${id}.json`,
  predictions: (id: string) => `jabs/predictions/${id}.h5`,
  jabsArchiveFolder: 'jabs/archive',
  settings: 'boutline/settings.json',
  rottaRecord: 'boutline/rotta.json',
  extraLabelFolder: 'boutline/labels',
  extraLabels: (id: string) => `boutline/labels/${id}.json`,
  swaps: (id: string) => `boutline/identities/${id}.swaps.json`,
  links: (id: string) => `boutline/identities/${id}.links.json`,
  history: (id: string) => `boutline/history/${id}.json`,
  archiveFolder: 'boutline/archive',
  damaged: (path: string, digest: string) => `boutline/damaged/${path}.${digest}`,
  facts: (id: string) => `boutline/cache/recordings/${id}.json`,
};

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** With its closing slash; empty at the top. */
export const directoryOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export const withoutExtension = (path: string): string => path.replace(/\.[^./]+(\.gz)?$/i, '');
