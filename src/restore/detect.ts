import type { Recording } from '../audio/recording';
import { InputError } from '../core/errors';
import { checkpoint, stepOf, type Job } from '../core/job';
import { range } from '../core/numbers';
import { mergedSpans, overlapsAny } from '../core/span';
import { checkRate } from './excerpt';
import { burstOf, byTime, isMouth, type Defect } from './defect';
import { checkTemplate, defectsLike } from './matching/by-template';
import { withMatches } from './matching/merge';
import { LEAST_SEED_DB, withRecurring } from './matching/recurring';
import type { DefectTemplate } from './matching/template';
import { TRAITS, type Method } from './methods';
import { searchByBlocks } from './published/flagged';
import { searchByTemplate, templateFrom } from './published/template';
import { searchChannels, type ChannelFindings } from './search';
import type { Unrepairable } from './unrepairable';

/** A shorter recording has no sound to compare a click with. */
const LEAST_SECONDS = 0.006;
/** Of the progress, with no templates. */
const SEARCH_SHARE = 0.95;

export interface SearchOptions {
  /** Ours, `burin`, by default. */
  readonly method?: Method;
  /** The weakest event to report, in the method's unit. By default its usual threshold. */
  readonly leastStrength?: number;
  /** Whether to report the speaker's own clicks too. By default they are left out. */
  readonly mouthClicks?: boolean;
  /** Defects to find others like. They need our own detector. */
  readonly templates?: readonly DefectTemplate[];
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

/** Our detector, and then the matched filters, which start from its sure events. */
async function searchAndMatch(
  recording: Recording,
  least: number,
  templates: readonly DefectTemplate[],
  job: Job,
): Promise<ChannelFindings[]> {
  const share = SEARCH_SHARE / (1 + templates.length);
  const seeded = Math.min(least, LEAST_SEED_DB);
  const channels = await searchChannels(recording, seeded, stepOf(job, 0, share));
  let groups = 0;
  return eachChannel(recording, stepOf(job, share, 1), async (channel, step) => {
    const part = (index: number): Job =>
      stepOf(step, index / (templates.length + 1), (index + 1) / (templates.length + 1));
    let defects = await withRecurring(recording, channels[channel].defects, groups + 1, part(0));
    groups = defects.reduce(
      (most, { recurrence }) => Math.max(most, recurrence?.group ?? 0),
      groups,
    );
    // The edges of a hole are like any click.
    const holes = mergedSpans([
      ...defects.filter(({ kind }) => kind === 'dropout'),
      ...(channels[channel].unrepairable ?? []).filter(({ kind }) => kind !== 'clipping'),
    ]);
    for (const [index, template] of templates.entries()) {
      const like = await defectsLike(recording, channel, template, part(index + 1));
      defects = withMatches(
        defects,
        like.filter((match) => !overlapsAny(holes, burstOf(match))),
      );
    }
    return { ...channels[channel], defects: defects.filter(({ strength }) => strength >= least) };
  });
}

async function search(
  recording: Recording,
  method: Method,
  least: number,
  templates: readonly DefectTemplate[],
  job: Job,
): Promise<ChannelFindings[]> {
  if (method === 'burin') return searchAndMatch(recording, least, templates, job);
  if (templates.length > 0) throw new InputError('Templates work with Burin’s own detector only.');
  if (method !== 'template') {
    return eachChannel(recording, job, (channel, step) =>
      searchByBlocks(recording, channel, method, least, step),
    );
  }
  // The typical pulse is the largest that our own detector finds.
  const ours = await searchChannels(recording, TRAITS.burin.usual, stepOf(job, 0, 0.6));
  const pulses = ours.flatMap(({ defects }) => defects).filter((defect) => defect.kind === 'pulse');
  if (pulses.length === 0) return [];
  const typical = templateFrom(
    pulses.map(({ tail }) => tail.knots),
    recording.sampleRate,
  );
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
  const { method = 'burin', mouthClicks = false, templates = [] } = options;
  if (!Object.hasOwn(TRAITS, method)) throw new InputError(`No detector is called "${method}".`);
  const { least, usual } = TRAITS[method];
  const { leastStrength = usual } = options;
  if (!(leastStrength >= least))
    throw new InputError(`This detector's least threshold is ${least}.`);
  checkRate(recording);
  for (const template of templates) checkTemplate(template, recording);
  const isTooShort = recording.frameCount < LEAST_SECONDS * recording.sampleRate;
  const channels = isTooShort ? [] : await search(recording, method, leastStrength, templates, job);
  checkpoint(job, 1);
  return {
    events: channels
      .flatMap(({ defects }) => defects)
      .filter((defect) => mouthClicks || !isMouth(defect))
      .sort(byTime),
    unrepairable: channels.flatMap(({ unrepairable = [] }) => unrepairable).sort(byTime),
    curves: channels.map(({ curve }) => curve),
    curveHop: channels[0]?.hop ?? 1,
  };
}
