// Reads and analyses sound for the screen and the loudspeakers. It changes nothing.
import { transfer } from 'comlink';
import type { Job } from '../../core/job';
import { moved } from '../../core/task-host';
import { HeldStrips, type RowsOrder } from '../../transform/cpu/held-strips';
import { readSource } from '../../transform/cpu/read-source';
import type { SourceRequest, StripSource } from '../../transform/strip-source';
import { readingAt, type ProbedPixel, type Reading } from '../../view/reading';
import type { TilePlace } from '../../view/tiles';
import { peaksOf, type Peaks } from '../../view/waveform';
import { recordingFrom, type WithSound } from './portable';
import { serve } from './serve';

const held = new HeldStrips();

/** Lets a cancellation in. A timer would be held back by 4 ms. */
function afterMessages(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = resolve)).then(() => port1.close());
}

const tasks = {
  async read(
    input: WithSound<{ channel: number; start: number; length: number }>,
  ): Promise<Float32Array> {
    const samples = await recordingFrom(input.sound).read(input.channel, input.start, input.length);
    return transfer(samples, [samples.buffer]);
  },

  peaks({ sound, place }: WithSound<{ place: TilePlace }>, job: Job): Promise<Peaks> {
    return peaksOf(recordingFrom(sound), place, job);
  },

  async source(
    { sound, request }: WithSound<{ request: SourceRequest }>,
    job: Job,
  ): Promise<StripSource> {
    return moved(await readSource(recordingFrom(sound), request, job));
  },

  /** Reads a source and holds it. Gives a copy of it, and its cells. */
  async load(
    input: WithSound<{ request: SourceRequest; order: RowsOrder; budgetBytes: number }>,
    job: Job,
  ): Promise<{ values: Float32Array<ArrayBuffer>; cells: Int32Array }> {
    const source = await readSource(recordingFrom(input.sound), input.request, job);
    job.signal?.throwIfAborted();
    const cells = held.rows({ ...input.order, source }, input.budgetBytes) as Int32Array;
    return moved({ values: source.values.slice(), cells });
  },

  async rows(
    { orders, budgetBytes }: { orders: RowsOrder[]; budgetBytes: number },
    job: Job,
  ): Promise<(Int32Array | undefined)[]> {
    const ids = orders.map(({ id }) => id);
    const results = [];
    for (const order of orders) {
      await afterMessages();
      job.signal?.throwIfAborted();
      results.push(held.rows(order, budgetBytes, ids));
    }
    return moved(results);
  },

  forget: (id: number): void => held.forget(id),

  probe({ sound, pixel }: WithSound<{ pixel: ProbedPixel }>): Promise<Reading> {
    return readingAt(recordingFrom(sound), pixel);
  },
};

export type ViewTasks = typeof tasks;
serve(tasks);
