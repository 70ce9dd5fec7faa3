// What a measurement gives, and how it reads.

/** The largest positive 16-bit sample, which is where most clipped files have their flat tops. */
export const CLIP_LEVEL = 1 - 2 ** -15;

/** A level is −∞ for silence, and a loudness also where the sound is shorter than its window. */
export interface Levels {
  /** Integrated, in LUFS. */
  readonly loudness: number;
  /** Loudness range, in LU. */
  readonly range: number;
  /** Of the loudest 0.4 s, in LUFS. */
  readonly momentary: number;
  /** Of the loudest 3 s, in LUFS. */
  readonly shortTerm: number;
  /** In dBTP. */
  readonly truePeak: number;
  /** Of the largest sample, in dBFS. */
  readonly peak: number;
  /** How many samples lie at or past full scale. */
  readonly clipped: number;
}

/** To a tenth, as in "−16.0 LUFS". */
export function formatLevel(value: number, unit: string): string {
  const digits = Number.isFinite(value) ? Math.abs(value).toFixed(1) : '∞';
  return `${value < 0 && digits !== '0.0' ? '−' : ''}${digits} ${unit}`;
}

export function levelRows(levels: Levels): [name: string, value: string][] {
  const loudness = (lufs: number): string => (lufs > -Infinity ? formatLevel(lufs, 'LUFS') : '–');
  return [
    ['Loudness', loudness(levels.loudness)],
    ['Loudness range', formatLevel(levels.range, 'LU')],
    ['Loudest 3 s', loudness(levels.shortTerm)],
    ['Loudest 0.4 s', loudness(levels.momentary)],
    ['True peak', formatLevel(levels.truePeak, 'dBTP')],
    ['Sample peak', formatLevel(levels.peak, 'dBFS')],
    ['Clipped samples', levels.clipped.toLocaleString('en')],
  ];
}
