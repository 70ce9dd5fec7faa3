// The method of Epain, Jin and van Schaik: band-pass, FastICA, and a test that each component is
// a plane wave. It suits sound that reaches the channels with plain gains, as in the open air.
import type { Job } from '../../core/job';
import { seededRandom } from '../../dsp/random';
import { mixRows, rowsFrom, type Rows } from '../../dsp/rows';
import { complexVector } from '../complex';
import { bandPass } from '../fir';
import { locate } from '../locate';
import type { Band } from '../spectra';
import { dot, sumOf } from '../vectors';
import type { Block, Sighting } from './block';
import { fastIca, type Component } from './fast-ica';
import { leakages } from './leakage';

/** Where a compact array's encoding is accurate. */
export const NARROW_BAND: Band = { lowHz: 300, highHz: 3500 };
const LEAST_CORRELATION = 0.95;
/** A steady noise counts as a source only if it is a pure plane wave, far above the noise floor. */
const STEADY_NOISE = { leastCorrelation: 0.995, leastTimesFloor: 30 };
/** Without directions, components this far below the strongest cannot be told from residue. */
const LEAST_SHARE_OF_STRONGEST = 1e-3;

export interface MatrixSighting extends Sighting {
  readonly unmixing: number[];
  readonly mixing: number[];
}

export interface IcaFindings {
  readonly sightings: MatrixSighting[];
  readonly hasConverged: boolean;
  /** The share of the sound that one matrix leaves in the wrong component. A room raises it. */
  readonly leakage: number;
}

/** The narrow band of each channel, keeping no more samples than the band needs. */
function narrowBandOf({ channels, sampleRate }: Block): { rows: Rows; rate: number } {
  const stride = Math.max(1, Math.floor(sampleRate / (2.1 * NARROW_BAND.highHz)));
  const filter = bandPass(NARROW_BAND, sampleRate);
  const thinned = channels.map((channel) => {
    const filtered = filter(channel);
    const kept = new Float32Array(Math.floor(filtered.length / stride));
    for (let n = 0; n < kept.length; n++) kept[n] = filtered[n * stride];
    return kept;
  });
  return { rows: rowsFrom(thinned), rate: sampleRate / stride };
}

function powerOf({ mixing }: Component): number {
  return dot(mixing, mixing);
}

export function icaSources(block: Block, seed: number, job: Job): IcaFindings {
  const { rows, rate } = narrowBandOf(block);
  const { components, hasConverged } = fastIca(rows, seededRandom(seed), job);
  if (components.length === 0) return { sightings: [], hasConverged, leakage: 0 };
  const powers = components.map(powerOf);
  const leaks = leakages(
    mixRows(
      components.flatMap(({ unmixing }) => unmixing),
      rows,
    ),
    rate,
  );
  const floor = components.length < rows.count ? 0 : Math.min(...powers);

  const sightings = components.flatMap(({ unmixing, mixing, isGaussian }, index) => {
    const found = {
      unmixing,
      mixing,
      powers: mixing.map((gain) => gain ** 2),
      signature: [complexVector(mixing)],
    };
    if (block.order === undefined) {
      const isSource =
        !isGaussian && powers[index] > LEAST_SHARE_OF_STRONGEST * Math.max(...powers);
      return isSource ? [{ ...found, confidence: 1 - leaks[index] }] : [];
    }
    const { direction, correlation } = locate(mixing);
    const isSource = isGaussian
      ? correlation >= STEADY_NOISE.leastCorrelation &&
        powers[index] > STEADY_NOISE.leastTimesFloor * floor
      : correlation >= LEAST_CORRELATION;
    return isSource ? [{ ...found, direction, confidence: correlation }] : [];
  });
  const leakage = dot(leaks, powers) / sumOf(powers);
  return { sightings, hasConverged, leakage };
}
