// The fundamental whose harmonics explain most of some steady peaks.
import { quantile } from '../../dsp/statistics';
import { isMains, MOST_GUIDES } from './findings';
import type { Peak } from './steady-spectrum';

export interface Comb {
  readonly hz: number;
  /** Beyond what chance gives. */
  readonly score: number;
  /** The harmonics that stand out most. */
  readonly guides: readonly number[];
}

/** A transfer at the wrong speed moves the mains this far. */
const [LOWEST_HZ, HIGHEST_HZ] = [40, 72];
/** How far a given frequency may be out, as a share. */
const GIVEN_SLACK = 0.02;
const STEP_SHARE = 0.0001;
/** Above this harmonic, drift blurs the lines too much to find the fundamental from. */
const HIGHEST_TOOTH = 60;
/** Chance gives up to this many times the median score. */
const CHANCE = 2.5;
/** Eleven clean recordings reached 11 near the mains, and a synthesised bass 34 elsewhere. */
const LEAST_SCORES = { mains: 14, other: 45 };

/** How far a peak may lie from a harmonic, in Hz: the error in its place, and the drift. */
function slackAt(hz: number): number {
  return 0.45 + 0.0005 * hz;
}

/** Noise makes peaks of 5 dB, and one loud line must not outvote several. A note wavers more than hum. */
function worthOf({ prominenceDb, spreadDb }: Peak): number {
  return Math.min(12, prominenceDb - 4) / (1 + (spreadDb / 12) ** 2);
}

function scoreOf(peaks: readonly Peak[], hz: number): number {
  let score = 0;
  for (const peak of peaks) {
    const harmonic = Math.round(peak.hz / hz);
    if (harmonic > HIGHEST_TOOTH) break;
    const miss = (peak.hz - harmonic * hz) / slackAt(peak.hz);
    if (Math.abs(miss) < 1) score += worthOf(peak) * (1 - miss * miss);
  }
  return score;
}

function guidesAt(peaks: readonly Peak[], hz: number): number[] {
  const harmonicOf = (peak: Peak): number => Math.round(peak.hz / hz);
  const guides = peaks
    .filter((peak) => scoreOf([peak], hz) > 0)
    .sort((a, b) => b.prominenceDb - b.spreadDb / 2 - (a.prominenceDb - a.spreadDb / 2))
    .map(harmonicOf);
  return guides.length > 0 ? [...new Set(guides)].slice(0, MOST_GUIDES) : [1, 2, 3];
}

/** The peaks are in order. Near a given frequency there is always a comb. */
export function findComb(peaks: readonly Peak[], givenHz: number | undefined): Comb | undefined {
  const [lowHz, highHz] = givenHz
    ? [givenHz * (1 - GIVEN_SLACK), givenHz * (1 + GIVEN_SLACK)]
    : [LOWEST_HZ, HIGHEST_HZ];
  const tried = [];
  for (let hz = lowHz; hz <= highHz; hz *= 1 + STEP_SHARE)
    tried.push({ hz, score: scoreOf(peaks, hz) });
  const chance =
    CHANCE *
    quantile(
      Float64Array.from(tried, ({ score }) => score),
      0.5,
    );
  const isSure = ({ hz, score }: { hz: number; score: number }): boolean =>
    score - chance > LEAST_SCORES[isMains(hz) ? 'mains' : 'other'];
  const given = givenHz ? { hz: givenHz, score: chance } : undefined;
  const best = tried
    .filter((one) => (given ? one.score > chance : isSure(one)))
    .reduce((most, one) => (most && most.score >= one.score ? most : one), given);
  return best && { hz: best.hz, score: best.score - chance, guides: guidesAt(peaks, best.hz) };
}
