// What the library offers in one call, where the page and the commands join the parts themselves.
import { recordingOf, type Recording } from './audio/recording';
import { InputError } from './core/errors';
import type { Job } from './core/job';
import type { Operation } from './edit/operation';
import { enabledOperations, type Project } from './edit/project';
import { recordingFor } from './edit/project-source';
import { Editing } from './edit/replay';
import type { Defect } from './restore/defect';
import { detectDefects } from './restore/detect';
import type { DefectTemplate } from './restore/matching/template';
import { sensitivityToThreshold, USUAL_SENSITIVITY } from './restore/methods';
import { repairOperation } from './restore/operation';
import type { Unrepairable } from './restore/unrepairable';
import type { AnalysisSettings, Spectrogram } from './transform/analysis';
import { CpuAnalyser } from './transform/cpu/analyser';
import {
  checkSettings,
  DEFAULT_ANALYSIS,
  frameSizeOf,
  type FrameChoice,
} from './transform/settings';
import { analyseVariant, isVariant, type Variant } from './transform/variants/analyse';
import { lombScargleFrame, type UnevenSamples } from './transform/variants/lomb-scargle';

const DEFAULT_COLUMNS = 1024;

export interface AnalyseOptions extends Partial<Omit<AnalysisSettings, 'size'>>, Variant {
  /** The frame, in samples: by default 4,096. `auto` is about 85 ms at any rate, as in the page. */
  readonly size?: FrameChoice;
  /** Counted from 0. By default the first. */
  readonly channel?: number;
  readonly startSample?: number;
  /** Exclusive. By default the recording's end. */
  readonly endSample?: number;
  /** At most one a sample. By default 1,024. */
  readonly columns?: number;
}

/** The magnitudes of one channel over a span, with the page's default settings unless given. */
export async function analyse(
  recording: Recording,
  options: AnalyseOptions = {},
  job: Job = {},
): Promise<Spectrogram> {
  const { channel = 0, startSample = 0, endSample = recording.frameCount } = options;
  const {
    size = DEFAULT_ANALYSIS.size,
    passes = DEFAULT_ANALYSIS.passes,
    coupling = DEFAULT_ANALYSIS.coupling,
  } = options;
  if (!Number.isInteger(channel) || channel < 0 || channel >= recording.channelCount) {
    throw new InputError(`Channels count from 0 to ${recording.channelCount - 1}, not ${channel}.`);
  }
  const length = endSample - startSample;
  if (!(length > 0)) throw new InputError(`No samples lie from ${startSample} to ${endSample}.`);
  const { columns = Math.min(DEFAULT_COLUMNS, length), singleFrameOrigin } = options;
  const { quantity, sharpen, smoother, iq } = options;
  const request = {
    size: frameSizeOf(size, recording.sampleRate),
    passes,
    coupling,
    ...{ singleFrameOrigin, quantity, sharpen, smoother, iq },
    channel,
    startSample,
    columns,
    samplesPerColumn: length / columns,
  };
  if (isVariant(request)) return analyseVariant(recording, request, job);
  return new CpuAnalyser().analyse(recording, request, job);
}

/** The single-frame matrix of unevenly sampled data, from its Lomb–Scargle spectrum. It has `size` columns. */
export async function analyseUneven(
  samples: UnevenSamples,
  {
    size = DEFAULT_ANALYSIS.size,
    passes = DEFAULT_ANALYSIS.passes,
    coupling = DEFAULT_ANALYSIS.coupling,
  }: Partial<Pick<AnalysisSettings, 'size' | 'passes' | 'coupling'>> = {},
): Promise<Spectrogram> {
  const settings = { size, passes, coupling, singleFrameOrigin: 0 };
  checkSettings(settings);
  // Magnitudes do not depend on the rate.
  return analyse(recordingOf([lombScargleFrame(samples, size)], 48000), {
    ...settings,
    columns: size,
  });
}

/** A new recording with the operations done in order. The source does not change. */
export async function applyOperations(
  source: Recording,
  operations: readonly Operation[],
  job: Job = {},
): Promise<Recording> {
  // Blocks are rendered later too, so the caller must be free to change its own objects.
  const edited = Editing.of(source, job).after(structuredClone(operations));
  await edited.prepare(job);
  return edited.recording;
}

/** Replays a project's enabled operations. Refuses a recording that it was not made for. */
export async function applyProject(
  source: Recording,
  project: Project,
  job: Job = {},
): Promise<Recording> {
  const recording = await recordingFor(project, source, 'This one', { signal: job.signal });
  return applyOperations(recording, enabledOperations(project), job);
}

export interface DetectOptions {
  /** From 0 to 100, where more finds more. By default 50. */
  readonly sensitivity?: number;
  /** Whether lip smacks and hard consonants in speech count as damage. By default they do not. */
  readonly mouthClicks?: boolean;
  /** Clicks or pulses, from `templateAt`, to find others like. */
  readonly templates?: readonly DefectTemplate[];
}

/** What `detect` finds, and the damage that was seen and that `repair` cannot cure. */
export async function detectDamage(
  recording: Recording,
  { sensitivity = USUAL_SENSITIVITY, mouthClicks, templates }: DetectOptions = {},
  job: Job = {},
): Promise<{ defects: readonly Defect[]; unrepairable: readonly Unrepairable[] }> {
  if (!(sensitivity >= 0 && sensitivity <= 100)) {
    throw new InputError(`The sensitivity goes from 0 to 100, not ${sensitivity}.`);
  }
  const search = { leastStrength: sensitivityToThreshold(sensitivity), mouthClicks, templates };
  const { events, unrepairable } = await detectDefects(recording, search, job);
  return { defects: events, unrepairable };
}

/** The clicks, long pulses and dropouts that `burin repair` would repair, in order of time. */
export async function detect(
  recording: Recording,
  options: DetectOptions = {},
  job: Job = {},
): Promise<readonly Defect[]> {
  return (await detectDamage(recording, options, job)).defects;
}

/** A new recording without the defects. No sample outside their spans changes. */
export function repair(
  source: Recording,
  defects: readonly Defect[],
  job: Job = {},
): Promise<Recording> {
  return applyOperations(source, defects.length > 0 ? [repairOperation(defects)] : [], job);
}
