import { closest } from 'fastest-levenshtein';

const MAX_COMPARED = 200;

/** The valid name that a mistyped one was most likely meant to be. One that ends with it lacks only its path. */
function nearestName(typed: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const wanted = typed.toLowerCase().slice(0, MAX_COMPARED);
  const lowered = names.map((name) => name.toLowerCase());
  const completed = lowered.find((name) => name.endsWith(`/${wanted}`) || name.endsWith(` ${wanted}`));
  return names[lowered.indexOf(completed ?? closest(wanted, lowered))];
}

/** A sentence to end a message with, or nothing if there are no names. */
export function suggestName(typed: string, names: readonly string[]): string {
  const nearest = nearestName(typed, names);
  return nearest === undefined ? '' : ` The nearest is “${nearest}”.`;
}
