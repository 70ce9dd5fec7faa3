import type { Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { nextPowerOfTwo, range } from '../../core/numbers';
import { gridBlocks, lengthOf, mergedSpans, type Span } from '../../core/span';
import { sumOf } from '../../dsp/vectors';
import type { Selection } from '../../flow/sampling';
import { HISTOGRAM_BARS, MOST_SPANS, type Clipping } from './findings';
import { Histogram, type Levels, type Side } from './levels';

const LEAST_CELL_LENGTH = 1 << 15;
/** Many a finished master touches its ceiling for an instant, and is meant to stay as it is. */
const LEAST_CLIPPED_SECONDS = 0.001;
/** Dither leaves far less of a pile than this share on its largest value. */
const LEAST_EXACT_SHARE = 0.7;

/** The largest magnitude of one sign, and how many samples have exactly that. */
interface Extreme {
  readonly magnitude: number;
  readonly count: number;
}

interface Cell extends Span {
  readonly positive: Extreme;
  readonly negative: Extreme;
}

interface Channel {
  readonly positive: Side;
  readonly negative: Side;
  readonly cells: readonly Cell[];
}

function cellOf(span: Span, samples: Float32Array): Cell {
  let [least, most, leastCount, mostCount] = [0, 0, 0, 0];
  for (let n = 0; n < samples.length; n++) {
    const value = samples[n];
    if (value >= most) {
      mostCount = value === most ? mostCount + 1 : 1;
      most = value;
    } else if (value <= least) {
      leastCount = value === least ? leastCount + 1 : 1;
      least = value;
    }
  }
  return {
    ...span,
    positive: { magnitude: most, count: mostCount },
    negative: { magnitude: -least, count: leastCount },
  };
}

/** Where one side is clipped, and how many samples are. A pile of one exact value is known more finely than its bin. */
function ceilingOf(
  channel: Channel,
  sign: 'positive' | 'negative',
  given: number | undefined,
): Extreme | undefined {
  const level = given ?? channel[sign].clippingLevel();
  const count = level ? channel[sign].countFrom(level) : 0;
  if (!level || count === 0) return undefined;
  const extremes = channel.cells.map((cell) => cell[sign]);
  const magnitude = Math.max(...extremes.map((one) => one.magnitude));
  const exact = sumOf(
    extremes.filter((one) => one.magnitude === magnitude).map((one) => one.count),
  );
  return !given && exact > LEAST_EXACT_SHARE * count
    ? { magnitude, count: exact }
    : { magnitude: level, count };
}

/** Counts in equal bars from −`peak` to `peak`. */
function barsOf(channels: readonly Channel[], peak: number): number[] {
  const half = HISTOGRAM_BARS / 2;
  const barsOfSide = (sign: 'positive' | 'negative'): number[] => {
    const from = (bar: number): number =>
      sumOf(channels.map((channel) => channel[sign].countFrom((peak * bar) / half)));
    return range(half).map((bar) => from(bar) - from(bar + 1));
  };
  return [...barsOfSide('negative').reverse(), ...barsOfSide('positive')];
}

/** Reads all of the selection. With a `level`, that is taken for both sides of every channel. */
export async function findClipping(
  input: Recording,
  { span, channels }: Selection,
  level: number | undefined,
  job: Job,
): Promise<Clipping> {
  const cellLength = Math.max(LEAST_CELL_LENGTH, nextPowerOfTwo(lengthOf(span) / MOST_SPANS));
  const blocks = gridBlocks([span], cellLength);
  const tallies = channels.map(() => ({ histogram: new Histogram(), cells: [] as Cell[] }));
  for (const [done, block] of blocks.entries()) {
    checkpoint(job, done / blocks.length);
    for (const [at, { histogram, cells }] of tallies.entries()) {
      const samples = await input.read(channels[at], block.startSample, lengthOf(block));
      histogram.add(samples);
      cells.push(cellOf(block, samples));
    }
  }
  const seen = tallies.map(({ histogram, cells }) => ({ ...histogram.sides(), cells }));
  let clippedCount = 0;
  const levels = seen.map((channel): Levels => {
    const [low, high] = [
      ceilingOf(channel, 'negative', level),
      ceilingOf(channel, 'positive', level),
    ];
    clippedCount += (low?.count ?? 0) + (high?.count ?? 0);
    return { ...(low && { low: -low.magnitude }), ...(high && { high: high.magnitude }) };
  });
  const clippedCells = seen.flatMap(({ cells }, at) => {
    const { low = -Infinity, high = Infinity } = levels[at];
    return cells.filter(
      ({ positive, negative }) => -negative.magnitude <= low || positive.magnitude >= high,
    );
  });
  const peak = Math.max(
    ...seen.flatMap(({ positive, negative }) => [positive.peak, negative.peak]),
  );
  const isSlight = level === undefined && clippedCount < LEAST_CLIPPED_SECONDS * input.sampleRate;
  const spans = isSlight ? [] : mergedSpans(clippedCells);
  return { levels, clippedCount, spans, peak, bars: barsOf(seen, peak) };
}
