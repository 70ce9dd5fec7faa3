// Computes what operations and selections make of the sound.
import { recordingOfFile } from '../../audio/audio-file';
import { changeFrom, type Overlay } from '../../audio/overlay';
import { excerptOf, wholeSpan } from '../../audio/recording';
import { BurinError } from '../../core/errors';
import type { Job } from '../../core/job';
import { ruleShape, wandShape, type Rule, type WandRequest } from '../../edit/cells';
import { fingerprintOf } from '../../edit/fingerprint';
import { operationPatches, type Operation } from '../../edit/operation';
import { regionBounds, type Cells, type Region } from '../../edit/region';
import { regionContent } from '../../edit/region-content';
import type { AnalysisSettings } from '../../transform/analysis';
import { CpuAnalyser } from '../../transform/cpu/analyser';
import { CpuFilter } from '../../transform/cpu/filter';
import type { Filter } from '../../transform/filter';
import type { EngineName } from '../engine';
import type { ExportFormat } from '../exporting';
import { gpuFilter } from './gpu-filter';
import { fileOf, recordingFrom, type PortableSound, type WithSound } from './portable';
import { rehearse } from './rehearsal';
import { serve } from './serve';
import { writeFile, type WrittenFile } from './write-file';

const cpuFilter = new CpuFilter();

const tasks = {
  /** Also says which engine did the work: if the GPU fails midway, the CPU starts over. */
  async perform(
    { sound, operation, engine }: WithSound<{ operation: Operation; engine: EngineName }>,
    job: Job,
  ): Promise<{ change: Overlay; engine: EngineName }> {
    const changeThrough = (filter: Filter): Promise<Overlay> =>
      changeFrom(
        recordingOfFile(fileOf(sound)),
        sound.overlay,
        operationPatches(recordingFrom(sound), operation, filter, job),
      );
    if (engine === 'webgpu') {
      try {
        return { change: await changeThrough(await gpuFilter()), engine };
      } catch (error) {
        if (error instanceof BurinError || job.signal?.aborted) throw error;
      }
    }
    return { change: await changeThrough(cpuFilter), engine: 'cpu' };
  },

  rehearse: (): Promise<void> => rehearse(cpuFilter),

  fingerprint: (sound: PortableSound): Promise<string> => fingerprintOf(recordingFrom(sound)),

  wand({ sound, seed }: WithSound<{ seed: WandRequest }>, job: Job): Promise<Cells> {
    return wandShape(new CpuAnalyser(), recordingFrom(sound), seed, job);
  },

  narrow(
    {
      sound,
      region,
      rule,
      settings,
    }: WithSound<{ region: Region; rule: Rule; settings: AnalysisSettings }>,
    job: Job,
  ): Promise<Cells> {
    return ruleShape(new CpuAnalyser(), recordingFrom(sound), region, rule, settings, job);
  },

  readContent(
    input: WithSound<{ region: Region; channel: number; start: number; length: number }>,
  ): Promise<Float32Array> {
    const content = regionContent(recordingFrom(input.sound), input.region, cpuFilter);
    return content.read(input.channel, input.start, input.length);
  },

  export(
    { sound, format, region }: WithSound<{ format: ExportFormat; region?: Region }>,
    job: Job,
  ): Promise<WrittenFile> {
    const edited = recordingFrom(sound);
    const options = { ...format, source: fileOf(sound), job };
    if (!region) return writeFile(edited, options);
    const span = regionBounds(region, edited) ?? wholeSpan(edited);
    const excerpt = excerptOf(regionContent(edited, region, cpuFilter), span);
    return writeFile(excerpt, { ...options, sourceStartSample: span.startSample });
  },
};

export type EditTasks = typeof tasks;
serve(tasks);
