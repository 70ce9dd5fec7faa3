/** `crypto.randomUUID` is missing from pages that are served over plain HTTP. */
export function uniqueId(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('');
}
