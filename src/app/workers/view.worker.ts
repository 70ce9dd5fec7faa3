// Reads and analyses sound for the screen and the loudspeakers. It changes nothing.
import { transfer } from 'comlink';
import type { Job } from '../../core/job';
import type { AnalysisRequest } from '../../transform/analysis';
import { CpuAnalyser } from '../../transform/cpu/analyser';
import { lambdaProfile, type ProfilePoint } from '../../transform/lambda-profile';
import { packCells, type PackedCells } from '../../view/packed-cells';
import type { TilePlace } from '../../view/tiles';
import { peaksOf, type Peaks } from '../../view/waveform';
import { recordingFrom, type WithSound } from './portable';
import { serve } from './serve';

export interface Reading {
  readonly magnitude: number;
  /** The λ that the rule chose there. Absent where λ is fixed. */
  readonly lambda?: number;
  readonly profile: readonly ProfilePoint[];
}

const analyser = new CpuAnalyser();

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

  async tile(
    { sound, request }: WithSound<{ request: AnalysisRequest }>,
    job: Job,
  ): Promise<PackedCells> {
    const packed = packCells(await analyser.analyse(recordingFrom(sound), request, job));
    return transfer(packed, [packed.cells.buffer]);
  },

  /** One cell of the request's first column, and how its sample looks at every λ. */
  async probe(
    input: WithSound<{ request: AnalysisRequest; sample: number; hz: number }>,
  ): Promise<Reading> {
    const { request, sample, hz } = input;
    const recording = recordingFrom(input.sound);
    const { magnitudes, lambdas } = await analyser.analyse(recording, request);
    const bin = Math.round((hz * request.size) / recording.sampleRate);
    return {
      magnitude: magnitudes[bin],
      lambda: lambdas && lambdas[bin] / 255,
      profile: await lambdaProfile(recording, request.channel, sample, hz, request),
    };
  },
};

export type ViewTasks = typeof tasks;
serve(tasks);
