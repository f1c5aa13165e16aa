import { byName } from '../collections.ts';
import { InputError } from '../errors.ts';
import { suggestName } from '../expressions/nearest-name.ts';
import { formatCount } from '../words.ts';

export interface Group {
  /** Its values, joined by a comma and a space. */
  label: string;
  /** One for each tag that groups. */
  values: string[];
  /** Counts the combinations of all tags but the last, or the values of a lone tag. */
  hue: number;
  /** From light to dark: the place of the last tag's value among `shades`. */
  shade: number;
  shades: number;
}

export interface GroupOrder {
  /** For each tag, the values that come first. */
  order?: Readonly<Record<string, readonly string[]>>;
  /** The tag that leads. Colors stay as they are. */
  sortBy?: string;
}

const MAX_PAIRS = 5000;
const MAX_LISTED = 8;
/** Long names would bury the sentence that they stand in. */
const MAX_LISTED_LETTERS = 110;

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MAX_LISTED);
  while (shown.length > 1 && shown.join(', ').length > MAX_LISTED_LETTERS) shown.pop();
  return (
    shown.join(', ') + (names.length > shown.length ? ` and ${formatCount(names.length - shown.length)} more` : '')
  );
}

/** Each value once: those of `first`, then numbers by size, then words by the alphabet. */
export function orderValues(values: Iterable<string>, first: readonly string[] = []): string[] {
  const present = new Set(values);
  const size = (value: string) => (Number.isFinite(Number(value)) ? Number(value) : Infinity);
  const sorted = [...present].sort((a, b) => size(a) - size(b) || byName(a, b));
  return [...new Set([...first.filter((value) => present.has(value)), ...sorted])];
}

const byPlaces = (a: number[], b: number[]) => a.map((place, i) => place - b[i]).find((step) => step !== 0) ?? 0;

/** The groups that the tags `by` make, in order, and the label of each item's group. */
export function groupsOf(
  items: readonly { handle: string; tags: Readonly<Record<string, string>> }[],
  by: readonly string[],
  { order = {}, sortBy }: GroupOrder = {},
): { groups: Group[]; labels: string[] } {
  if (sortBy !== undefined && !by.includes(sortBy)) {
    throw new InputError(`The groups cannot be sorted by “${sortBy}”, which does not group.${suggestName(sortBy, by)}`);
  }
  const places = by.map((tag) => {
    const lacking = items.filter(({ tags }) => !Object.hasOwn(tags, tag) || tags[tag] === '');
    if (lacking.length > 0) {
      const names = listed([...new Set(lacking.map(({ handle }) => handle))]);
      throw new InputError(`The tag “${tag}” is missing from ${names}. Give it a value there, or group by another.`);
    }
    const values = items.map(({ tags }) => tags[tag]);
    return new Map(orderValues(values, Object.hasOwn(order, tag) ? order[tag] : []).map((value, i) => [value, i]));
  });
  const found = new Map<string, { label: string; values: string[]; at: number[] }>();
  const labels = items.map(({ tags }) => {
    const values = by.map((tag) => tags[tag]);
    const label = values.join(', ') || 'All';
    if (found.get(label)?.values.some((value, i) => value !== values[i])) {
      throw new InputError(`Two groups would both be called “${label}”. Take the commas out of their tags.`);
    }
    found.set(label, { label, values, at: values.map((value, i) => places[i].get(value) ?? 0) });
    return label;
  });
  const isShaded = by.length > 1;
  const hues = new Map<string, number>();
  const colored = [...found.values()]
    .sort((a, b) => byPlaces(a.at, b.at))
    .map(({ label, values, at }) => {
      const family = String(isShaded ? at.slice(0, -1) : at);
      const hue = hues.get(family) ?? hues.size;
      hues.set(family, hue);
      const [shade, shades] = isShaded ? [at[by.length - 1], places[by.length - 1].size] : [0, 1];
      return { group: { label, values, hue, shade, shades }, lead: sortBy === undefined ? 0 : at[by.indexOf(sortBy)] };
    });
  return { groups: colored.sort((a, b) => a.lead - b.lead).map(({ group }) => group), labels };
}

/** The pairs that were asked for, checked and each once; or else all. */
export function pairsOf(groups: readonly string[], asked?: readonly (readonly [string, string])[]): [string, string][] {
  if (!asked) {
    if ((groups.length * (groups.length - 1)) / 2 > MAX_PAIRS) {
      throw new InputError(`${formatCount(groups.length)} groups are too many to compare in pairs; 100 is the most.`);
    }
    return groups.flatMap((a, i) => groups.slice(i + 1).map((b): [string, string] => [a, b]));
  }
  const pairs = new Map<string, [string, string]>();
  for (const [a, b] of asked) {
    const unknown = [a, b].find((name) => !groups.includes(name));
    if (unknown !== undefined) throw new InputError(`There is no group “${unknown}”.${suggestName(unknown, groups)}`);
    if (a === b) throw new InputError(`The group “${a}” cannot be compared with itself.`);
    const key = JSON.stringify([a, b].sort());
    if (!pairs.has(key)) pairs.set(key, [a, b]);
  }
  return [...pairs.values()];
}
