// A process's operation as the options of its command, for the command line and for chains.
import type { RecordingShape } from '../audio/recording';
import { BurinError, InputError } from '../core/errors';
import { lengthOf } from '../core/span';
import type { ChainLine } from '../flow/chain-text';
import { channelsOption, spanOption } from '../flow/options';
import type { Process } from '../flow/process';
import {
  defaultOf,
  flagOf,
  formatSeconds,
  formatSetting,
  isRequired,
  parseSetting,
} from '../flow/settings';
import { processNamed } from '../processes/registry';
import type { ProcessOperation } from './operation';

type Options = ChainLine['options'];

export const SELECTION_FLAGS = {
  sound: ['from', 'to', 'channel'],
  span: ['from', 'to'],
  recording: [],
} as const satisfies Record<Process['scope'], readonly string[]>;

export function flagsOf({ parameters, presets, scope }: Process): string[] {
  const own = Object.entries(parameters).map(([key, parameter]) => flagOf(key, parameter));
  return [...own, ...SELECTION_FLAGS[scope], ...(presets ? ['preset'] : [])];
}

/** A preset goes by the first word of its name, as `podcast` for "Podcast, −16 LUFS". */
export function presetWord(name: string): string {
  return name.trim().toLowerCase().split(',')[0].replaceAll(' ', '-');
}

function presetOption({ presets = {} }: Process, text: string): object {
  const name = Object.keys(presets).find((one) => presetWord(one) === presetWord(text));
  if (name) return presets[name];
  const words = Object.keys(presets).map(presetWord).join(', ');
  throw new InputError(`--preset is one of ${words}, not "${text}".`);
}

function textOf(options: Options, flag: string): string | undefined {
  const text = options[flag];
  if (text === true) throw new InputError(`--${flag} needs a value.`);
  return text;
}

function settingsFrom(
  definition: Process,
  options: Options,
  sampleRate: number,
): Record<string, unknown> {
  const preset = textOf(options, 'preset');
  const settings: Record<string, unknown> =
    preset === undefined ? {} : { ...presetOption(definition, preset) };
  for (const [key, parameter] of Object.entries(definition.parameters)) {
    const flag = flagOf(key, parameter);
    const isSwitchedOn = parameter.type === 'switch' && options[flag] === true;
    const text = isSwitchedOn ? undefined : textOf(options, flag);
    try {
      if (isSwitchedOn) settings[key] = true;
      else if (text !== undefined) settings[key] = parseSetting(parameter, text, sampleRate);
    } catch (error) {
      throw error instanceof BurinError ? new InputError(`--${flag}: ${error.message}`) : error;
    }
    if (isRequired(parameter) && settings[key] === undefined)
      throw new InputError(`${definition.name} needs --${flag}: ${parameter.help}.`);
  }
  return settings;
}

/** The undecided operation that a command stands for. Throws an `InputError` that names the flag at fault. */
export function draftOf({ name, options }: ChainLine, shape: RecordingShape): ProcessOperation {
  const definition = processNamed(name);
  const flags = flagsOf(definition);
  const unknown = Object.keys(options).find((flag) => !flags.includes(flag));
  if (unknown !== undefined)
    throw new InputError(`${name} has no --${unknown}. It takes --${flags.join(', --')}.`);
  const settings = settingsFrom(definition, options, shape.sampleRate);
  const [from, to, channel] = SELECTION_FLAGS.sound.map((flag) => textOf(options, flag));
  if (definition.scope === 'span' && from === undefined && to === undefined)
    throw new InputError(`${name} needs --from, --to or both.`);
  const span = spanOption({ from, to }, shape);
  return {
    kind: 'process',
    name: definition.name,
    settings,
    ...(lengthOf(span) < shape.frameCount && { span }),
    ...(channel !== undefined && { channels: channelsOption(channel, shape) }),
  };
}

/** The command that `draftOf` reads back. A mask has no words, and is left out. */
export function lineOf(
  operation: ProcessOperation,
  { sampleRate, frameCount }: RecordingShape,
): ChainLine {
  const { name, settings, span, channels } = operation;
  const options: Record<string, string | true> = {};
  for (const [key, parameter] of Object.entries(processNamed(name).parameters)) {
    const value = settings[key];
    if (value === undefined || JSON.stringify(value) === JSON.stringify(defaultOf(parameter)))
      continue;
    options[flagOf(key, parameter)] = value === true || formatSetting(parameter, value, sampleRate);
  }
  const time = (sample: number): string => formatSeconds(sample / sampleRate, sampleRate);
  if (span && span.startSample > 0) options.from = time(span.startSample);
  if (span && span.endSample < frameCount) options.to = time(span.endSample);
  if (channels) options.channel = channels.map((channel) => channel + 1).join();
  return { name, options };
}
