// Work that several readers wait for: it is as urgent as the most urgent, and ends with the last.
import { unlessCancelled, type Job } from '../core/job';

/** From the least urgent to the most. */
export const URGENCY = { background: 0, ahead: 1, wanted: 2, playing: 3 } as const;

export interface Reader extends Job {
  /** One of `URGENCY`, by default `wanted`. */
  readonly urgency?: number;
}

export class SharedWork<Result> implements Reader {
  private readonly readers = new Set<Reader>();
  /** The work that this one waits for, which must be no less urgent. */
  private readonly inputs = new Set<SharedWork<Result>>();
  private readonly controller = new AbortController();
  private readonly result: Promise<Result>;
  readonly signal: AbortSignal = this.controller.signal;
  urgency: number = URGENCY.background;

  constructor(work: (self: SharedWork<Result>) => Promise<Result>) {
    // It starts once its first reader has joined.
    this.result = Promise.resolve().then(() => work(this));
    this.result.catch(() => undefined);
  }

  report(fraction: number): void {
    for (const reader of this.readers) reader.onProgress?.(fraction);
  }

  async joinedBy(reader: Reader): Promise<Result> {
    const place = { onProgress: reader.onProgress };
    this.readers.add(place);
    if (reader instanceof SharedWork) reader.inputs.add(this);
    this.hurry(reader.urgency ?? URGENCY.wanted);
    try {
      return await unlessCancelled(this.result, reader);
    } finally {
      if (reader instanceof SharedWork) reader.inputs.delete(this);
      this.readers.delete(place);
      if (this.readers.size === 0 && reader.signal?.aborted) this.controller.abort();
    }
  }

  private hurry(urgency: number): void {
    const reached = new Set<SharedWork<Result>>([this]);
    for (const work of reached) {
      if (work.urgency >= urgency) continue;
      work.urgency = urgency;
      for (const input of work.inputs) reached.add(input);
    }
  }
}

/** Lets so much work run at once, the most urgent first. */
export class Slots {
  private readonly waiting = new Map<() => void, Required<Pick<Reader, 'urgency'>>>();

  constructor(private free: number) {}

  async run<Result>(
    owner: { readonly urgency: number },
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((start) => this.waiting.set(start, owner));
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  private release(): void {
    let next: { start: () => void; urgency: number } | undefined;
    for (const [start, { urgency }] of this.waiting)
      if (!next || urgency > next.urgency) next = { start, urgency };
    if (!next) this.free++;
    else {
      this.waiting.delete(next.start);
      next.start();
    }
  }
}
