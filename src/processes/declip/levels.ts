// Clipping shows as a pile of samples at the end of their histogram, where natural sound thins out.

/** Where one channel is clipped. A side that is not has no level. */
export interface Levels {
  readonly low?: number;
  readonly high?: number;
}

/** A bin is a float's sign, exponent and first nine bits, so it is 0.1 to 0.2 % wide at any level. */
const DROPPED_BITS = 14;
const BINS_A_SIDE = 2 ** (31 - DROPPED_BITS);

/** Half widths of a pile, as shares of its level: from exact clipping to a lossy codec's blur. */
const BLURS = [0, 0.002, 0.005, 0.01, 0.02, 0.04, 0.08];
/** How much fuller a pile is than the stretch beneath it. The crest of a sine reaches 2.41. */
const LEAST_CONTRAST = 3;
/** Clicks and a codec's overshoot may put this share of the pile's count above it. */
const MOST_ABOVE = 0.2;
/** Quantised or looped sound fills some bins and skips others, so look this far for a full one. */
const COMB_REACH = 0.03;
/** A square wave has nothing left to rebuild from. */
const MOST_CLIPPED = 0.95;
/** −80 dB. Beneath it, what piles up is the last bit. */
const LEAST_LEVEL = 1e-4;

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

function binOf(magnitude: number): number {
  float[0] = magnitude;
  return bits[0] >>> DROPPED_BITS;
}

/** The least magnitude in a bin. */
function edgeOf(bin: number): number {
  bits[0] = bin << DROPPED_BITS;
  return float[0];
}

/** The magnitudes of the samples of one sign. */
export class Side {
  /** How many lie in each bin or above it. */
  private readonly tails = new Float64Array(BINS_A_SIDE + 1);
  private readonly top: number;

  constructor(private readonly counts: Float64Array) {
    for (let bin = BINS_A_SIDE - 1; bin >= 0; bin--)
      this.tails[bin] = this.tails[bin + 1] + counts[bin];
    this.top = counts.findLastIndex((count) => count > 0);
  }

  get peak(): number {
    return edgeOf(this.top + 1);
  }

  countFrom(magnitude: number): number {
    return this.tails[binOf(magnitude)];
  }

  /** The magnitude from which samples count as clipped, if any are. */
  clippingLevel(): number | undefined {
    for (const blur of BLURS) {
      const centre = this.fullestPile(blur);
      if (centre === undefined) continue;
      // A clipped sample that is taken for a true one notches the rebuilt peak, so err downwards:
      // the blur reaches as far below the centre as nearly all of it does above.
      const above = this.tails[centre + 1];
      if (above < 0.1 * this.counts[centre]) return edgeOf(centre);
      let end = centre + 1;
      while (this.tails[end] > 0.01 * above) end++;
      const reach = Math.min(edgeOf(end) / edgeOf(centre) - 1, 3 * blur + 0.004);
      return edgeOf(binOf(edgeOf(centre) * (1 - reach)));
    }
    return undefined;
  }

  private fullestPile(blur: number): number | undefined {
    let [best, fullest]: [number | undefined, number] = [undefined, 0];
    for (let centre = this.top; centre >= binOf(LEAST_LEVEL); centre--) {
      const level = edgeOf(centre);
      const [from, to] = blur
        ? [binOf(level * (1 - blur)), binOf(level * (1 + blur)) + 1]
        : [centre, centre + 1];
      const pile = this.tails[from] - this.tails[to];
      if (pile <= fullest || this.tails[to] > MOST_ABOVE * pile) continue;
      if (pile > MOST_CLIPPED * this.tails[0]) continue;
      const beneath = this.countBeneath(from, to);
      if (pile > LEAST_CONTRAST * (beneath + Math.sqrt(beneath + 1)))
        [best, fullest] = [centre, pile];
    }
    return best;
  }

  /** The count in the fullest stretch as wide as the bins `from` .. `to` − 1, close beneath them. */
  private countBeneath(from: number, to: number): number {
    const width = edgeOf(to) - edgeOf(from);
    let most = 0;
    for (let upper = from; upper > 0;) {
      if (most > 0 && edgeOf(upper) < (1 - COMB_REACH) * edgeOf(from)) break;
      const lower = Math.min(upper - 1, binOf(Math.max(0, edgeOf(upper) - width)));
      most = Math.max(most, this.tails[lower] - this.tails[upper]);
      upper = lower;
    }
    return most;
  }
}

/** Of one channel's samples. */
export class Histogram {
  private readonly counts = new Float64Array(2 * BINS_A_SIDE);

  add(samples: Float32Array): void {
    const patterns = new Uint32Array(samples.buffer, samples.byteOffset, samples.length);
    for (let n = 0; n < patterns.length; n++) this.counts[patterns[n] >>> DROPPED_BITS]++;
  }

  sides(): { positive: Side; negative: Side } {
    return {
      positive: new Side(this.counts.subarray(0, BINS_A_SIDE)),
      negative: new Side(this.counts.subarray(BINS_A_SIDE)),
    };
  }
}
