// Times, frequencies and levels as people type and read them.
import { InputError } from './errors';
import { looksLikeNote, noteToHz, parseNote } from './pitch';

type Units = Readonly<Record<string, number>>;

const NUMBER_AND_UNIT = /^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*([a-zµ%]*)$/;
const THOUSANDS_OR_DECIMALS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** Folds full-width digits, odd spaces, the typographic minus and letter case. */
function tidy(text: string): string {
  return text.normalize('NFKC').replaceAll('−', '-').replaceAll('μ', 'µ').trim().toLowerCase();
}

function parseWithUnits(text: string, units: Units, expected: string): number {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(tidy(text)) ?? [];
  if (THOUSANDS_OR_DECIMALS.test(digits)) {
    const readings = `${digits.replace(',', '')} or ${digits.replace(',', '.')}`;
    throw new InputError(`"${text}" could mean ${readings}. Type one of those.`);
  }
  const known = digits !== undefined && Object.hasOwn(units, unit);
  const value = known ? Number(digits.replace(',', '.')) * units[unit] : NaN;
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is not ${expected}.`);
  return value;
}

export function parseNumber(text: string): number {
  return parseWithUnits(text, { '': 1 }, 'a number');
}

export function parseDb(text: string): number {
  return parseWithUnits(text, { '': 1, db: 1 }, 'a level, such as -6 or 3 dB');
}

/** What `10.000` is to those who mark thousands with a point. Undefined for any other form. */
export function thousandsReading(text: string): number | undefined {
  const [, thousands, units] = /^([1-9]\d{0,2})\.(\d{3})\s*(?:hz)?$/.exec(tidy(text)) ?? [];
  return thousands ? Number(thousands + units) : undefined;
}

/** Hertz from `440`, `2 kHz`, `1,5k` or a note's name. */
export function parseFrequency(text: string): number {
  if (looksLikeNote(text)) return noteToHz(parseNote(text));
  const units = { '': 1, hz: 1, k: 1000, khz: 1000 };
  const hz = parseWithUnits(text, units, 'a frequency, such as 440, 2 kHz or A4');
  if (hz < 0) throw new InputError(`"${text}" is negative. Frequencies start at 0 Hz.`);
  return hz;
}

/** The nearest sample to `1.5`, `20 ms`, `1:02.250`, `1:00:00` or `66150smp`. `bare` is a plain number's unit. */
export function parseTime(text: string, sampleRate: number, bare: 's' | 'ms' = 's'): number {
  const clock = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]?\d(?:[.,]\d*)?)$/.exec(tidy(text));
  if (clock) {
    const [hours, minutes, seconds] = clock.slice(1).map((n = '0') => Number(n.replace(',', '.')));
    return Math.round((3600 * hours + 60 * minutes + seconds) * sampleRate);
  }
  const s = sampleRate;
  const units = { s, sec: s, ms: s / 1e3, µs: s / 1e6, min: 60 * s, smp: 1, samples: 1 };
  const sample = parseWithUnits(
    text,
    { ...units, '': units[bare] },
    'a time, such as 1.5, 0:01.500 or 66150smp',
  );
  if (sample < 0) throw new InputError(`"${text}" is negative. Times start at 0.`);
  return Math.round(sample);
}

/** `m:ss.fff`, with hours when there are any. `parseTime` reads it back. */
export function formatTime(seconds: number, decimals: number = 3): string {
  const ticks = Math.round(Math.abs(seconds) * 10 ** decimals);
  const ticksPerMinute = 60 * 10 ** decimals;
  const minutes = Math.floor(ticks / ticksPerMinute);
  const rest = ((ticks % ticksPerMinute) / 10 ** decimals).toFixed(decimals);
  const hours = Math.floor(minutes / 60);
  const lead = hours > 0 ? `${hours}:${String(minutes % 60).padStart(2, '0')}` : minutes;
  return `${lead}:${rest.padStart(decimals > 0 ? decimals + 3 : 2, '0')}`;
}

export function formatFrequency(hz: number): string {
  return hz < 1000 ? `${Number(hz.toFixed(1))} Hz` : `${Number((hz / 1000).toFixed(3))} kHz`;
}
