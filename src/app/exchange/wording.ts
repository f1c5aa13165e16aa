/** Readers name the flag that settles a doubt. Here there is a control for it. */
export const withoutFlags = (text: string): string =>
  text.replace('--modifiers', '“Modifiers in names”').replace(/ \(--[\w-]+((, | or )--[\w-]+)*\)/g, '');

const TOOLS: [prefix: string, title: string][] = [
  ['boutline', 'Label JSON'],
  ['jabs-predictions', 'JABS predictions'],
  ['jabs', 'JABS'],
  ['boris-project', 'BORIS project'],
  ['boris', 'BORIS export'],
  ['bento', 'Bento'],
  ['caltech', 'Caltech'],
  ['simba', 'SimBA'],
  ['deepethogram', 'DeepEthogram'],
  ['anvil', 'Anvil'],
  ['mabe', 'MABe'],
  ['bout-table', 'Table of bouts'],
  ['frame-table', 'Table of frames'],
  ['annotator-table', 'Table of annotators'],
];

export const formatTitle = (format: string): string =>
  TOOLS.find(([prefix]) => format.startsWith(prefix))?.[1] ?? format;
