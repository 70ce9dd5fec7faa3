// Filtering a correction to a band spreads it in time, and cutting it off at the gap's ends would then
// splatter across the spectrum. So it is first made into one that fits both limits at once.
import { solveToeplitz } from '../../dsp/autoregression';
import type { Gap } from './gaps';

/** How much dearer a change outside the bands is than a miss inside. */
const OUT_OF_BAND_COST = 400;

/** The cost grows with the square of the length, and the ends of a longer gap matter little. */
const MOST_SAMPLES = 1 << 14;

/** Seconds times hertz. No sound that is briefer and narrower than this fits within its limits. */
const LEAST_AREA = 4;

/** The signal c, as long as the gap, for which |c − correction|² + cost · |c outside the bands|² is least. */
export function bandLimited(
  correction: Float64Array,
  { bands }: Gap,
  sampleRate: number,
): Float64Array {
  const hz = bands.reduce((total, [lowHz, highHz]) => total + highHz - lowHz, 0);
  const area = (hz * correction.length) / sampleRate;
  if (hz > sampleRate / 4 || area < LEAST_AREA || correction.length > MOST_SAMPLES)
    return correction;

  const lowPass = (edgeHz: number, lag: number): number =>
    Math.sin((2 * Math.PI * edgeHz * lag) / sampleRate) / (Math.PI * lag);
  const costs = correction.map((_, lag) =>
    lag === 0
      ? 1 + OUT_OF_BAND_COST * (1 - (2 * hz) / sampleRate)
      : OUT_OF_BAND_COST *
        bands.reduce((sum, [low, high]) => sum + lowPass(low, lag) - lowPass(high, lag), 0),
  );
  return solveToeplitz(costs, correction);
}
