import { InputError } from '../../core/errors.ts';

/** A file that is something else, as opposed to a label file with a fault. */
export class NotLabelsError extends InputError {
  /** What it appears to be, to follow "it is". */
  content = '';
  advice = '';
}

const EXPECTED =
  'Expected labels from Boutline, JABS, BORIS, Bento, SimBA, DeepEthogram, Anvil or MABe, or a table of bouts or frames';

export function notLabels(
  file: string,
  content: string,
  advice = 'choose the file that holds them, or copy it again',
): Error {
  return Object.assign(new NotLabelsError(`${file}: it is ${content}. ${EXPECTED}: ${advice}.`), { content, advice });
}
