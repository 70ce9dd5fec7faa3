export const FREQUENCY_SCALES = ['linear', 'log', 'mel'] as const;
export type FrequencyScale = (typeof FREQUENCY_SCALES)[number];

/** The log scale turns linear below about here, so that it reaches 0 Hz. */
const LOG_KNEE_HZ = 20;

/**
 * Hertz to a scale's own units, in which a picture's rows are evenly spaced: hertz, octaves or
 * mels. Stored strokes are in these units, so the three curves are part of the project format.
 */
export function hzToUnits(scale: FrequencyScale, hz: number): number {
  switch (scale) {
    case 'linear':
      return hz;
    case 'log':
      return Math.asinh(hz / (2 * LOG_KNEE_HZ)) / Math.LN2;
    case 'mel':
      return 2595 * Math.log10(1 + hz / 700);
  }
}

export function unitsToHz(scale: FrequencyScale, units: number): number {
  switch (scale) {
    case 'linear':
      return units;
    case 'log':
      return 2 * LOG_KNEE_HZ * Math.sinh(units * Math.LN2);
    case 'mel':
      return 700 * (10 ** (units / 2595) - 1);
  }
}
