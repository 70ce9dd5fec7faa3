// Regions and operations for tests. Nothing here needs Node, so a page can import it too.
import { recordingOf } from '../../src/audio/recording';
import { replay } from '../../src/edit/replay';

export const RATE = 44100;

export function box(startSample, endSample, lowHz = 0, highHz = RATE / 2) {
  return { kind: 'box', startSample, endSample, lowHz, highHz };
}

export function stroke(points, radiusSamples, radiusUnits, softness = 0, scale = 'linear') {
  return { kind: 'stroke', scale, points, radiusSamples, radiusUnits, softness };
}

export function lasso(points, scale = 'linear') {
  return { kind: 'lasso', scale, points };
}

/** A region of the first channel. Bare shapes are added. */
export function regionOf(...steps) {
  return {
    channels: [0],
    steps: steps.map((step) => ('kind' in step ? { mode: 'add', shape: step } : step)),
  };
}

/** One channel of samples after the operations. */
export async function edited(samples, operations, sampleRate = RATE) {
  const result = replay(recordingOf([samples], sampleRate), operations);
  return result.read(0, 0, samples.length);
}

/** The samples whose bits differ. */
export function changedSamples(before, after) {
  const [a, b] = [before, after].map((x) => new Uint32Array(x.buffer, x.byteOffset, x.length));
  return [...a.keys()].filter((n) => a[n] !== b[n]);
}

/** The largest difference, in dB below the reference's peak. */
export function peakErrorDb(reference, actual) {
  const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return 20 * Math.log10(peak(Array.from(reference, (x, n) => x - actual[n])) / peak(reference));
}
