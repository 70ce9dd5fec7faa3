import type { Recording } from '../audio/recording';
import { InputError } from '../core/errors';
import { checkpoint, stepOf, type Job } from '../core/job';
import { range } from '../core/numbers';
import { checkRate } from './excerpt';
import { byTime, type Defect } from './defect';
import { TRAITS, type Method } from './methods';
import { searchByBlocks } from './published/flagged';
import { searchByTemplate, templateFrom } from './published/template';
import { searchChannels, type ChannelFindings } from './search';
import type { Unrepairable } from './unrepairable';

/** A shorter recording has no sound to compare a click with. */
const LEAST_SECONDS = 0.006;

interface SearchOptions {
  /** Ours, `burin`, by default. */
  readonly method?: Method;
  /** The weakest event to report, in the method's unit. By default its usual threshold. */
  readonly leastStrength?: number;
}

export interface Detection {
  /** In order of time. Lowering `leastStrength` only adds to them. */
  readonly events: readonly Defect[];
  /** Damage that was seen, and that repair would not cure. In order of time. */
  readonly unrepairable: readonly Unrepairable[];
  /** For each channel, the strength at every `curveHop` samples. */
  readonly curves: readonly Float32Array[];
  readonly curveHop: number;
}

async function eachChannel(
  recording: Recording,
  job: Job,
  search: (channel: number, job: Job) => Promise<ChannelFindings>,
): Promise<ChannelFindings[]> {
  const count = recording.channelCount;
  const found = [];
  for (const channel of range(count)) {
    found.push(await search(channel, stepOf(job, channel / count, (channel + 1) / count)));
  }
  return found;
}

async function search(
  recording: Recording,
  method: Method,
  least: number,
  job: Job,
): Promise<ChannelFindings[]> {
  if (method === 'burin') return searchChannels(recording, least, job);
  if (method !== 'template') {
    return eachChannel(recording, job, (channel, step) =>
      searchByBlocks(recording, channel, method, least, step),
    );
  }
  // The typical pulse is the largest that our own detector finds.
  const ours = await searchChannels(recording, TRAITS.burin.usual, stepOf(job, 0, 0.6));
  const pulses = ours.flatMap(({ defects }) => defects).filter((defect) => defect.kind === 'pulse');
  if (pulses.length === 0) return [];
  const typical = templateFrom(pulses, recording.sampleRate);
  return eachChannel(recording, stepOf(job, 0.6, 1), (channel, step) =>
    searchByTemplate(recording, channel, typical, least, step),
  );
}

/** Finds the clicks, long pulses and dropouts of a recording, reading it a block at a time. */
export async function detectDefects(
  recording: Recording,
  options: SearchOptions = {},
  job: Job = {},
): Promise<Detection> {
  const { method = 'burin' } = options;
  if (!Object.hasOwn(TRAITS, method)) throw new InputError(`No detector is called "${method}".`);
  const { least, usual } = TRAITS[method];
  const { leastStrength = usual } = options;
  if (!(leastStrength >= least))
    throw new InputError(`This detector's least threshold is ${least}.`);
  checkRate(recording);
  const isTooShort = recording.frameCount < LEAST_SECONDS * recording.sampleRate;
  const channels = isTooShort ? [] : await search(recording, method, leastStrength, job);
  checkpoint(job, 1);
  return {
    events: channels.flatMap(({ defects }) => defects).sort(byTime),
    unrepairable: channels.flatMap(({ unrepairable = [] }) => unrepairable).sort(byTime),
    curves: channels.map(({ curve }) => curve),
    curveHop: channels[0]?.hop ?? 1,
  };
}
