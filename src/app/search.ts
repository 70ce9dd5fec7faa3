export interface Searchable {
  readonly label: string;
  /** Other words that it is found by. */
  readonly about?: string;
}

/** Without case, accents or hyphens, so that "denoise" finds "De-noise", and with "z" as "s". */
function folded(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\p{Pd}’']/gu, '')
    .replace(/([iy])z(?=[aei])/g, '$1s');
}

/** Those that hold every word. First come labels that start with the words, and then those that hold them. */
export function matching<Item extends Searchable>(items: readonly Item[], query: string): Item[] {
  const words = folded(query).split(/\s+/).filter(Boolean);
  const holdsAll = (text: string): boolean => words.every((word) => folded(text).includes(word));
  const rank = ({ label }: Item): number =>
    [
      folded(label) === words.join(' '),
      folded(label).startsWith(words.join('')),
      holdsAll(label),
      true,
    ].indexOf(true);
  return items
    .filter(({ label, about = '' }) => holdsAll(`${label} ${about}`))
    .sort((a, b) => rank(a) - rank(b));
}
