// Juan Manuel Vuletich, "Nuevas bases para el procesamiento de música en el dominio de
// tiempo-frecuencia", 2005.
import { LimitError } from '../../core/errors';
import type { Job } from '../../core/job';
import { dct4 } from '../../dsp/fourier';
import { padded, tilesOf, type Band, type SemitoneBasis } from '../basis';
import { orderedAtoms, publishedBands, type PublishedRequest } from './atoms';
import { GramSchmidt } from './gram-schmidt';

/** The rate at which the thesis takes three octaves from C4. */
const THESIS_RATE = 5512.5;
const THESIS_TOP_NOTE = 96;

/** At the reduced rate. Below the least, rounding could leave the top band without tiles. */
const LEAST_ATOMS = 256;
const MOST_ATOMS = 14_000;

/** The whole factor by which the sample rate can fall and still hold the notes. */
function reductionFor(request: Omit<PublishedRequest, 'length'>): number {
  const octavesUp = (request.lowestNote + request.noteCount - THESIS_TOP_NOTE) / 12;
  return Math.max(1, Math.floor(request.sampleRate / (THESIS_RATE * 2 ** octavesUp)));
}

export function checkPublishedLength(request: PublishedRequest): void {
  const mostSamples = MOST_ATOMS * reductionFor(request);
  if (request.length <= mostSamples) return;
  const seconds = (samples: number): string => `${(samples / request.sampleRate).toFixed(2)} s`;
  throw new LimitError(
    `The published basis takes at most ${seconds(mostSamples)} here, margins included, and this ` +
      `needs ${seconds(request.length)}. Choose a shorter span, or use the fast basis.`,
  );
}

/**
 * The published basis, at a sample rate near the thesis's own. Faster sound is first split by a
 * DCT-IV, which keeps the whole orthonormal, and its upper part becomes one more band.
 */
export class PublishedBasis implements SemitoneBasis {
  readonly length: number;
  readonly bands: readonly Band[];
  /** For each row of `rows`, the index of its coefficient. */
  private readonly indices: readonly number[];
  private readonly rows: GramSchmidt;

  constructor(request: PublishedRequest, job: Job = {}) {
    checkPublishedLength(request);
    const reduction = reductionFor(request);
    const length = Math.max(LEAST_ATOMS, Math.ceil(request.length / reduction));
    const sampleRate = request.sampleRate / reduction;
    const bands = publishedBands({ ...request, length, sampleRate });
    const atoms = orderedAtoms(bands, length);
    this.rows = new GramSchmidt(atoms, job);
    this.indices = atoms.map((atom) => atom.index);
    this.length = length * reduction;
    const upper = {
      lowHz: sampleRate / 2,
      highHz: request.sampleRate / 2,
      offset: length,
      tileCount: this.length - length,
      tileLength: reduction / (reduction - 1),
    };
    this.bands = [
      ...bands.map((band) => ({ ...band, tileLength: band.tileLength * reduction })),
      ...(reduction > 1 ? [upper] : []),
    ];
  }

  analyse(samples: ArrayLike<number>, only?: ReadonlySet<Band>): Float64Array {
    const values = padded(samples, this.length);
    for (const part of this.splitting(values)) dct4(part);
    const weights = this.rows.analyse(values.subarray(0, this.indices.length));
    this.indices.forEach((index, row) => (values[index] = weights[row]));
    for (const band of this.bands) if (only && !only.has(band)) tilesOf(values, band).fill(0);
    return values;
  }

  synthesise(coefficients: Float64Array): Float64Array {
    const values = coefficients.slice();
    values.set(this.rows.synthesise(Float64Array.from(this.indices, (index) => values[index])));
    for (const part of this.splitting(values).reverse()) dct4(part);
    return values;
  }

  /** The parts to transform, in order, so that `values` starts with the sound at the lower rate. */
  private splitting(values: Float64Array): Float64Array[] {
    const cut = this.indices.length;
    return cut < this.length ? [values, values.subarray(0, cut), values.subarray(cut)] : [];
  }
}
