// A table of parameters as a schema, and its values as the text that people type.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { parseDb, parseFrequency, parseNumber, parseTime } from '../core/quantities';
import { between, wholeBetween } from '../core/schemas';
import type { NumberParameter, Parameter, ParameterTable, Settings } from './parameters';

const LONGEST_FILE_NAME = 4096;

export function flagOf(key: string, parameter: Parameter): string {
  return parameter.flag ?? key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function defaultOf(parameter: Parameter): unknown {
  if (parameter.type === 'switch') return false;
  return parameter.type === 'file' ? undefined : parameter.default;
}

export function isRequired(parameter: Parameter): boolean {
  return 'required' in parameter;
}

/** The settings with their defaults filled in, and with no entry for those that are unset. */
export function withDefaults(table: ParameterTable, settings: Settings): Settings {
  const defaults = Object.entries(table).map(([key, one]) => [
    key,
    settings[key] ?? defaultOf(one),
  ]);
  const all = Object.entries({ ...settings, ...Object.fromEntries(defaults) });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

/** Without places and files, which belong to one recording. */
export function lastingSettings(table: ParameterTable, settings: Settings): Settings {
  const lasts = ([key]: [string, unknown]): boolean =>
    !['position', 'file'].includes(table[key].type);
  return Object.fromEntries(Object.entries(settings).filter(lasts));
}

function valueSchema(parameter: Parameter): v.GenericSchema {
  switch (parameter.type) {
    case 'number':
      return (parameter.whole ? wholeBetween : between)(parameter.least, parameter.most);
    case 'duration':
      return between(0, parameter.most);
    case 'position':
      return wholeBetween(0, Number.MAX_SAFE_INTEGER);
    case 'switch':
      return v.boolean();
    case 'choice':
      return v.picklist(Object.keys(parameter.choices));
    case 'file':
      return v.pipe(v.string(), v.maxLength(LONGEST_FILE_NAME));
    case 'text':
      return parameter.schema;
  }
}

export function settingsSchema(table: ParameterTable): v.GenericSchema<unknown, Settings> {
  const entries = Object.entries(table).map(([key, parameter]) => {
    const schema = valueSchema(parameter);
    return [key, isRequired(parameter) ? schema : v.optional(schema)];
  });
  return v.strictObject(Object.fromEntries(entries));
}

/** Such as "−16 LUFS" or "30°". */
export function withUnit(value: number, { unit }: Pick<NumberParameter, 'unit'>): string {
  const digits = String(Number(value.toPrecision(6))).replace('-', '−');
  return ['', '°', '%'].includes(unit) ? digits + unit : `${digits} ${unit}`;
}

function parseWithin(text: string, parameter: NumberParameter): number {
  const { unit, least, most, whole } = parameter;
  const parse = unit === 'Hz' ? parseFrequency : unit === 'dB' ? parseDb : parseNumber;
  const bare = text.trim().toLowerCase().endsWith(unit.toLowerCase()) && parse === parseNumber;
  const value = parse(bare && unit ? text.trim().slice(0, -unit.length) : text);
  if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  const bounds = `from ${withUnit(least, parameter)} to ${withUnit(most, parameter)}`;
  throw new InputError(`"${text}" is not a ${whole ? 'whole ' : ''}number ${bounds}.`);
}

/** Throws an `InputError` that says what was expected. A switch takes no text. */
export function parseSetting(parameter: Parameter, text: string, sampleRate: number): unknown {
  switch (parameter.type) {
    case 'number':
      return parseWithin(text, parameter);
    case 'position':
      return parseTime(text, sampleRate);
    case 'duration': {
      const seconds = parseTime(text, sampleRate) / sampleRate;
      if (seconds <= parameter.most) return seconds;
      throw new InputError(`"${text}" is longer than ${parameter.most} s, which is the most.`);
    }
    case 'choice': {
      const choices = Object.keys(parameter.choices);
      const choice = choices.find((one) => one.toLowerCase() === text.trim().toLowerCase());
      if (choice) return choice;
      throw new InputError(`"${text}" is not one of ${choices.join(', ')}.`);
    }
    case 'switch':
      throw new InputError(`It takes no value, and was given "${text}".`);
    case 'file':
      return text;
    case 'text':
      return parameter.parse(text);
  }
}

/** Seconds, with the fewest decimals that name the same sample. */
export function formatSeconds(seconds: number, sampleRate: number): string {
  const sampleOf = (time: number): number => Math.round(time * sampleRate);
  let decimals = 0;
  while (sampleOf(Number(seconds.toFixed(decimals))) !== sampleOf(seconds)) decimals++;
  return seconds.toFixed(decimals);
}

/** `parseSetting` reads it back. */
export function formatSetting(parameter: Parameter, value: unknown, sampleRate: number): string {
  if (parameter.type === 'text') return parameter.format(value);
  if (parameter.type === 'position') return formatSeconds(Number(value) / sampleRate, sampleRate);
  return parameter.type === 'duration' ? formatSeconds(Number(value), sampleRate) : String(value);
}
