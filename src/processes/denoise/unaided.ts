// Finds the noise where no one has pointed it out: in pauses, or else between the partials.
// The constants were tuned on music and speech 15 dB above fan noise, rain and tape hiss.
import { clamp, range } from '../../core/numbers';
import { mean, quantile } from '../../dsp/statistics';
import type { Stretch, Survey } from './survey';

/** The share of the time for which a band's valleys are taken to reach down to the noise. */
const FLOOR_SHARE = 0.1;
/** That share of a normal distribution lies this many deviations below its mean. */
const FLOOR_DEVIATIONS = 1.28;
/** The deviation of a valley's logarithm in steady noise, times the root of its independent cells. */
const VALLEY_SPREAD = 1.9;
/** Valleys that rise and fall are music. The floor is lowered by this power of their rise. */
const DOUBT_POWER = 4;
/** So far under a band's mean power, a floor can do no harm. */
const HARMLESS_SHARE = 0.01;
/** A floor stands no higher than the median of this many bands on each side: a held chord would. */
const SMOOTHING_BANDS = 3;
const CAUTION = 0.85;

/** A pause has at most this share of the mean power, and on average this much over each floor. */
const PAUSE_SHARE = 1 / 8;
const PAUSE_OVER_FLOOR = 1.8;
/** Pauses are within 2 dB of each other, which the stretches of a fade are not. */
const PAUSE_SPREAD = 1.6;

const TINY = 1e-30;

function bandMeans(spectrum: Float64Array, edges: readonly number[]): Float64Array {
  return Float64Array.from(range(edges.length - 1), (band) =>
    mean(spectrum.subarray(edges[band], edges[band + 1])),
  );
}

/** For each band, the level that its valleys keep coming down to, and their usual level. */
function floorsOf({ bandEdges, looks, stretches }: Survey): { floor: number; usual: number }[] {
  return range(bandEdges.length - 1).map((band) => {
    const valleys = Float64Array.from(stretches, (stretch) => stretch.valleys[band] + TINY);
    const cells = (bandEdges[band + 1] - bandEdges[band]) * looks * 0.77;
    const bias = Math.exp((FLOOR_DEVIATIONS * VALLEY_SPREAD) / Math.sqrt(cells));
    return { floor: quantile(valleys, FLOOR_SHARE) * bias, usual: quantile(valleys, 0.5) };
  });
}

/** The quietest stretches that are alike and hold nothing but the floor. There may be none. */
export function pausesIn(survey: Survey, sound: Float64Array): Stretch[] {
  const floors = floorsOf(survey);
  const quiet = survey.stretches
    .filter(({ spectrum }) => mean(spectrum) < PAUSE_SHARE * mean(sound))
    .map((stretch) => {
      const levels = bandMeans(stretch.spectrum, survey.bandEdges);
      const over = levels.map((level, band) => (level + TINY) / floors[band].floor);
      return { stretch, over: mean(over), level: Math.exp(mean(over.map(Math.log))) };
    })
    .filter(({ over }) => over < PAUSE_OVER_FLOOR)
    .sort((a, b) => a.level - b.level);
  const least = survey.stretches.length < 100 ? 2 : 3;
  const first = quiet.findIndex(
    ({ level }, index) => quiet[index + least - 1]?.level < PAUSE_SPREAD * level,
  );
  if (first < 0) return [];
  return quiet
    .slice(first)
    .filter(({ level }) => level < PAUSE_SPREAD * quiet[first].level)
    .map(({ stretch }) => stretch);
}

/** A density for each bin, smooth across frequency, and low wherever music may have set it. */
export function floorBetweenPartials(survey: Survey, sound: Float64Array): Float64Array {
  const { bandEdges } = survey;
  const means = bandMeans(sound, bandEdges);
  const levels = floorsOf(survey).map(({ floor, usual }, band) => {
    const doubted = floor * Math.min(1, floor / usual) ** DOUBT_POWER;
    const trusted = Math.max(doubted, HARMLESS_SHARE * means[band]);
    return Math.log(CAUTION * Math.min(floor, trusted, means[band] + TINY));
  });
  const smooth = levels.map((level, band) => {
    const around = Float64Array.from(
      range(2 * SMOOTHING_BANDS + 1),
      (index) => levels[clamp(band + index - SMOOTHING_BANDS, 0, levels.length - 1)],
    );
    return Math.min(level, quantile(around, 0.5));
  });
  const centres = levels.map((_, band) => (bandEdges[band] + bandEdges[band + 1] - 1) / 2);
  let band = 0;
  return sound.map((_, bin) => {
    if (bin > centres[band + 1] && band + 2 < centres.length) band++;
    const along = clamp((bin - centres[band]) / (centres[band + 1] - centres[band]), 0, 1);
    return Math.exp(smooth[band] + along * (smooth[band + 1] - smooth[band]));
  });
}
