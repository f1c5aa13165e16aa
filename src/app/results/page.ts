import type { ComponentType } from 'react';

export interface ResultsPage {
  id: string;
  name: string;
  /** The heading that it stands under. */
  group: string;
  /** One sentence: the question that it answers. */
  about: string;
  /** A lazy component, so that a page costs nothing until it is opened. */
  Page: ComponentType;
}
