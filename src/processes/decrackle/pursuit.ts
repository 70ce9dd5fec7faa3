// Finds ticks and takes them off, the plainest first. Each round measures the music's spectrum anew
// without the ticks found so far, which uncovers fainter ones. A tick is a Gaussian mixture of the
// recording's own shapes, with a scale of its own, and what is subtracted is its posterior mean.
import { intersection, widened, type Span } from '../../core/span';
import { dot, indexOfLargest } from '../../dsp/statistics';
import { inTrains, isAttack, type Pulse } from './music';
import { SHAPE_COUNT } from './scale';
import { invertWithRidge, times, trace } from './small-matrix';
import { Whitened, type Shapes } from './whitened';

export interface Tick {
  readonly startSample: number;
  /** Of each shape. */
  amounts: number[];
  /** The prior variance of the amounts, and their covariance once the sound is known. */
  scale: number;
  readonly covariance: number[];
  /** Its energy in the whitened sound, in which the music has a power of 1. */
  evidence: number;
  /** How much busier the whitened sound is beside it than it should be, as a power. */
  unrest: number;
}

export interface Search {
  readonly sampleRate: number;
  readonly shapes: Shapes;
  /** The evidence that a new tick needs. */
  readonly threshold: number;
  /** Ticks lie wholly within it. */
  readonly span: Span;
}

/** The evidence of the tick that the search is tuned to. */
const EXPECTED_EVIDENCE = 50;
/** A tick is given up once its evidence falls below this share of the threshold. */
const KEPT_SHARE = 0.4;
/** Ticks within this share of their length are nearly the same tick, and must share each step. */
const CROWD_SHARE = 0.1;
/** From the square of a score's mean to its mean square. */
const MEAN_TO_POWER = 1.2;

export class Pursuit {
  readonly whitened: Whitened;
  /** In order. */
  ticks: Tick[] = [];
  /** How many more were found, and taken for the music's own. */
  musicCount = 0;
  private readonly length: number;
  private readonly starts: Span | undefined;

  constructor(
    sound: Float32Array,
    private readonly search: Search,
  ) {
    this.whitened = new Whitened(sound, search.sampleRate, search.shapes);
    this.length = search.shapes[0].length;
    const valid = widened(
      { startSample: 0, endSample: sound.length },
      -1.5 * this.whitened.stft.size,
    );
    this.starts = intersection(valid, widened(search.span, -this.length));
  }

  run(rounds: number): this {
    for (let round = 1; round <= rounds; round++) {
      const grams = this.whitened.update();
      const freedoms = this.score(grams);
      if (round < rounds) this.addTicks(freedoms, grams);
      if (this.ticks.length === 0) break;
      this.refit(grams);
    }
    const pulses = this.ticks
      .map((tick) => ({ ...peakOf(tick, this.search.shapes), tick }))
      .sort((a, b) => a.sample - b.sample);
    const notes = inTrains(pulses, this.search.sampleRate);
    this.musicCount = notes.size;
    this.ticks = pulses.filter((pulse) => !notes.has(pulse)).map(({ tick }) => tick);
    return this;
  }

  /** Scales the scores to a power of 1 on music alone. Gives each hop's degrees of freedom. */
  private score(grams: readonly Float64Array[]): number[] {
    const { forms } = this.whitened;
    const form: number[] = [];
    const freedoms = grams.map((gram, hop) => {
      invertWithRidge(gram, trace(gram) / EXPECTED_EVIDENCE, form);
      const freedom = dot(form, gram);
      for (let n = 0; n < form.length; n++) forms[hop * form.length + n] = form[n] / freedom;
      return freedom;
    });
    this.whitened.score();
    return freedoms;
  }

  /** An attack, or the pulse of a voice or a brass note, goes on where a tick has ended. */
  private unrestAt(sample: number): number {
    const { scores } = this.whitened;
    const [gap, reach] = [Math.round(this.length / 4), 2 * this.length];
    let [before, after] = [0, 0];
    for (let step = gap; step < gap + reach; step++) {
      before += scores[sample - step];
      after += scores[sample + step];
    }
    return Math.max(1, MEAN_TO_POWER * (Math.max(before, after) / reach) ** 2);
  }

  private isPeak(sample: number): boolean {
    const { scores } = this.whitened;
    for (let step = 1; step <= this.length / 2; step++)
      if (scores[sample - step] >= scores[sample] || scores[sample + step] > scores[sample])
        return false;
    return true;
  }

  private addTicks(freedoms: readonly number[], grams: readonly Float64Array[]): void {
    const { samples, scores, stft } = this.whitened;
    const { startSample = 0, endSample = 0 } = this.starts ?? {};
    const taken = new Set(this.ticks.map((tick) => tick.startSample));
    for (let hop = Math.floor(startSample / stft.hop); hop * stft.hop < endSample; hop++) {
      const least = Math.sqrt(this.search.threshold / freedoms[hop] + 2);
      const end = Math.min(endSample, (hop + 1) * stft.hop);
      for (let n = Math.max(startSample, hop * stft.hop); n < end; n++) {
        if (!(scores[n] > least) || !this.isPeak(n) || taken.has(n)) continue;
        if (scores[n] ** 2 < least ** 2 * this.unrestAt(n) || isAttack(samples, n, this.length))
          continue;
        const amounts = Array<number>(SHAPE_COUNT).fill(0);
        const scale = (freedoms[hop] * scores[n] ** 2) / trace(grams[hop]);
        this.ticks.push({ startSample: n, amounts, scale, covariance: [], evidence: 0, unrest: 1 });
      }
    }
    this.ticks.sort((a, b) => a.startSample - b.startSample);
  }

  private crowdAt(index: number): number {
    const { ticks } = this;
    const isNear = (other: number): boolean =>
      Math.abs(ticks[other]?.startSample - ticks[index].startSample) <= CROWD_SHARE * this.length;
    let [first, last] = [index, index];
    while (isNear(first - 1)) first--;
    while (isNear(last + 1)) last++;
    return last - first + 1;
  }

  private refit(grams: readonly Float64Array[]): void {
    const { samples, values, stft } = this.whitened;
    const { shapes, threshold } = this.search;
    this.ticks = this.ticks.filter((tick, index) => {
      const { startSample, amounts, covariance } = tick;
      const gram = grams[Math.floor(startSample / stft.hop)];
      const matches = times(gram, amounts);
      for (let k = 0; k < SHAPE_COUNT; k++) {
        const shape = shapes[k];
        let sum = 0;
        for (let n = 0; n < shape.length; n++) sum += shape[n] * values[startSample + n];
        matches[k] += sum;
      }
      tick.unrest = this.unrestAt(startSample);
      const best = times(invertWithRidge(gram, tick.unrest / tick.scale, covariance), matches);
      tick.scale = dot(best, best) / dot(covariance, gram);
      tick.evidence = dot(best, matches) / tick.unrest;
      const isKept = tick.evidence > KEPT_SHARE * threshold;
      const crowd = this.crowdAt(index);
      for (let k = 0; k < SHAPE_COUNT; k++) {
        const [shape, step] = [shapes[k], isKept ? (best[k] - amounts[k]) / crowd : -amounts[k]];
        amounts[k] += step;
        for (let n = 0; n < shape.length; n++) samples[startSample + n] -= step * shape[n];
      }
      return isKept;
    });
  }
}

export function waveformOf({ amounts }: Tick, shapes: Shapes): Float64Array {
  const waveform = new Float64Array(shapes[0].length);
  for (let k = 0; k < SHAPE_COUNT; k++) {
    const [shape, amount] = [shapes[k], amounts[k]];
    for (let n = 0; n < waveform.length; n++) waveform[n] += amount * shape[n];
  }
  return waveform;
}

function peakOf(tick: Tick, shapes: Shapes): Pulse {
  const waveform = waveformOf(tick, shapes);
  const at = indexOfLargest(waveform.map(Math.abs));
  return { sample: tick.startSample + at, height: waveform[at] };
}

/** The sum of the ticks. */
export function crackleOf(ticks: readonly Tick[], shapes: Shapes, length: number): Float32Array {
  const crackle = new Float32Array(length);
  for (const tick of ticks) {
    const waveform = waveformOf(tick, shapes);
    for (let n = 0; n < waveform.length; n++) crackle[tick.startSample + n] += waveform[n];
  }
  return crackle;
}
