import { experimentPages } from '../experiment/pages.ts';
import { socialPages } from '../social/pages.ts';
import { agreementPages } from '../agreement/pages.ts';
import { clipsPages } from '../clips/pages.ts';
import { postprocessPages } from '../postprocess/pages.ts';
import { summariesPages } from '../summaries/pages.ts';

export const RESULTS_PAGES = [
  ...summariesPages,
  ...postprocessPages,
  ...clipsPages,
  ...agreementPages,
  ...socialPages,
  ...experimentPages,
];
