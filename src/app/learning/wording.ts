/** "distance from NOSE to BASE_TAIL" becomes "Distance from nose to base tail". */
export function inPlainWords(text: string): string {
  const plain = text.replaceAll('_', ' ').replace(/\b[A-Z]{3,}\b/g, (word) => word.toLowerCase());
  return plain.charAt(0).toUpperCase() + plain.slice(1);
}
