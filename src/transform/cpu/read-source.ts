import type { Recording } from '../../audio/recording';
import { checkpoint, stepOf, type Job } from '../../core/job';
import { release } from '../../core/memory';
import type { AnalysisRequest } from '../analysis';
import { frameBatches } from '../frames';
import { isWide } from '../layering';
import { planOf } from '../plan';
import { sampleSpanOf, type SourceRequest, type StripSource } from '../strip-source';
import { stripOf, stripRequests, type Strip } from '../strips';
import { SpectrumMaker } from './spectrum-maker';
import { LANES, Workspace } from './workspace';

/** Reads a strip's source, for either engine. Between batches it can be cancelled. */
export async function readSource(
  recording: Recording,
  request: SourceRequest,
  job: Job = {},
): Promise<StripSource> {
  job.signal?.throwIfAborted();
  if (isWide(request)) return { request, values: await rmsSpectra(recording, request, job) };
  const { startSample, endSample } = sampleSpanOf(request);
  const samples = await recording.read(request.channel, startSample, endSample - startSample);
  return { request, values: samples as Float32Array<ArrayBuffer> };
}

/** The strips of a request with their sources, from left to right. */
export async function* readStrips(
  recording: Recording,
  request: AnalysisRequest,
  job: Job,
): AsyncGenerator<[firstColumn: number, StripSource, Strip]> {
  for (const [first, part] of stripRequests(recording, request)) {
    const step = stepOf(job, first / request.columns, (first + part.columns) / request.columns);
    checkpoint(step, 0);
    yield [first, await readSource(recording, part, step), stripOf(part, part)];
  }
}

async function rmsSpectra(
  recording: Recording,
  request: SourceRequest,
  job: Job,
): Promise<Float32Array<ArrayBuffer>> {
  const plan = planOf({ ...request, passes: 1, coupling: { kind: 'fixed', lambda: 0 } });
  const bins = plan.size / 2 + 1;
  const values = new Float32Array(request.columns * bins);
  /** The sums of the columns that the last batch left unfinished. */
  let unfinished = new Uint8Array();
  for await (const [frames, samples] of frameBatches(
    recording,
    request,
    plan.slotsPerColumn,
    job,
  )) {
    const space = Workspace.of(plan.size);
    const maker = new SpectrumMaker(space, plan);
    const [scratch, address] = [space.planes(1), space.placeFloats(samples)];
    release(samples);
    const [{ re, im }] = maker.spectra;
    const sums = space.bytes(maker.powerSums[0], space.planeBytes);
    sums.set(unfinished);
    for (let column = 0; column < frames.columns; column += LANES) {
      maker.add(address, frames, column);
      if (frames.firstSlot + frames.slots < plan.slotsPerColumn) continue;
      space.exports.magnitude(re, im, re, space.last, 1);
      const count = Math.min(LANES, frames.columns - column);
      values.set(space.columnsOf(re, count, scratch), (frames.firstColumn + column) * bins);
    }
    unfinished = sums.slice();
  }
  return values;
}
