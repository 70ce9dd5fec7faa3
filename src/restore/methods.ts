// The detectors on offer, and what their thresholds mean.

export const METHODS = ['burin', 'a', 'b', 'c', 'b-median', 'c-median', 'template'] as const;
export type Method = (typeof METHODS)[number];

export interface MethodTraits {
  readonly label: string;
  /** The unit of an event's strength, and so of the threshold. */
  readonly unit: string;
  /** The threshold's default and its range. */
  readonly usual: number;
  readonly least: number;
  readonly most: number;
  /** Events this little below the threshold are doubtful: listed, and not repaired unless asked. */
  readonly doubt: number;
}

function published(label: string, usual: number, least = 0.05): MethodTraits {
  return { label, unit: '', usual, least, most: 1, doubt: 0 };
}

export const TRAITS: Readonly<Record<Method, MethodTraits>> = {
  burin: { label: 'Burin', unit: 'dB', usual: 15, least: 7.5, most: 30, doubt: 3 },
  a: published('A: amplitude', 0.8, 0.3),
  b: published('B: spectral', 0.5),
  c: published('C: residual', 0.3),
  'b-median': published('B with the median', 0.13),
  'c-median': published('C with the median', 0.13),
  template: published('Template', 0.8, 0.5),
};

export const USUAL_SENSITIVITY = 50;

/** Our detector's threshold in dB, which halves for every 50 of sensitivity from 0 to 100. */
export function sensitivityToThreshold(sensitivity: number): number {
  return TRAITS.burin.usual * 2 ** ((USUAL_SENSITIVITY - sensitivity) / 50);
}

export function thresholdToSensitivity(threshold: number): number {
  return USUAL_SENSITIVITY - 50 * Math.log2(threshold / TRAITS.burin.usual);
}

/** The weakest event that is listed at a threshold. */
export function listedFrom(method: Method, threshold: number): number {
  return Math.max(TRAITS[method].least, threshold - TRAITS[method].doubt);
}

export function strengthInWords(strength: number, { unit }: MethodTraits): string {
  return unit ? `${strength.toFixed(1)} ${unit}` : strength.toFixed(2);
}
