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
      writeBins(source, strip, result, first);
    return result;
  }
}

function writeBins(source: StripSource, strip: Strip, result: Spectrogram, first: number): void {
  const space = Workspace.of(strip.plan.size);
  const scratch = space.planes(1);
  new StripMaker(space, source, strip, (column, magnitudes, lambdas) => {
    const start = (first + column) * result.bins;
    const count = Math.min(LANES, strip.columns - column);
    result.magnitudes.set(space.columnsOf(magnitudes, count, scratch), start);
    if (lambdas === undefined) return;
    const { length } = space.columnsOf(lambdas, count, scratch);
    space.exports.toBytes(scratch, length);
    result.lambdas?.set(space.bytes(scratch, length), start);
  }).make();
}
