/** Names come from files, and must not steer the terminal. */
export const plainLines = (lines: readonly string[]): string =>
  lines.map((line) => line.replace(/\p{Cc}/gu, '\uFFFD')).join('\n');

/** Names and values in two columns, then the notices. A fact without a value is left out. */
export function factLines(facts: readonly [string, string | undefined][], notices: readonly string[] = []): string {
  const known = facts.filter(([, value]) => value);
  const width = Math.max(...known.map(([name]) => name.length)) + 2;
  return plainLines([...known.map(([name, value]) => name.padEnd(width) + value), ...notices]);
}
