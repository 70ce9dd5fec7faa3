/** "1 click", "12,000 clicks". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A file's name without its extension. */
export function stemOf(name: string): string {
  return name.replace(/(?<=.)\.[^. ]{1,5}$/, '');
}

/** A phrase with a capital and a full stop. */
export function sentenceOf(phrase: string): string {
  return `${phrase.charAt(0).toUpperCase()}${phrase.slice(1)}.`;
}

/** A part's level against the whole, such as "25 dB below the sound". */
export function levelInWords(db: number): string {
  return db > -1.5 ? 'which is most of the sound' : `${Math.round(-db)} dB below the sound`;
}
