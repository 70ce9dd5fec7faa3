// Computes what operations and selections make of the sound.
import type { AudioFile } from '../../audio/audio-file';
import { unedited } from '../../audio/follow';
import { recordingOfFile, withOrigin } from '../../audio/origin';
import { wholeSpan } from '../../audio/recording';
import { BurinError } from '../../core/errors';
import type { Job } from '../../core/job';
import { moved } from '../../core/task-host';
import type { FaultKind, Proposal } from '../../diagnosis/faults';
import { ruleShape, wandShape, type Rule, type WandRequest } from '../../edit/cells';
import { fingerprintOf } from '../../edit/fingerprint';
import { decided, type ProcessOperation, type Surroundings } from '../../edit/process-operation';
import { blockRenderer, type BlockOrder } from '../../edit/recipe';
import { type Cells, type Region } from '../../edit/region';
import { regionContent } from '../../edit/region-content';
import type { AnalysisSettings } from '../../transform/analysis';
import { CpuAnalyser } from '../../transform/cpu/analyser';
import { CpuFilter } from '../../transform/cpu/filter';
import type { EngineName } from '../engine';
import { gpuFilter } from './gpu-filter';
import { fileOf, recordingFrom, type PortableSound, type WithSound } from './portable';
import { serve } from './serve';
import { warmUp } from './warm-up';
import { writeFile, type ExportFormat, type WrittenFile } from './write-file';

const cpuFilter = new CpuFilter();

const renderers = { cpu: blockRenderer(), webgpu: blockRenderer(gpuFilter) };

interface Deciding extends Omit<Surroundings, 'files'> {
  readonly draft: ProcessOperation;
  readonly files: Readonly<Record<string, PortableSound>>;
}

const tasks = {
  /** Also says which engine did the work: if the GPU fails midway, the CPU starts over. */
  async render(
    { order, engine }: { order: BlockOrder; engine: EngineName },
    job: Job,
  ): Promise<{ rows: Float32Array[]; engine: EngineName }> {
    try {
      return moved({ rows: await renderers[engine](order, job), engine });
    } catch (error) {
      if (engine === 'cpu' || error instanceof BurinError || job.signal?.aborted) throw error;
      return moved({ rows: await renderers.cpu(order, job), engine: 'cpu' });
    }
  },

  decide(
    { sound, draft, files, ...rest }: WithSound<Deciding>,
    job: Job,
  ): Promise<ProcessOperation> {
    const others = Object.entries(files).map(([key, other]) => [key, recordingFrom(other)]);
    return decided(
      recordingFrom(sound),
      draft,
      { ...rest, files: Object.fromEntries(others) },
      job,
    );
  },

  async examine(
    { sound, kind, channels }: WithSound<{ kind: FaultKind; channels: readonly number[] }>,
    job: Job,
  ): Promise<Proposal | undefined> {
    const { examineFor } = await import('../../diagnosis/examine');
    return examineFor(kind, recordingFrom(sound), channels, job);
  },

  warmUp,

  fingerprint: (file: AudioFile): Promise<string> => fingerprintOf(recordingOfFile(file)),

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

  async export(
    { sound, format, region }: WithSound<{ format: ExportFormat; region?: Region }>,
    job: Job,
  ): Promise<WrittenFile> {
    const [edited, source] = [recordingFrom(sound), fileOf(sound)];
    if (!region) return writeFile(edited, { ...format, source, job });
    const lineage = { ...(sound.edits?.lineage ?? unedited(source)), changed: [wholeSpan(edited)] };
    const content = withOrigin(regionContent(edited, region, cpuFilter), { source, lineage });
    return writeFile(content, { ...format, source, job });
  },
};

export type EditTasks = typeof tasks;
serve(tasks);
