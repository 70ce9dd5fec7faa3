// Reading the stages of one source. Blocks are rendered when they are first read, and cached.
import type { Recording } from '../audio/recording';
import { checkpoint, unlessCancelled, type Job } from '../core/job';
import { release } from '../core/memory';
import { range } from '../core/numbers';
import { forEach } from '../core/parallel';
import { blocksOf, lengthOf, type Span } from '../core/span';
import { BlockCache } from './block-cache';
import { renderBlock, type BlockInput, type Excerpt } from './excerpts';
import { SharedWork, Slots, URGENCY, type Reader } from './shared-work';
import { sourceStage, stageAfter, type Stage } from './stage';
import type { Step } from './step';
import { trace, type BlockPlan, type Traced } from './trace';

export type Render = (step: Step, input: BlockInput, job: Job) => Promise<Float32Array[]>;

export interface FlowOptions {
  /** By default on the calling thread. */
  readonly render?: Render;
  /** How many blocks `render` takes at once. */
  readonly capacity?: number;
  readonly cache?: BlockCache;
}

type Samples = readonly Float32Array[];

/** A reader that moves steadily forwards has this much rendered ahead for each slot. */
const READ_AHEAD = 1 << 16;

/** Long spans are traced a piece at a time, so that no one trace holds up the page. */
const TRACED_LENGTH = 1 << 20;

function plansIn(traces: readonly Traced[]): BlockPlan[] {
  return [...new Set(traces.flatMap(({ parts }) => parts.flatMap(({ plan }) => plan ?? [])))];
}

export class Flow {
  readonly cache: BlockCache;
  private readonly render: Render;
  private readonly capacity: number;
  private readonly slots: Slots;
  /** A block that waits holds all the blocks below it, so only so many may have begun. */
  private readonly admissions: Slots;
  private readonly underWay = new Map<BlockPlan, SharedWork<Samples>>();

  constructor(
    private readonly source: Recording,
    { render = renderBlock, capacity = 1, cache = new BlockCache() }: FlowOptions = {},
  ) {
    this.render = render;
    this.capacity = capacity;
    this.cache = cache;
    this.slots = new Slots(capacity);
    this.admissions = new Slots(2 * capacity);
  }

  /** A stage's sound. Reading it from start to end keeps every slot busy. */
  recordingAt(stage: Stage, reader: Reader = {}): Recording {
    const lastEnds = new Map<number, number>();
    return {
      ...stage.shape,
      read: (channel, startSample, length) => {
        const endSample = startSample + length;
        const samples = this.read(stage, channel, { startSample, endSample }, reader);
        const step = endSample - (lastEnds.get(channel) ?? Infinity);
        if (this.capacity > 1 && step > 0 && step <= length)
          this.readAhead(stage, channel, endSample);
        lastEnds.set(channel, endSample);
        return samples;
      },
    };
  }

  async read(
    stage: Stage,
    channel: number,
    span: Span,
    reader: Reader = {},
  ): Promise<Float32Array> {
    const traced = await trace(stage, channel, span);
    return this.assembled(traced, (plan, use) => this.withRows(plan, reader, use));
  }

  /** Renders spans into the cache, `atOnce` blocks at a time, for as long as they fit in it. */
  async prepare(
    stage: Stage,
    spans: readonly Span[],
    reader: Reader = {},
    atOnce: number = this.capacity,
  ): Promise<void> {
    const total = spans.reduce((sum, span) => sum + lengthOf(span), 0);
    const channels = range(stage.shape.channelCount);
    let [done, bytes] = [0, 0];
    for (const piece of spans.flatMap((span) => [...blocksOf(span, TRACED_LENGTH)])) {
      bytes += 4 * channels.length * lengthOf(piece);
      if (bytes > this.cache.capacity) break;
      const traces = await Promise.all(channels.map((channel) => trace(stage, channel, piece)));
      const plans = plansIn(traces).filter(({ id }) => !this.cache.has(id));
      let finished = 0;
      const report = (share: number): void =>
        reader.onProgress?.((done + (lengthOf(piece) * (finished + share)) / plans.length) / total);
      const each = { ...reader, onProgress: plans.length === 1 ? report : undefined };
      await forEach(plans, atOnce, async (plan) => {
        await this.withRows(plan, each);
        finished++;
        report(0);
      });
      done += lengthOf(piece);
    }
    checkpoint(reader, 1);
  }

  private readAhead(stage: Stage, channel: number, startSample: number): void {
    const span = { startSample, endSample: startSample + READ_AHEAD * this.capacity };
    void trace(stage, channel, span)
      .then((traced) => plansIn([traced]).filter((plan) => !this.underWay.has(plan)))
      .then((plans) =>
        Promise.all(plans.map((plan) => this.withRows(plan, { urgency: URGENCY.ahead }))),
      )
      // Whoever reads that far will meet the same failure.
      .catch(() => undefined);
  }

  private async assembled(
    traced: Traced,
    withRows: (plan: BlockPlan, use: (rows: Samples) => void) => unknown,
  ): Promise<Float32Array> {
    const { parts } = traced;
    const [first] = parts;
    if (first && !first.plan && lengthOf(first) === lengthOf(traced))
      return this.source.read(first.channel, first.startSample, lengthOf(first));
    const samples = new Float32Array(lengthOf(traced));
    await forEach(parts, this.capacity, async ({ plan, channel, offset, ...span }) => {
      if (!plan) {
        const part = await this.source.read(channel, span.startSample, lengthOf(span));
        samples.set(part, offset);
        return release(part);
      }
      const start = span.startSample - plan.block.startSample;
      await withRows(plan, (rows) =>
        samples.set(rows[channel].subarray(start, start + lengthOf(span)), offset),
      );
    });
    return samples;
  }

  private async withRows(
    plan: BlockPlan,
    reader: Reader,
    use?: (rows: Samples) => void,
  ): Promise<void> {
    reader.signal?.throwIfAborted();
    const read = (): Promise<void> =>
      this.cache.using([plan.id], async () => {
        const rows = await this.rowsOf(plan, reader, true);
        use?.(rows);
      });
    const { urgency = URGENCY.wanted } = reader;
    if (urgency === URGENCY.playing || this.cache.has(plan.id) || this.underWay.has(plan))
      return read();
    return unlessCancelled(this.admissions.run({ urgency }, read), reader);
  }

  private async rowsOf(
    plan: BlockPlan,
    reader: Reader,
    isWorthSpilling: boolean,
  ): Promise<Samples> {
    reader.signal?.throwIfAborted();
    const rows = this.cache.inMemory(plan.id) ?? (await this.workOn(plan).joinedBy(reader));
    this.cache.put(plan.id, rows, isWorthSpilling);
    return rows;
  }

  private workOn(plan: BlockPlan): SharedWork<Samples> {
    const begun = this.underWay.get(plan);
    if (begun && !begun.signal.aborted) return begun;
    const work = new SharedWork<Samples>(async (self) => {
      try {
        const below = plansIn(plan.needs);
        const rows =
          (await this.cache.onDisk(plan.id)) ??
          (await this.cache.using(
            below.map(({ id }) => id),
            () => this.rendered(plan, below, self),
          ));
        this.cache.put(plan.id, rows, false);
        return rows;
      } finally {
        if (this.underWay.get(plan) === self) this.underWay.delete(plan);
      }
    });
    this.underWay.set(plan, work);
    return work;
  }

  /** A slot is taken only once the blocks below are there, so that none waits for another. */
  private async rendered(
    plan: BlockPlan,
    below: readonly BlockPlan[],
    work: SharedWork<Samples>,
  ): Promise<Samples> {
    const rowsBelow = await Promise.all(
      below.map((one) => this.cache.using([one.id], () => this.rowsOf(one, work, false))),
    );
    return this.slots.run(work, async () => {
      work.signal.throwIfAborted();
      const excerpts: Excerpt[] = [];
      for (const need of plan.needs) {
        const samples = await this.assembled(need, (one, use) =>
          use(rowsBelow[below.indexOf(one)]),
        );
        excerpts.push({ channel: need.channel, startSample: need.startSample, samples });
      }
      const job = { signal: work.signal, onProgress: (done: number) => work.report(done) };
      const rows = await this.render(
        plan.step,
        { block: plan.block, shape: plan.input, excerpts },
        job,
      );
      // Where they went to another thread these are empty, and that thread frees them.
      release(...excerpts.map(({ samples }) => samples));
      return rows;
    });
  }
}

/** One step's output, rendered on the reader's thread and quickest to read from start to end. */
export function throughStep(
  input: Recording,
  step: Step,
  job: Job = {},
  cacheBytes: number = 0,
): Recording {
  const flow = new Flow(input, { cache: new BlockCache(cacheBytes) });
  return flow.recordingAt(stageAfter(sourceStage(input), step), job);
}
