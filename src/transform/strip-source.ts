// The first stage of a picture: what is read for a strip, and stays whatever λ and the rule do.
import type { Span } from '../core/span';
import type { AnalysisRequest } from './analysis';
import { reachOf, type ColumnRun } from './strips';

/** The settings that a source depends on. */
export type SourceSettings = Pick<AnalysisRequest, 'size' | 'singleFrameOrigin'>;

export type SourceRequest = SourceSettings & ColumnRun & Pick<AnalysisRequest, 'channel' | 'draft'>;

/** Plain data, which can be posted to a worker. */
export interface StripSource {
  readonly request: SourceRequest;
  /**
   * The samples of `sampleSpanOf(request)`. Where the columns are wide there would be too many,
   * so it is each column's RMS spectrum, at `column · bins + bin`.
   */
  readonly values: Float32Array<ArrayBuffer>;
}

/** In the single-frame form these are whole frames. */
export function sampleSpanOf(request: SourceRequest): Span {
  const { size, singleFrameOrigin: origin } = request;
  const { startSample, endSample } = reachOf(request, size);
  if (origin === undefined) return { startSample, endSample };
  return {
    startSample: origin + size * Math.floor((startSample + size / 2 - origin) / size),
    endSample: origin + size * Math.ceil((endSample - size / 2 - origin) / size),
  };
}
