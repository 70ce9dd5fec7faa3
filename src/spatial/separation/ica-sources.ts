// The method of Epain, Jin and van Schaik: band-pass, FastICA, and a test that each component is
// a plane wave. It suits sound that reaches the channels with plain gains, as in the open air.
import type { Job } from '../../core/job';
import { seededRandom } from '../../dsp/random';
import { mixRows, rowOf, rowsFrom, type Rows } from '../../dsp/rows';
import { dot } from '../../dsp/statistics';
import { complexVector } from '../../dsp/complex';
import { bandPass } from '../../dsp/fir';
import type { Direction } from '../harmonics';
import { locate } from '../locate';
import { binsOf, powersOf, spectraOf, type FrequencyRange } from '../../dsp/spectra';
import { frameSizeNear } from '../../dsp/windows';
import { sumOf } from '../../dsp/vectors';
import type { Segment, Sighting } from './segment';
import { echoScores, independenceOf } from './echoes';
import { fastIca, type Component } from './fast-ica';
import { LEAKAGE_FRAME_SECONDS, leakages } from './leakage';

/** Where a compact array's encoding is accurate. */
export const NARROW_BAND: FrequencyRange = { lowHz: 300, highHz: 3500 };
const LEAST_CORRELATION = 0.95;
/** A steady noise counts as a source only if it is a pure plane wave, far above the noise floor. */
const STEADY_NOISE = { leastCorrelation: 0.995, leastTimesFloor: 30 };
/** Without directions, components this far below the strongest cannot be told from residue. */
const LEAST_SHARE_OF_STRONGEST = 1e-3;
/** While less of the sound than this is in the wrong component, one matrix beats one for each bin. */
const MOST_LEAKAGE = 0.005;
const MOST_ECHO_SCORE = 0.55;
/** What an imperfect microphone leaves of the sources can look like a plane wave, but follows them. */
const RESIDUE = { leastDependence: 0.3, mostShare: 0.05 };

export interface MatrixSighting extends Sighting {
  readonly unmixing: number[];
  readonly mixing: number[];
}

export interface IcaFindings {
  readonly sightings: MatrixSighting[];
  readonly hasConverged: boolean;
  /** Whether the result shows that the sources do reach the channels with plain gains. */
  readonly isDry: boolean;
}

/** The narrow band of each channel, keeping no more samples than the band needs. */
function narrowBandOf({ channels, sampleRate }: Segment): { rows: Rows; rate: number } {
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

function sightingOf(
  { unmixing, mixing }: Component,
  confidence: number,
  direction?: Direction,
): MatrixSighting {
  const powers = mixing.map((gain) => gain ** 2);
  return { direction, confidence, powers, signature: [complexVector(mixing)], unmixing, mixing };
}

/** Nothing, unless the component is a plane wave. */
function planeWave(component: Component, floor: number): MatrixSighting | undefined {
  const { direction, correlation } = locate(component.mixing);
  const isSource = component.isGaussian
    ? correlation >= STEADY_NOISE.leastCorrelation &&
      powerOf(component) > STEADY_NOISE.leastTimesFloor * floor
    : correlation >= LEAST_CORRELATION;
  return isSource ? sightingOf(component, correlation, direction) : undefined;
}

export function icaSources(segment: Segment, seed: number, job: Job): IcaFindings {
  const { rows, rate } = narrowBandOf(segment);
  const { components, hasConverged } = fastIca(rows, seededRandom(seed), job);
  if (components.length === 0) return { sightings: [], hasConverged, isDry: true };
  const powers = components.map(powerOf);
  const signals = mixRows(
    components.flatMap(({ unmixing }) => unmixing),
    rows,
  );
  const frameSize = frameSizeNear(LEAKAGE_FRAME_SECONDS, rate);
  const spectra = spectraOf(
    powers.map((_, index) => rowOf(signals, index)),
    frameSize,
    binsOf(NARROW_BAND, frameSize, rate),
  );
  const sampledBins = spectra.filter((_, bin) => bin % 8 === 0);
  const echoes = echoScores(sampledBins.map((bin) => powersOf(bin, powers)));
  const leaks = leakages(spectra);
  const leakage = dot(leaks, powers) / sumOf(powers);

  const strongest = Math.max(...powers);
  const floor =
    components.length < rows.count ? LEAST_SHARE_OF_STRONGEST * strongest : Math.min(...powers);
  const verdicts = components.map((component, index) => {
    const isDependent = Math.max(echoes[index], leaks[index]) > RESIDUE.leastDependence;
    if (isDependent && powers[index] < RESIDUE.mostShare * strongest) return undefined;
    if (segment.order !== undefined) return planeWave(component, floor);
    const isSource = !component.isGaussian && powers[index] > LEAST_SHARE_OF_STRONGEST * strongest;
    return isSource ? sightingOf(component, independenceOf(echoes[index])) : undefined;
  });
  const keptEchoes = echoes.filter((_, index) => verdicts[index]);
  const areOneSound = keptEchoes.length > 1 && Math.min(...keptEchoes) > MOST_ECHO_SCORE;
  return {
    sightings: verdicts.filter((verdict) => verdict !== undefined),
    hasConverged,
    isDry: hasConverged && leakage < MOST_LEAKAGE && !areOneSound,
  };
}
