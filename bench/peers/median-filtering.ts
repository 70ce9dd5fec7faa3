// The usual way to take hits from music: medians along time and along frequency (FitzGerald, 2010).
import { powersOf, signalOf, spectraOf } from '../../src/dsp/spectra';

const FRAME_SIZE = 2048;
const RADIUS = 15;

/** Of the values within `RADIUS`, which are kept in order as the window slides. */
function runningMedians(values: ArrayLike<number>): Float32Array {
  const sorted: number[] = [];
  const medians = new Float32Array(values.length);
  for (let centre = -RADIUS; centre < values.length; centre++) {
    const [going, coming] = [values[centre - RADIUS - 1], values[centre + RADIUS]];
    if (going !== undefined) sorted.splice(sorted.indexOf(going), 1);
    if (coming !== undefined)
      sorted.splice(sorted.findLastIndex((value) => value < coming) + 1, 0, coming);
    if (centre >= 0) medians[centre] = sorted[sorted.length >> 1];
  }
  return medians;
}

export function withoutHitsByMedians(samples: Float32Array): Float32Array {
  const spectra = spectraOf([samples], FRAME_SIZE);
  const powers = spectra.map((bin) => powersOf(bin, [1])[0]);
  const along = powers.map(runningMedians);
  for (let frame = 0; frame < spectra[0].length; frame++) {
    const across = runningMedians(powers.map((bin) => bin[frame]));
    spectra.forEach(({ length, values }, bin) => {
      const gain = along[bin][frame] / (along[bin][frame] + across[bin]) || 0;
      values[frame] *= gain;
      values[length + frame] *= gain;
    });
  }
  return signalOf(spectra, 0, samples.length);
}
