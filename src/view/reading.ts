import type { Recording } from '../audio/recording';
import type { AnalysisRequest } from '../transform/analysis';
import { CpuAnalyser } from '../transform/cpu/analyser';
import { analyseRows } from '../transform/cpu/strip-rows';
import { lambdaProfile, type ProfilePoint } from '../transform/lambda-profile';
import { nearestPeak, type Peak } from '../transform/nearest-peak';
import { unpackCell } from './packed-cells';

/** A pixel of the picture, and the pointer in it. */
export interface ProbedPixel {
  /** For the pixel's columns. */
  readonly request: AnalysisRequest;
  /** Its top and bottom, as shares of the Nyquist frequency. */
  readonly edges: Float32Array;
  readonly sample: number;
  readonly hz: number;
  /** Where to look for a peak. */
  readonly near: { readonly lowHz: number; readonly highHz: number };
}

export interface Reading {
  /** What the pixel shows. */
  readonly magnitude: number;
  /** The λ that the rule chose there. Absent where λ is fixed. */
  readonly lambda?: number;
  readonly peak?: Peak;
  /** At the pointer's own sample and bin: in radians, and the instantaneous frequency in hertz. */
  readonly phase?: number;
  readonly frequency?: number;
  readonly profile: readonly ProfilePoint[];
}

export async function readingAt(recording: Recording, pixel: ProbedPixel): Promise<Reading> {
  const { request, edges, sample, hz, near } = pixel;
  const { channel, size, columns, coupling } = request;
  let loudest = 0;
  for await (const { cells } of analyseRows(
    recording,
    { ...request, quantity: 'magnitude' },
    edges,
  ))
    loudest = Math.max(loudest, ...cells.subarray(0, columns));
  const { magnitude, lambda } = unpackCell(loudest);
  const slot = { ...request, startSample: sample, samplesPerColumn: 1, columns: 1, sharpen: false };
  const [{ phases }, { frequencies }] = await Promise.all(
    (['phase', 'frequency'] as const).map((quantity) =>
      new CpuAnalyser().analyse(recording, { ...slot, quantity }),
    ),
  );
  const bin = Math.round((hz * size) / recording.sampleRate);
  return {
    magnitude,
    phase: phases?.[bin],
    frequency: frequencies?.[bin],
    lambda: coupling.kind === 'adaptive' ? lambda : undefined,
    peak: await nearestPeak(recording, { channel, sample, size, ...near }),
    profile: await lambdaProfile(recording, channel, sample, hz, request),
  };
}
