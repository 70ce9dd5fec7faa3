// Finds the noise where no one has pointed it out: in pauses, or else between the partials.
// The constants were tuned on music and speech 15 dB above fan noise, rain and tape hiss.
import { clamp, range } from '../../core/numbers';
import { mean, powerToDb, quantile } from '../../dsp/statistics';
import { MOST_VALLEY_CELLS, type Stretch, type Survey } from './survey';

/** The share of the time for which a band's valleys are taken to reach down to the noise. */
const FLOOR_SHARE = 0.1;
/** That share of a normal distribution lies this many deviations below its mean. */
const FLOOR_DEVIATIONS = 1.28;
/** The deviation of a valley's logarithm in steady noise, times the root of its independent cells. */
const VALLEY_SPREAD = 1.9;
/** Neighbouring bins of a Hann frame overlap. */
const INDEPENDENT_SHARE = 0.77;
/** Valleys that rise and fall are music. The floor is lowered by this power of their rise. */
const DOUBT_POWER = 4;
/** So far under a band's mean power, a floor can do no harm. */
const HARMLESS_SHARE = 0.01;
/** A floor stands no higher than the median of this many bands on each side: a held chord would. */
const SMOOTHING_BANDS = 3;
const CAUTION = 0.85;
/** A band whose usual power is no further over its floor holds noise alone, and then less and less. */
const ALL_NOISE_DB = 2;
const MUSIC_DB = 4;
/** Music's own valleys move with it. Those that stay within 2 dB while their band swings by 10 are noise. */
const UNMOVED = { valleys: 1.6, swing: 10 };
/** Clean music had up to four such bands by chance. */
const FEWEST_UNMOVED = 5;
/** Rumble falls too steeply for bands. Under here, a bin whose power is this steady is noise. */
const RUMBLE_HZ = 50;
const STEADY_SPREAD = 8;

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
function floorsOf(survey: Survey): { floor: number; usual: number }[] {
  const { bandEdges, looks, channelCount, stretches } = survey;
  return range(bandEdges.length - 1).map((band) => {
    const valleys = Float64Array.from(stretches, (stretch) => stretch.valleys[band] + TINY);
    const width = bandEdges[band + 1] - bandEdges[band];
    // Channels that are alike count for less than this, which errs toward a lower floor.
    const cells = INDEPENDENT_SHARE * channelCount * Math.min(MOST_VALLEY_CELLS, width * looks);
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

/** Each value, or the median around it if that is less. */
function withoutPeaks(values: readonly number[], radius: number): number[] {
  return values.map((value, band) => {
    const around = Float64Array.from(
      range(2 * radius + 1),
      (index) => values[clamp(band + index - radius, 0, values.length - 1)],
    );
    return Math.min(value, quantile(around, 0.5));
  });
}

interface BandNoise {
  /** Its logarithm, low wherever music may have set it. */
  readonly level: number;
  /** Whether it is plain that no music set it. */
  readonly isSure: boolean;
}

function bandLevels(survey: Survey, sound: Float64Array): BandNoise[] {
  const means = bandMeans(sound, survey.bandEdges);
  const floors = floorsOf(survey);
  const doubted = floors.map(({ floor, usual }, band) => {
    const level = floor * Math.min(1, floor / usual) ** DOUBT_POWER;
    const harmless = HARMLESS_SHARE * means[band];
    return Math.log(CAUTION * Math.min(floor, Math.max(level, harmless), means[band] + TINY));
  });
  const cautious = withoutPeaks(doubted, SMOOTHING_BANDS);
  const powers = survey.stretches.map(({ spectrum }) => bandMeans(spectrum, survey.bandEdges));
  const [quiet, usual, loud] = [0.1, 0.5, 0.9].map((share) =>
    floors.map((_, band) =>
      quantile(
        Float64Array.from(powers, (bands) => bands[band] + TINY),
        share,
      ),
    ),
  );
  const isUnmoved = (band: number): boolean =>
    floors[band].usual < UNMOVED.valleys * floors[band].floor &&
    loud[band] > UNMOVED.swing * quiet[band];
  const unmoved = range(floors.length).filter(isUnmoved);
  const trusts = floors.map(({ floor }, band) =>
    clamp((MUSIC_DB - powerToDb(usual[band] / floor)) / (MUSIC_DB - ALL_NOISE_DB), 0, 1),
  );
  return withoutPeaks(trusts, SMOOTHING_BANDS).map((trust, band) => ({
    level: cautious[band] + trust * (Math.log(usual[band]) - cautious[band]),
    isSure: trust === 1 || (unmoved.length >= FEWEST_UNMOVED && unmoved.includes(band)),
  }));
}

function rumbleIn({ stretches }: Survey, bin: number): number {
  const powers = Float64Array.from(stretches, ({ spectrum }) => spectrum[bin]);
  return quantile(powers, 0.9) < STEADY_SPREAD * quantile(powers, 0.1) ? quantile(powers, 0.5) : 0;
}

export interface Floor {
  /** For each bin. It is smooth across frequency. */
  readonly densities: Float64Array;
  /** The power of the bands whose floor cannot be music. */
  readonly surePower: number;
}

export function floorBetweenPartials(survey: Survey, sound: Float64Array): Floor {
  const { bandEdges, binHz } = survey;
  const bands = bandLevels(survey, sound);
  const levels = bands.map(({ level }) => level);
  const centres = levels.map((_, band) => (bandEdges[band] + bandEdges[band + 1] - 1) / 2);
  let band = 0;
  const densities = sound.map((_, bin) => {
    if (bin > centres[band + 1] && band + 2 < centres.length) band++;
    const along = clamp((bin - centres[band]) / (centres[band + 1] - centres[band]), 0, 1);
    const floor = Math.exp(levels[band] + along * (levels[band + 1] - levels[band]));
    return bin * binHz < RUMBLE_HZ ? Math.max(floor, rumbleIn(survey, bin)) : floor;
  });
  const surePower = bands.reduce(
    (sum, { level, isSure }, at) =>
      isSure ? sum + Math.exp(level) * (bandEdges[at + 1] - bandEdges[at]) * binHz : sum,
    0,
  );
  return { densities, surePower };
}
