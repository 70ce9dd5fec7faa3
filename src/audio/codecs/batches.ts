// Decoding on all cores. Packets go in batches, each to a fresh decoder that first hears the end of
// the batch before. The batches do not depend on the number of cores, so neither do the samples.
import type { Job, PureTask } from '../../core/job';
import { runEach } from '../../core/parallel';
import { joined, type ByteArray } from '../bytes';
import type { Samples } from '../pcm/decode';
import { interleaveInto } from '../pcm/encode';
import { sizeOf, type SampleFormat } from '../pcm/formats';
import { LOST, type Decoded, type Packets } from './codec';

export interface Batch<Setup> {
  readonly setup: Setup;
  /** The packets end to end. */
  readonly bytes: Uint8Array;
  readonly sizes: readonly number[];
  /** How many of the packets only bring the decoder to its state. */
  readonly leadIn: number;
}

export interface DecodedBatch {
  readonly bytes: ByteArray;
  /** For each packet after the lead-in, with the size of its part of `bytes`. */
  readonly runs: readonly (Omit<Decoded, 'bytes'> & { readonly size: number })[];
}

export type BatchTask<Setup> = PureTask<Batch<Setup>, DecodedBatch>;

export interface Batching<Setup> {
  readonly task: BatchTask<Setup>;
  readonly setup: Setup;
  /** In packets, with the lead-in. */
  readonly length: number;
  readonly leadIn: number;
}

export function packetsIn({ bytes, sizes }: Batch<unknown>): Uint8Array[] {
  let at = 0;
  return sizes.map((size) => bytes.subarray(at, (at += size)));
}

/** What a decoder makes of one packet. */
export interface PacketSound {
  readonly channels: readonly Samples[];
  readonly sampleRate: number;
  readonly isDamaged: boolean;
}

/** A task's result, from the sound of every packet of its batch. */
export function decodedBatch(
  { leadIn }: Batch<unknown>,
  all: readonly PacketSound[],
  format: SampleFormat = 'f32',
): DecodedBatch {
  const kept = all.slice(leadIn);
  const runs = kept.map(({ channels, sampleRate, isDamaged }) => {
    const size = channels.length * (channels[0]?.length ?? 0) * sizeOf(format);
    return { sampleRate, channelCount: channels.length, isDamaged, size };
  });
  const bytes = new Uint8Array(runs.reduce((sum, { size }) => sum + size, 0));
  let at = 0;
  kept.forEach(({ channels }, index) => {
    interleaveInto(bytes.subarray(at), channels, format);
    at += runs[index].size;
  });
  return { bytes, runs };
}

export async function* decodeInBatches<Setup>(
  packets: Packets,
  { task, setup, length, leadIn }: Batching<Setup>,
  job: Job,
): AsyncGenerator<Decoded> {
  /** How many empty packets come before each batch, and last of all after them. */
  const losses = [0];

  async function* batches(): AsyncGenerator<Batch<Setup>> {
    let held: Uint8Array[] = [];
    let heard = 0;
    function* cut(): Generator<Batch<Setup>> {
      if (held.length === heard) return;
      losses.push(0);
      yield { setup, bytes: joined(held), sizes: held.map((one) => one.length), leadIn: heard };
      held = held.slice(Math.max(0, held.length - leadIn));
      heard = held.length;
    }
    for await (const packet of packets) {
      if (packet.length > 0) held.push(packet);
      if (packet.length === 0 || held.length >= length) yield* cut();
      if (packet.length === 0) losses[losses.length - 1]++;
    }
    yield* cut();
  }

  const lostNext = (): Decoded[] => Array<Decoded>(losses.shift() ?? 0).fill(LOST);
  for await (const { bytes, runs } of runEach(task, batches(), job)) {
    yield* lostNext();
    let at = 0;
    for (const { size, sampleRate, channelCount, isDamaged } of runs)
      yield { sampleRate, channelCount, isDamaged, bytes: bytes.subarray(at, (at += size)) };
  }
  yield* lostNext();
}
