import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import {
  blankSpectrogram,
  type Analyser,
  type AnalysisRequest,
  type Spectrogram,
} from '../analysis';
import { frameReader } from '../frames';
import { planOf } from '../plan';
import { checkRequest } from '../settings';
import { stripsOf } from '../strips';
import { StripMaker, STRIP_COLUMNS } from './strip-maker';
import { Workspace } from './workspace';

/** The analysis in WebAssembly SIMD, on the calling thread. Requests may overlap. */
export class CpuAnalyser implements Analyser {
  /** The last workspace of each frame size, while no request is using it. */
  private readonly idle = new Map<number, Workspace>();

  async analyse(
    recording: Recording,
    request: AnalysisRequest,
    job: Job = {},
  ): Promise<Spectrogram> {
    checkRequest(request);
    const plan = planOf(request);
    const result = blankSpectrogram(request);
    const space = this.idle.get(plan.size) ?? new Workspace(plan.size);
    this.idle.delete(plan.size);
    try {
      const maker = new StripMaker(space, plan, frameReader(recording, request, plan, job), result);
      for (const strip of stripsOf(recording, request, plan, STRIP_COLUMNS))
        await maker.make(strip);
      return result;
    } finally {
      space.reset();
      this.idle.set(plan.size, space);
    }
  }
}
