/** The items that share a key, in order of first appearance. Node 20 lacks `Map.groupBy`. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Orders names as people do: "cage 2" before "cage 10". */
export const byName = new Intl.Collator('en', { numeric: true }).compare;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** For plain data. The order of keys counts. */
export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
