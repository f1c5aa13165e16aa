// Digests are stored, in the names of files and as the keys of caches, so they must never change.

/** FNV-1a, twice over: enough to tell versions of one file apart. */
export function digest(parts: readonly (Uint8Array | null)[]): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (const bytes of parts) {
    for (let i = 0; bytes && i < bytes.length; i++) {
      a = Math.imul(a ^ bytes[i], 0x01000193);
      b = Math.imul(b ^ bytes[i], 0x85ebca6b) ^ (b >>> 15);
    }
    a = Math.imul(a ^ (bytes?.length ?? -1), 0x01000193);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

export const digestOfText = (text: string): string => digest([new TextEncoder().encode(text)]);

export const digestOfJson = (value: unknown): string => digestOfText(JSON.stringify(value));
