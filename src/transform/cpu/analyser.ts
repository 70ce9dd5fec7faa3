import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import { blankSpectrogram, type AnalysisRequest, type Spectrogram } from '../analysis';
import { checkRequest } from '../settings';
import type { StripSource } from '../strip-source';
import type { Strip } from '../strips';
import { readStrips } from './read-source';
import { StripMaker } from './strip-maker';
import { LANES, Workspace } from './workspace';

/** The analysis in WebAssembly SIMD, on the calling thread. Requests may overlap. */
export class CpuAnalyser {
  async analyse(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<Spectrogram> {
    checkRequest(request);
    const result = blankSpectrogram(request);
    for await (const [first, source, strip] of readStrips(recording, request, job))
      writeBins(source, strip, result, first, recording.sampleRate);
    return result;
  }
}

function writeBins(
  source: StripSource,
  strip: Strip,
  result: Spectrogram,
  first: number,
  sampleRate: number,
): void {
  const { size } = strip.plan;
  const space = Workspace.of(size);
  const scratch = space.planes(1);
  new StripMaker(space, source, strip, (column, { magnitudes, lambdas, angles }) => {
    const start = (first + column) * result.bins;
    const columnsOf = (plane: number): Float32Array =>
      space.columnsOf(plane, Math.min(LANES, strip.columns - column), scratch);
    result.magnitudes.set(columnsOf(magnitudes), start);
    if (angles !== undefined) {
      const values = columnsOf(angles);
      result.phases?.set(values, start);
      result.frequencies?.set(
        values.map((offset, cell) => (((cell % result.bins) + offset) * sampleRate) / size),
        start,
      );
    }
    if (lambdas === undefined) return;
    const { length } = columnsOf(lambdas);
    space.exports.toBytes(scratch, length);
    result.lambdas?.set(space.bytes(scratch, length), start);
  }).make();
}
