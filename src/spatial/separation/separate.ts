import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { checkpoint, stepOf, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import type { Span } from '../../core/span';
import { arrivalsOf, bearingsOf } from '../arrivals';
import type { Layout } from '../conventions';
import type { Direction } from '../harmonics';
import { densityOf, emptyMap, type SphereMap } from '../sphere-map';
import { segmentSpans, readSegment } from './segment';
import { checkShape, diagnose } from './diagnose';
import { icaSources } from './ica-sources';
import { findSources, icaFindings, type Findings } from './methods';
import { checkOptions, defaultLayout, type Method, type SeparateOptions } from './options';
import { MOST_SOURCES, type Plan, type PlanBlock } from './plan';
import { energyOf, follow, loudestChannel, summaryOf, type Track } from './tracks';
import { convergenceWarnings, countWarnings, directionWarnings, NOTHING_FOUND } from './warnings';

const BLOCKS_TRIED = 3;
const MAP_BLUR_DEGREES = 6;

export interface Source {
  /** Absent unless the recording is Ambisonic. */
  readonly direction?: Direction;
  /** From 0 to 1: how like a plane wave it is or, with no direction, how unlike the other sources. */
  readonly confidence: number;
  /** Its stem is the source as this channel hears it: W, or else the channel where it is loudest. */
  readonly channel: number;
}

/** Plain data. `stemsOf` and `remixOf` turn it into sound. */
export interface Separation {
  readonly method: Method;
  /** The strongest first. */
  readonly sources: Source[];
  readonly plan: Plan;
  /** The energy that arrives from each direction. Absent unless the recording is Ambisonic. */
  readonly energy?: SphereMap;
  readonly warnings: string[];
}

/** Tries FastICA on a few segments. Gives the method that suits, and any findings that can be kept. */
async function chooseMethod(
  recording: Recording,
  layout: Layout,
  spans: readonly Span[],
  seed: number,
  job: Job,
): Promise<{ method: Method; known: Map<Span, Findings> }> {
  const count = Math.min(BLOCKS_TRIED, spans.length);
  const known = new Map<Span, Findings>();
  let votesForIca = 0;
  for (const index of range(count)) {
    const span = spans[Math.floor(((index + 0.5) * spans.length) / count)];
    const segment = await readSegment(recording, layout, span);
    const found = icaSources(segment, seed, stepOf(job, index / count, (index + 1) / count));
    votesForIca += found.isDry ? Math.sign(found.sightings.length) : -1;
    known.set(span, icaFindings(span, found));
  }
  return votesForIca > 0 ? { method: 'fastica', known } : { method: 'auxiva', known: new Map() };
}

/** The block with each part numbered by its track, and without the parts of tracks not kept. */
function numbered({ planned, sightings }: Findings, kept: readonly Track[]): PlanBlock {
  const parts = planned.parts
    .map((part, index) => ({
      ...part,
      source: kept.findIndex((track) => track.includes(sightings[index])),
    }))
    .filter(({ source }) => source >= 0);
  return { ...planned, parts } as PlanBlock;
}

function sourceOf(track: Track): Source {
  const { direction, confidence } = summaryOf(track);
  return { direction, confidence, channel: direction ? 0 : loudestChannel(track) };
}

/** Finds the sources of a recording, segment by segment. Throws an `InputError` if it has none. */
export async function separate(
  recording: Recording,
  options: SeparateOptions = {},
  job: Job = {},
): Promise<Separation> {
  const { channelCount, sampleRate } = recording;
  const { convention = defaultLayout(channelCount), sourceCount, seed = 1 } = options;
  checkShape(recording);
  checkOptions(options, convention, channelCount);
  const warnings = await diagnose(recording, convention, stepOf(job, 0, 0.05));
  const spans = segmentSpans(recording);
  const chosenAt = options.method ? 0.05 : 0.05 + 0.4 * Math.min(1, BLOCKS_TRIED / spans.length);
  const { method, known } = options.method
    ? { method: options.method, known: undefined }
    : await chooseMethod(recording, convention, spans, seed, stepOf(job, 0.05, chosenAt));

  const energy = emptyMap();
  const tracks: Track[] = [];
  const findings: Findings[] = [];
  for (const [index, span] of spans.entries()) {
    const step = stepOf(stepOf(job, chosenAt, 1), index / spans.length, (index + 1) / spans.length);
    checkpoint(step, 0);
    const segment = await readSegment(recording, convention, span);
    const arrivals = segment.order ? arrivalsOf(segment.channels, sampleRate) : undefined;
    arrivals?.energy.forEach((value, cell) => (energy[cell] += value));
    const bearings = arrivals ? bearingsOf(arrivals) : [];
    // In a long recording, some segments hold fewer sources than the whole.
    const task = {
      segment,
      span,
      bearings,
      seed,
      sourceCount: spans.length === 1 ? sourceCount : undefined,
    };
    findings.push(known?.get(span) ?? findSources(method, task, step));
    follow(tracks, findings[index].sightings);
  }
  checkpoint(job, 1);

  const kept = tracks
    .sort((a, b) => energyOf(b) - energyOf(a))
    .slice(0, sourceCount ?? MOST_SOURCES);
  const sources = kept.map(sourceOf);
  const failures = convergenceWarnings(findings, sampleRate);
  if (kept.length === 0)
    throw new InputError([failures[0] ?? NOTHING_FOUND, ...warnings].join(' '));
  warnings.push(...failures, ...countWarnings(findings, kept.length, sourceCount, channelCount));
  warnings.push(...directionWarnings(sources));
  return {
    method,
    sources,
    plan: { convention, blocks: findings.map((found) => numbered(found, kept)) },
    energy: convention === 'none' ? undefined : densityOf(energy, MAP_BLUR_DEGREES),
    warnings,
  };
}
