/** The position after each 00 00 01, which starts every header of the MPEG family. */
export function* startCodes(data: Uint8Array): Generator<number, void> {
  for (let at = data.indexOf(1, 2); at >= 0; at = data.indexOf(1, at + 1)) {
    if (data[at - 1] === 0 && data[at - 2] === 0) yield at + 1;
  }
}

export function findStartCode(data: Uint8Array, code: number): number | undefined {
  for (const at of startCodes(data)) if (data[at] === code) return at;
  return undefined;
}
