// Reads the samples under a run of columns, in batches of bounded size and in few reads.
import type { Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { clamp, range } from '../core/numbers';
import type { AnalysisRequest } from './analysis';
import type { Plan } from './plan';
import type { ColumnRun } from './strips';

/** A batch's frames hold at most this many samples, counting those they share. */
export const BATCH_SAMPLES = 2 ** 21;

/** Some slots of some columns. Only a batch of at most four columns can lack some of their slots. */
export interface FrameBatch {
  /** A multiple of four. */
  readonly firstColumn: number;
  readonly columns: number;
  readonly firstSlot: number;
  readonly slots: number;
  /** In the single-frame form, each frame twice over, so that it can be read from any sample. */
  readonly samples: Float32Array;
  /** At `column · slots + slot`, where in `samples` the frame centred on that slot starts. */
  readonly offsets: Uint32Array;
}

type Frames = Pick<FrameBatch, 'samples' | 'offsets'>;
type Read = (startSample: number, length: number) => Promise<Float32Array>;

export type FrameReader = (run: ColumnRun) => AsyncIterable<FrameBatch>;

/** Reads runs of columns for one request. Between batches it reports progress and can be cancelled. */
export function frameReader(
  recording: Recording,
  request: AnalysisRequest,
  plan: Plan,
  job: Job,
): FrameReader {
  let done = 0;
  return async function* (run) {
    for await (const batch of frameBatches(recording, request, plan, run)) {
      const column = batch.firstColumn + (batch.columns * batch.firstSlot) / plan.slotsPerColumn;
      const samplesDone = run.startSample + column * run.samplesPerColumn - request.startSample;
      done = clamp(samplesDone / (request.columns * request.samplesPerColumn), done, 1);
      checkpoint(job, done);
      yield batch;
    }
  };
}

async function* frameBatches(
  recording: Recording,
  { channel, singleFrameOrigin }: AnalysisRequest,
  { size, slotsPerColumn }: Plan,
  run: ColumnRun,
): AsyncGenerator<FrameBatch> {
  const read: Read = (startSample, length) => recording.read(channel, startSample, length);
  const mostFrames = BATCH_SAMPLES / size;
  const mostColumns = 4 * Math.max(1, Math.floor(mostFrames / slotsPerColumn / 4));
  const mostSlots = Math.floor(mostFrames / mostColumns);
  const hop = run.samplesPerColumn / slotsPerColumn;
  for (let firstColumn = 0; firstColumn < run.columns; firstColumn += mostColumns) {
    const columns = Math.min(mostColumns, run.columns - firstColumn);
    for (let firstSlot = 0; firstSlot < slotsPerColumn; firstSlot += mostSlots) {
      const slots = Math.min(mostSlots, slotsPerColumn - firstSlot);
      const centres = range(columns * slots).map((index) => {
        const columnStart = (firstColumn + Math.floor(index / slots)) * run.samplesPerColumn;
        return Math.floor(
          run.startSample + columnStart + (firstSlot + (index % slots) + 0.5) * hop,
        );
      });
      const frames = await (singleFrameOrigin === undefined
        ? centredFrames(read, centres, size)
        : wrappedFrames(read, centres, size, singleFrameOrigin));
      yield { firstColumn, columns, firstSlot, slots, ...frames };
    }
  }
}

function centredFrames(read: Read, centres: number[], size: number): Promise<Frames> {
  return framesAt(
    read,
    centres.map((centre) => centre - size / 2),
    size,
  );
}

async function wrappedFrames(
  read: Read,
  centres: number[],
  size: number,
  origin: number,
): Promise<Frames> {
  const starts = centres.map((centre) => origin + size * Math.floor((centre - origin) / size));
  const plain = await framesAt(read, starts, size);
  const samples = new Float32Array(2 * plain.samples.length);
  for (let start = 0; start < plain.samples.length; start += size) {
    const frame = plain.samples.subarray(start, start + size);
    samples.set(frame, 2 * start);
    samples.set(frame, 2 * start + size);
  }
  const turn = (index: number): number => (centres[index] - starts[index] + size / 2) % size;
  return { samples, offsets: plain.offsets.map((offset, index) => 2 * offset + turn(index)) };
}

/** Frames that touch are read together. `starts` must not descend. */
async function framesAt(read: Read, starts: number[], size: number): Promise<Frames> {
  const runs: { start: number; end: number; offset: number }[] = [];
  let length = 0;
  const offsets = Uint32Array.from(starts, (start) => {
    let run = runs.at(-1);
    if (!run || start > run.end) runs.push((run = { start, end: start, offset: length }));
    run.end = start + size;
    length = run.offset + run.end - run.start;
    return length - size;
  });
  const pieces = await Promise.all(runs.map(({ start, end }) => read(start, end - start)));
  if (pieces.length === 1) return { samples: pieces[0], offsets };
  const samples = new Float32Array(length);
  pieces.forEach((piece, index) => samples.set(piece, runs[index].offset));
  return { samples, offsets };
}
