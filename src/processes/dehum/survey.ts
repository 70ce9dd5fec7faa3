// Finds the hum's fundamental and the other steady lines, as those that most excerpts agree on.
import type { Recording } from '../../audio/recording';
import { stepOf, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import { runAll } from '../../core/parallel';
import { lengthOf } from '../../core/span';
import { powerToDb } from '../../dsp/statistics';
import { sumOf } from '../../dsp/vectors';
import { sampleSelection, type Selection } from '../../flow/sampling';
import { task, type Examined } from './examine.task';
import {
  FAINTEST_DB,
  frameSizeAt,
  isMains,
  LEAST_HARMONICS,
  LEAST_SECONDS,
  MOST_HARMONICS,
  MOST_OTHER_LINES,
  SAME_HZ,
  type Hum,
  type HumLine,
} from './findings';
import type { Peak } from './steady-spectrum';

const [LEAST_EXCERPTS, MOST_EXCERPTS, EXCERPT_SECONDS] = [4, 16, 8];
/** What a steady line must be. With no hum beside it, a held note is the likelier, and it must be more. */
const STEADY = {
  besideHum: { prominenceDb: 10, spreadDb: 7 },
  alone: { prominenceDb: 15, spreadDb: 5 },
};
/** Two excerpts have the same fundamental within this share. */
const SAME_SHARE = 0.01;
/** Harmonics that one excerpt's music hides may show elsewhere, so more are tried than were seen. */
const SPARE_HARMONICS = 1.2;

type Excerpt = Examined & { readonly channel: number };

/** Whether something holds for most of the excerpts of one's own channel. */
function isUsual(
  excerpts: readonly Excerpt[],
  own: Excerpt,
  holds: (one: Excerpt) => boolean,
): boolean {
  const kin = excerpts.filter(({ channel }) => channel === own.channel);
  return 2 * kin.filter(holds).length > kin.length;
}

function tidied({ hz, levelDb }: HumLine): HumLine {
  return { hz: Number(hz.toFixed(3)), levelDb: Number(Math.max(FAINTEST_DB, levelDb).toFixed(1)) };
}

/** Hum on the mains counts wherever it is heard. Off the mains it may be a note, and must last. */
function familyOf(excerpts: readonly Excerpt[], isGiven: boolean): Hum['family'] {
  const lasts = (own: Excerpt, hz: number): boolean =>
    isUsual(excerpts, own, ({ comb }) => Math.abs((comb?.hz ?? 0) / hz - 1) < SAME_SHARE);
  const [best] = excerpts
    .flatMap((own) => {
      const { comb, lines } = own;
      const isSure = comb && lines.length > 1 && (isMains(comb.hz) || lasts(own, comb.hz));
      return comb && (isGiven || isSure) ? { ...comb, lines } : [];
    })
    .sort((a, b) => b.score - a.score);
  if (!best) return undefined;
  const { hz, guides, lines } = best;
  const highest = Math.ceil((SPARE_HARMONICS * (lines.at(-1)?.hz ?? 0)) / hz);
  return {
    hz,
    guides,
    harmonicCount: clamp(highest, LEAST_HARMONICS, MOST_HARMONICS),
    lines: lines.map(tidied),
  };
}

function otherLinesOf(excerpts: readonly Excerpt[], least: typeof STEADY.alone): HumLine[] {
  const isSteady = (peak: Peak): boolean =>
    peak.prominenceDb > least.prominenceDb && peak.spreadDb < least.spreadDb;
  const has = (lines: readonly HumLine[], { hz }: Peak): boolean =>
    lines.some((line) => Math.abs(line.hz - hz) < SAME_HZ);
  const steady = excerpts
    .flatMap((own) =>
      own.peaks.filter(
        (peak) => isSteady(peak) && isUsual(excerpts, own, ({ peaks }) => has(peaks, peak)),
      ),
    )
    .sort((a, b) => b.levelDb - a.levelDb);
  const lines: HumLine[] = [];
  for (const peak of steady)
    if (lines.length < MOST_OTHER_LINES && !has(lines, peak)) lines.push(tidied(peak));
  return lines;
}

/** The supply's frequency, if a line lies on it, or on twice it as a rectifier's does. */
function mainsBehind(lines: readonly HumLine[]): number | undefined {
  return lines.flatMap(({ hz }) => [hz, hz / 2]).find(isMains);
}

function humIn(excerpts: readonly Excerpt[], isGiven: boolean): Hum {
  const family = familyOf(excerpts, isGiven);
  const others = otherLinesOf(excerpts, family ? STEADY.besideHum : STEADY.alone);
  const power = sumOf(
    [...(family?.lines ?? []), ...others].map(({ levelDb }) => 10 ** (levelDb / 10) / 2),
  );
  const levelDb = powerToDb((power * excerpts.length) / sumOf(excerpts.map((one) => one.power)));
  return {
    ...(family && { family }),
    others,
    levelDb: clamp(levelDb || FAINTEST_DB, FAINTEST_DB, 0),
  };
}

export async function surveyHum(
  input: Recording,
  selection: Selection,
  givenHz: number | undefined,
  job: Job,
): Promise<Hum> {
  const { sampleRate } = input;
  if (lengthOf(selection.span) < Math.max(LEAST_SECONDS * sampleRate, 3 * frameSizeAt(sampleRate)))
    return { others: [], levelDb: FAINTEST_DB };
  const count = clamp(selection.channels.length, LEAST_EXCERPTS, MOST_EXCERPTS);
  const taken = await sampleSelection(input, selection, { count, seconds: EXCERPT_SECONDS });
  async function examinedAt(hz: number | undefined, part: Job): Promise<Excerpt[]> {
    const inputs = taken.map(({ samples }) => ({ samples, sampleRate, givenHz: hz }));
    const examined = await runAll(task, inputs, part);
    return examined.map((one, at) => ({ ...one, channel: taken[at].channel }));
  }
  const hum = humIn(await examinedAt(givenHz, stepOf(job, 0, 0.5)), givenHz !== undefined);
  const mainsHz = hum.family ? undefined : mainsBehind(hum.others);
  if (!mainsHz) return hum;
  // Harmonics that are too faint to show a comb are still found from a line on the mains.
  const guided = humIn(await examinedAt(mainsHz, stepOf(job, 0.5, 1)), false);
  return guided.family ? guided : hum;
}
