import { emptyRows, mixRows } from '../../dsp/rows';
import { realGains } from '../complex';
import { addPowers } from '../spectra';
import { dot, sumOf } from '../vectors';
import type { BandedSpectra, IvaSource } from './aux-iva';

/** The share of a frame's power that still rings in the next. */
const RINGING = 0.4;
/** The frames that hang over a block's ends are quiet in every output at once. */
const EDGE_FRAMES = 3;

function centredLevels(powers: Float32Array): Float32Array {
  const floor = (1e-3 * sumOf(powers)) / powers.length || 1;
  const levels = powers.slice(EDGE_FRAMES, -EDGE_FRAMES).map((power) => Math.log(power + floor));
  const mean = sumOf(levels) / levels.length;
  return levels.map((level) => level - mean);
}

/**
 * For each source, how closely its level follows the other sources' ringing, bin by bin, from −1
 * to 1. Their reverberation follows it closely, and a source of its own does not.
 */
export function echoScores(spectra: BandedSpectra, sources: readonly IvaSource[]): number[] {
  const { length } = spectra[0].values;
  const outputs = emptyRows(2 * sources.length, length);
  const scores = sources.map(() => 0);
  spectra.forEach(({ values }, bin) => {
    mixRows(realGains(sources.map(({ filters }) => filters[bin])), values, outputs);
    const powers = sources.map(({ columns }, source) => {
      const own = new Float32Array(length);
      const gain = dot(columns[bin], columns[bin]);
      addPowers(outputs, source, own);
      return own.map((power) => gain * power);
    });
    powers.forEach((own, source) => {
      const ringing = new Float32Array(length);
      for (const other of powers)
        if (other !== own) other.forEach((power, frame) => (ringing[frame] += power));
      for (let frame = 1; frame < length; frame++) ringing[frame] += RINGING * ringing[frame - 1];
      const [a, b] = [centredLevels(own), centredLevels(ringing)];
      scores[source] += (dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0) / spectra.length;
    });
  });
  return scores;
}
