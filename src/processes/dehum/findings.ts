import * as v from 'valibot';
import { clamp } from '../../core/numbers';
import { formatFrequency } from '../../core/quantities';
import { counted, levelInWords, sentenceOf } from '../../core/words';
import { between, wholeBetween } from '../../core/schemas';
import { frameSizeNear } from '../../dsp/windows';

export const [MOST_HARMONICS, MOST_OTHER_LINES, MOST_GUIDES] = [400, 48, 12];
/** These are tried in every hum. */
export const LEAST_HARMONICS = 40;
export const [LOWEST_HZ, HIGHEST_HZ] = [25, 24_000];
export const FAINTEST_DB = -200;
/** Two lines this close cannot be told apart. */
export const SAME_HZ = 1.5;
/** Less cannot tell hum from a note. */
export const LEAST_SECONDS = 1;

export interface HumLine {
  readonly hz: number;
  /** Of a sine, in dB of full scale. */
  readonly levelDb: number;
}

export interface Hum {
  /** Absent if no harmonics were found. */
  readonly family?: {
    readonly hz: number;
    readonly guides: readonly number[];
    /** All of these are tried. Most that are too faint to list are still found once the drift is known. */
    readonly harmonicCount: number;
    readonly lines: readonly HumLine[];
  };
  /** Steady lines that are no harmonic, the strongest first. */
  readonly others: readonly HumLine[];
  /** Of all the lines, against the whole sound. */
  readonly levelDb: number;
}

/** Whether a frequency is that of a supply, as recorded at the right speed. */
export function isMains(hz: number): boolean {
  return [50, 60].some((mains) => Math.abs(hz / mains - 1) < 0.015);
}

export function humInWords({ family, others, levelDb }: Hum): string {
  const parts = [
    family && `Hum at ${family.hz.toFixed(2)} Hz in ${counted(family.lines.length, 'line')}`,
    others.length === 1 && `a steady line at ${formatFrequency(others[0].hz)}`,
    others.length > 1 && `${others.length} ${family ? 'other ' : ''}steady lines`,
  ];
  return sentenceOf(`${parts.filter(Boolean).join(' and ')}, ${levelInWords(levelDb)}`);
}

/** Frames in which the harmonics of 40 Hz lie well apart. */
export function frameSizeAt(sampleRate: number): number {
  return clamp(frameSizeNear(0.19, sampleRate), 64, 1 << 16);
}

const hz = between(LOWEST_HZ / 2, HIGHEST_HZ);
const levelDb = between(FAINTEST_DB, 800);
const harmonic = wholeBetween(1, MOST_HARMONICS);
const linesSchema = (most: number): v.GenericSchema<unknown, HumLine[]> =>
  v.pipe(v.array(v.object({ hz, levelDb })), v.maxLength(most));

export const humSchema: v.GenericSchema<unknown, Hum> = v.object({
  family: v.optional(
    v.object({
      hz,
      guides: v.pipe(v.array(harmonic), v.minLength(1), v.maxLength(MOST_GUIDES)),
      harmonicCount: harmonic,
      lines: linesSchema(MOST_HARMONICS),
    }),
  ),
  others: linesSchema(MOST_OTHER_LINES),
  levelDb,
});
