// Applies one block of a plan to its sound. Saved projects are replayed through this.
import { emptyRows, mixRows, rowOf, rowsFrom } from '../../dsp/rows';
import { indexOfLargest } from '../../dsp/statistics';
import { addScaled, complexVector, realGains } from '../../dsp/complex';
import { harmonics } from '../harmonics';
import { signalOf, spectraOf } from '../../dsp/spectra';
import { sumOf } from '../../dsp/vectors';
import { bandAt, unpackActivity } from './activity';
import { BinSolver } from './bin-solver';
import type { Segment } from './segment';
import { squaredCorrelation } from './columns';
import type { ActivityBlock, MatrixBlock, PlanBlock } from './plan';

/** How much better another source's direction must fit a bin's output to claim it. */
const CLAIM_MARGIN = 0.4;

/** A sum of the sources as they sound in one of the segment's channels. */
export interface Output {
  readonly channel: number;
  /** By source. */
  readonly gains: readonly number[];
}

function byMatrix(
  { channels }: Segment,
  { parts }: MatrixBlock,
  outputs: readonly Output[],
): Float32Array[] {
  const weights = outputs.flatMap(({ channel, gains }) =>
    channels.map((_, input) =>
      sumOf(
        parts.map(
          ({ source, mixing, unmixing }) => gains[source] * mixing[channel] * unmixing[input],
        ),
      ),
    ),
  );
  const mixed = mixRows(weights, rowsFrom(channels));
  return outputs.map((_, index) => rowOf(mixed, index));
}

/**
 * The part to which a bin's output belongs. A held note follows no source's activity closely and
 * can land in the wrong output, but its direction gives it away.
 */
function ownerOf(
  column: Float64Array,
  part: number,
  waves: readonly (Float64Array | undefined)[],
): number {
  const fits = waves.map((wave) => (wave ? squaredCorrelation(column, wave) : 0));
  fits[part] += CLAIM_MARGIN;
  return indexOfLargest(fits);
}

function byActivity(
  segment: Segment,
  { frameSize, parts }: ActivityBlock,
  outputs: readonly Output[],
): Float32Array[] {
  const { channels, sampleRate, order } = segment;
  const spectra = spectraOf(channels, frameSize);
  const solvers = BinSolver.forBands(
    channels.length,
    parts.map(({ activity }) => unpackActivity(activity)),
  );
  const waves = parts.map(({ direction }) =>
    direction && order ? complexVector(harmonics(order, direction)) : undefined,
  );
  const mixed = emptyRows(2 * outputs.length, spectra[0].length);
  const sums = outputs.map(() => new Float64Array(2 * channels.length));
  spectra.forEach((values, bin) => {
    const solver = solvers[bandAt((bin * sampleRate) / frameSize)];
    const filters = solver.solveAfresh(values);
    for (const sum of sums) sum.fill(0);
    solver.mixingColumns(filters).forEach((column, part) => {
      const { source } = parts[ownerOf(column, part, waves)];
      outputs.forEach(({ channel, gains }, index) => {
        const gain = gains[source];
        addScaled(
          sums[index],
          filters[part],
          gain * column[2 * channel],
          -gain * column[2 * channel + 1],
        );
      });
    });
    // A segment has no more outputs than channels, so they can take the channels' place.
    values.values.set(mixRows(realGains(sums), values, mixed).values);
  });
  return outputs.map((_, index) => signalOf(spectra, index, channels[0].length));
}

export function unmix(
  segment: Segment,
  planned: PlanBlock,
  outputs: readonly Output[],
): Float32Array[] {
  return planned.model === 'matrix'
    ? byMatrix(segment, planned, outputs)
    : byActivity(segment, planned, outputs);
}
