// Where sound comes from, by the direction of its intensity in each cell of a short-time spectrum.
import { range } from '../core/numbers';
import { degreesBetween, directionOf, meanDirection, type Direction } from './harmonics';
import { binsOf, spectraOf } from '../dsp/spectra';
import { frameSizeNear } from '../dsp/windows';
import { cellAt, centreOf, densityOf, emptyMap, peaksOf, type SphereMap } from './sphere-map';

const BAND = { lowHz: 250, highHz: 6000 };
const FRAME_SECONDS = 0.032;
/** Neighbouring bins are summed, because only a sum shows whether one wave dominates. */
const BINS_PER_CELL = 4;
/** The share of a cell's recent power that is still remembered one frame later. */
const MEMORY = 0.85;

const SPREAD_DEGREES = 6;
const MOST_PEAKS = 32;
const LEAST_DEGREES_APART = 18;
const LEAST_SHARE_OF_BUSIEST = 0.015;
/** Diffuse noise piles up less than a tenth of this in any one direction. */
const CLEAR_ONSETS = 3;

export interface Bearing {
  readonly direction: Direction;
  /** Whether the onsets alone show that a source is there. */
  readonly isClear: boolean;
}

export interface Arrivals {
  /** The energy that flows from each direction. */
  readonly energy: SphereMap;
  /** How often a sound begins with one plane wave from each direction, however quietly. */
  readonly onsets: SphereMap;
}

/** `field` is in ACN order with N3D scaling. Only its first order is used. */
export function arrivalsOf(field: readonly Float32Array[], sampleRate: number): Arrivals {
  const frameSize = frameSizeNear(FRAME_SECONDS, sampleRate);
  const spectra = spectraOf(field.slice(0, 4), frameSize, binsOf(BAND, frameSize, sampleRate));
  const { length } = spectra[0];
  const [energy, onsets] = [emptyMap(), emptyMap()];
  for (let first = 0; first + BINS_PER_CELL <= spectra.length; first += BINS_PER_CELL) {
    let recentPower = 0;
    for (let frame = 0; frame < length; frame++) {
      let [x, y, z, power] = [0, 0, 0, 0];
      for (let bin = first; bin < first + BINS_PER_CELL; bin++) {
        const { values } = spectra[bin];
        for (let at = frame; at < 2 * length; at += length) {
          const pressure = values[at];
          const left = values[at + 2 * length];
          const up = values[at + 4 * length];
          const front = values[at + 6 * length];
          x += pressure * front;
          y += pressure * left;
          z += pressure * up;
          power += (pressure * pressure + (left * left + up * up + front * front) / 3) / 2;
        }
      }
      // For one plane wave the intensity equals the power. For diffuse sound it is near zero.
      const intensity = Math.sqrt((x * x + y * y + z * z) / 3);
      if (intensity > 0) {
        const cell = cellAt(directionOf(x, y, z));
        energy[cell] += intensity;
        onsets[cell] += (intensity / power) ** 32 * Math.max(0, 1 - recentPower / power);
      }
      recentPower = MEMORY * recentPower + (1 - MEMORY) * power;
    }
  }
  return { energy, onsets };
}

/** The directions from which sounds keep beginning, the busiest first. */
export function bearingsOf({ onsets }: Arrivals): Bearing[] {
  const density = densityOf(onsets, SPREAD_DEGREES);
  const peaks = peaksOf(density).slice(0, MOST_PEAKS);
  const bearings: Bearing[] = [];
  for (const cell of peaks) {
    if (density[cell] < LEAST_SHARE_OF_BUSIEST * density[peaks[0]]) break;
    const around = range(onsets.length).filter(
      (other) =>
        onsets[other] > 0 && degreesBetween(centreOf(other), centreOf(cell)) < 2 * SPREAD_DEGREES,
    );
    if (around.length === 0) continue;
    const direction = meanDirection(
      around.map(centreOf),
      around.map((other) => onsets[other]),
    );
    const isNew = bearings.every(
      (other) => degreesBetween(other.direction, direction) > LEAST_DEGREES_APART,
    );
    if (isNew) bearings.push({ direction, isClear: density[cell] >= CLEAR_ONSETS });
  }
  return bearings;
}
