// AuxIVA with the time-varying Gaussian model: a source is whatever rises and falls as one,
// across all frequencies.
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { emptyRows, mixRows, type Rows } from '../../dsp/rows';
import { complexVector, realGains } from '../../dsp/complex';
import { addPowers } from '../../dsp/spectra';
import type { Vector } from '../../dsp/vectors';
import { activityOf, BAND_COUNT, bandAt, type Activity } from './activity';
import { BinSolver } from './bin-solver';

/** Some of the bins of a short-time spectrum, with the frequency of each. */
export type Bins = readonly { readonly values: Rows; readonly hz: number }[];

export interface Stage {
  readonly iterations: number;
  /** See `activityOf`. */
  readonly freedom: number;
}

export interface IvaSource {
  readonly activity: Activity;
  /** In each bin: the filter w that gives the source as wᴴx. */
  readonly filters: Float64Array[];
  /** In each bin: the source's gain into each channel. */
  readonly columns: Float64Array[];
  /** In each bin: the energy of wᴴx. */
  readonly energies: number[];
}

/** A first guess at a source. */
export type Start = Pick<IvaSource, 'filters'>;

/** The same real weights in every bin. */
export function flatStart(weights: Vector, bins: Bins): Start {
  return { filters: bins.map(() => complexVector(weights)) };
}

/** Separates one source for each of `starts`. */
export function auxIva(
  spectra: Bins,
  starts: readonly Start[],
  { iterations, freedom }: Stage,
  job: Job = {},
): IvaSource[] {
  const filters = spectra.map((_, bin) => starts.map((start) => start.filters[bin].slice()));
  const columns: Float64Array[][] = [];
  let heard = listen(spectra, filters, freedom);
  for (let iteration = 1; iteration <= iterations; iteration++) {
    checkpoint(job, iteration / iterations);
    const solvers = BinSolver.forBands(spectra[0].values.count / 2, heard.activities);
    spectra.forEach(({ values, hz }, bin) => {
      const solver = solvers[bandAt(hz)];
      solver.improve(values, filters[bin]);
      if (iteration === iterations) columns.push(solver.mixingColumns(filters[bin]));
    });
    heard = listen(spectra, filters, freedom);
  }
  return heard.activities.map((activity, source) => ({
    activity,
    filters: filters.map((inBin) => inBin[source]),
    columns: columns.map((inBin) => inBin[source]),
    energies: heard.energies[source],
  }));
}

/** What comes out of the filters, summed over bins and summed over frames. */
function listen(
  spectra: Bins,
  filters: readonly Float64Array[][],
  freedom: number,
): { activities: Activity[]; energies: number[][] } {
  const outputs = emptyRows(2 * filters[0].length, spectra[0].values.length);
  const powers = filters[0].map(() =>
    range(BAND_COUNT).map(() => new Float32Array(outputs.length)),
  );
  const energies = filters[0].map((): number[] => []);
  spectra.forEach(({ values, hz }, bin) => {
    mixRows(realGains(filters[bin]), values, outputs);
    powers.forEach((power, source) =>
      energies[source].push(addPowers(outputs, source, power[bandAt(hz)])),
    );
  });
  return { activities: powers.map((power) => activityOf(power, freedom)), energies };
}
