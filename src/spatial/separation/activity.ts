// When a source sounds, in each of a few bands. Saved projects hold activities, so the bands and
// the packing are part of their format.
import { clamp, range } from '../../core/numbers';
import { sumOf } from '../../dsp/vectors';

const BAND_EDGES_HZ = [500, 1200, 2800];
export const BAND_COUNT = BAND_EDGES_HZ.length + 1;

/** No frame counts as quieter than this, against the mean, or a few frames would decide all. */
const FLOOR_DB = -30;
const STEPS_PER_DB = 4;

/** For each band, the power in each frame, with a mean of about 1. */
export type Activity = readonly Float32Array[];

export function bandAt(hz: number): number {
  return BAND_EDGES_HZ.filter((edge) => hz >= edge).length;
}

function normalised(powers: Float32Array): Float32Array {
  const mean = sumOf(powers) / powers.length || 1;
  return powers.map((power) => power / mean + 10 ** (FLOOR_DB / 10));
}

function overAllBands(bands: Activity): Float32Array {
  const total = new Float32Array(bands[0].length);
  for (const band of bands) band.forEach((power, frame) => (total[frame] += power / bands.length));
  return total;
}

/**
 * From the power that was measured in each band and frame. With a `freedom` of 1 each band follows
 * its own power. With 0 all follow their mean, which binds them together as one source.
 */
export function activityOf(powers: readonly Float32Array[], freedom: number): Activity {
  const bands = powers.map(normalised);
  const overall = overAllBands(bands);
  return bands.map((band) =>
    band.map((power, frame) => power ** freedom * overall[frame] ** (1 - freedom)),
  );
}

/** One byte a frame, band after band, in base 64. */
export function packActivity(activity: Activity): string {
  const byte = (power: number): number =>
    clamp(Math.round((10 * Math.log10(power) - FLOOR_DB) * STEPS_PER_DB), 0, 255);
  return btoa(String.fromCharCode(...activity.flatMap((band) => Array.from(band, byte))));
}

export function unpackActivity(text: string): Activity {
  const power = (byte: string): number =>
    10 ** ((byte.charCodeAt(0) / STEPS_PER_DB + FLOOR_DB) / 10);
  const powers = Float32Array.from(atob(text), power);
  const frameCount = Math.floor(powers.length / BAND_COUNT);
  return range(BAND_COUNT).map((band) =>
    powers.subarray(band * frameCount, (band + 1) * frameCount),
  );
}

/** From the quiet frames to the loud ones. Steady noise spans about 2 dB, and speech 10 or more. */
export function swingDb(activity: Activity): number {
  const sorted = overAllBands(activity).sort();
  const quantile = (share: number): number => sorted[Math.floor(share * sorted.length)];
  return 10 * Math.log10(quantile(0.97) / quantile(0.25));
}
