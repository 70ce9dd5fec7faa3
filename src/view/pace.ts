import { quantile } from '../dsp/statistics';

/** Enough that one slow frame changes nothing, and few enough to follow a change of load. */
const RECENT_FRAMES = 5;
/** The last leaves a strip four columns, which the CPU engine makes at the cost of one. */
const STRIDES = [1, 2, 4, 8, 16, 32];

/** Foretells how long work will take, from what recent frames took. Work is `workOf` a strip. */
export class Pace {
  private rates: number[] = [];

  /** `msPerWork` holds until the first frame is timed. */
  constructor(private msPerWork: number) {}

  record(work: number, ms: number): void {
    this.rates = [...this.rates, ms / work].slice(-RECENT_FRAMES);
    this.msPerWork = quantile(Float64Array.from(this.rates), 0.5);
  }

  msFor(work: number): number {
    return work * this.msPerWork;
  }

  /** The least stride whose work fits in the time, or else the greatest. */
  strideWithin(ms: number, workAt: (stride: number) => number): number {
    return STRIDES.find((stride) => this.msFor(workAt(stride)) <= ms) ?? Math.max(...STRIDES);
  }

  /** As many of the first items as fit in the time, and at least one. */
  firstWithin<Item>(ms: number, items: readonly Item[], workOf: (item: Item) => number): Item[] {
    let work = 0;
    const end = items.findIndex((item) => this.msFor((work += workOf(item))) > ms);
    return items.slice(0, end < 0 ? undefined : Math.max(1, end));
  }
}
