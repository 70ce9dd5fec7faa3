// The baseline: a fixed beam aimed at each direction from which sounds clearly come.
import { crossProducts, rowsFrom } from '../../dsp/rows';
import { dot } from '../../dsp/statistics';
import type { Bearing } from '../arrivals';
import { beamWeights, harmonics } from '../harmonics';
import { squareMatrix } from '../../dsp/vectors';
import type { Segment } from './segment';
import type { MatrixSighting } from './ica-sources';

export function beamSources(
  { channels, order }: Segment,
  bearings: readonly Bearing[],
): MatrixSighting[] {
  if (order === undefined) return [];
  const covariance = squareMatrix(crossProducts(rowsFrom(channels))).to2DArray();
  const clear = bearings.filter(({ isClear }) => isClear).slice(0, channels.length);
  return clear.map(({ direction }) => {
    const [unmixing, mixing] = [beamWeights(order, direction), harmonics(order, direction)];
    // The beam's output would enter the channels in just this way if it were all one plane wave.
    const column = covariance.map((row) => dot(row, unmixing));
    const confidence =
      Math.abs(dot(column, mixing)) / Math.sqrt(dot(column, column) * dot(mixing, mixing));
    const powers = mixing.map((gain) => gain ** 2 * dot(column, unmixing));
    return { direction, confidence, powers, signature: [], unmixing, mixing };
  });
}
