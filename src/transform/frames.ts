// Finds the frames under a run of columns: in a strip's source, or in batches read from a recording.
import type { Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { release } from '../core/memory';
import { sampleSpanOf, type SourceRequest, type SourceSettings } from './strip-source';
import type { ColumnRun } from './strips';

/** A batch's frames hold at most this many samples, counting those they share. */
const BATCH_SAMPLES = 2 ** 20;

/** Some slots of some columns. */
interface Slots {
  readonly firstColumn: number;
  readonly columns: number;
  readonly firstSlot: number;
  readonly slots: number;
}

export interface Frames extends Slots {
  /** At `column · slots + slot`, where in the framed samples that slot's frame starts. */
  readonly offsets: Uint32Array;
}

/** In the single-frame form, each frame twice over, so that it can be read from any sample. */
export function framedSamples(
  samples: Float32Array,
  { size, singleFrameOrigin }: SourceSettings,
): Float32Array {
  if (singleFrameOrigin === undefined) return samples;
  const doubled = new Float32Array(2 * samples.length);
  for (let start = 0; start < samples.length; start += size) {
    const frame = samples.subarray(start, start + size);
    doubled.set(frame, 2 * start);
    doubled.set(frame, 2 * start + size);
  }
  return doubled;
}

/** All the frames of a run, in the `framedSamples` of the source that was read for `request`. */
export function framesIn(request: SourceRequest, run: ColumnRun, slots: number): Frames {
  const all = { firstColumn: 0, columns: run.columns, firstSlot: 0, slots };
  const { startSample } = sampleSpanOf(request);
  const offsets = centresOf(run, slots, all).map((centre) =>
    offsetOf(request, centre, frameStart(request, centre) - startSample),
  );
  return { ...all, offsets: Uint32Array.from(offsets) };
}

/**
 * The frames of wide columns with their framed samples, in few reads of bounded size. A batch
 * starts on a multiple of four columns, and only one of four or fewer can lack some of their slots.
 */
export async function* frameBatches(
  recording: Recording,
  request: SourceRequest,
  slotsPerColumn: number,
  job: Job,
): AsyncGenerator<[Frames, Float32Array]> {
  const maxFrames = BATCH_SAMPLES / request.size;
  const maxColumns = 4 * Math.max(1, Math.floor(maxFrames / slotsPerColumn / 4));
  const maxSlots = Math.floor(maxFrames / maxColumns);
  for (let firstColumn = 0; firstColumn < request.columns; firstColumn += maxColumns) {
    const columns = Math.min(maxColumns, request.columns - firstColumn);
    for (let firstSlot = 0; firstSlot < slotsPerColumn; firstSlot += maxSlots) {
      checkpoint(job, (firstColumn + (columns * firstSlot) / slotsPerColumn) / request.columns);
      const slots = Math.min(maxSlots, slotsPerColumn - firstSlot);
      const batch = { firstColumn, columns, firstSlot, slots };
      const centres = centresOf(request, slotsPerColumn, batch);
      const starts = centres.map((centre) => frameStart(request, centre));
      const { samples, places } = await readFrames(recording, request, starts);
      const offsets = Uint32Array.from(centres, (centre, n) =>
        offsetOf(request, centre, places[n]),
      );
      yield [{ ...batch, offsets }, framedSamples(samples, request)];
    }
  }
}

function centresOf(run: ColumnRun, slotsPerColumn: number, some: Slots): number[] {
  const hop = run.samplesPerColumn / slotsPerColumn;
  const centres: number[] = [];
  for (let column = some.firstColumn; column < some.firstColumn + some.columns; column++)
    for (let slot = some.firstSlot; slot < some.firstSlot + some.slots; slot++)
      centres.push(
        Math.floor(run.startSample + column * run.samplesPerColumn + (slot + 0.5) * hop),
      );
  return centres;
}

function frameStart({ size, singleFrameOrigin: origin }: SourceSettings, centre: number): number {
  if (origin === undefined) return centre - size / 2;
  return origin + size * Math.floor((centre - origin) / size);
}

/** `place` is where the frame starts among the plain samples. */
function offsetOf(settings: SourceSettings, centre: number, place: number): number {
  const { size, singleFrameOrigin } = settings;
  if (singleFrameOrigin === undefined) return place;
  return 2 * place + ((centre - frameStart(settings, centre) + size / 2) % size);
}

/** Frames that touch are read together. `starts` must not descend. */
async function readFrames(
  recording: Recording,
  { channel, size }: SourceRequest,
  starts: number[],
): Promise<{ samples: Float32Array; places: number[] }> {
  const runs: { start: number; end: number; place: number }[] = [];
  let length = 0;
  const places = starts.map((start) => {
    let run = runs.at(-1);
    if (!run || start > run.end) runs.push((run = { start, end: start, place: length }));
    run.end = start + size;
    length = run.place + run.end - run.start;
    return length - size;
  });
  const pieces = await Promise.all(
    runs.map(({ start, end }) => recording.read(channel, start, end - start)),
  );
  if (pieces.length === 1) return { samples: pieces[0], places };
  const samples = new Float32Array(length);
  pieces.forEach((piece, index) => samples.set(piece, runs[index].place));
  release(...pieces);
  return { samples, places };
}
