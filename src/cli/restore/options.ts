import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { parseNumber } from '../../core/quantities';
import {
  METHODS,
  sensitivityToThreshold,
  TRAITS,
  USUAL_SENSITIVITY,
  type Method,
} from '../../restore/methods';

export interface DetectorOptions {
  readonly method: Method;
  readonly sensitivity?: string;
  readonly threshold?: string;
  readonly mouthClicks?: boolean;
  readonly template?: readonly string[];
  readonly jobs?: string;
  readonly json?: boolean;
}

export interface DetectCommandOptions extends DetectorOptions {
  readonly csv?: string;
  readonly labels?: string;
  readonly templateAt?: string;
  readonly saveTemplate?: string;
}

export interface RepairCommandOptions extends DetectorOptions {
  readonly output: string;
  readonly skipExisting?: boolean;
}

export interface Detector {
  readonly method: Method;
  readonly threshold: number;
}

export function withDetectorOptions(command: Command): Command {
  const method = new Option('--method <name>', 'ours, or one of the published detectors');
  const threshold = new Option(
    '--threshold <strength>',
    "the weakest event to repair, in the method's own unit",
  );
  return command
    .option('--sensitivity <0-100>', `more finds more (default: ${USUAL_SENSITIVITY})`)
    .addOption(method.choices(METHODS).default('burin'))
    .addOption(threshold.conflicts('sensitivity'))
    .option('--mouth-clicks', 'count lip smacks and hard consonants in speech as damage too')
    .option(
      '--template <file>',
      'also find what is like this saved click or pulse; may be repeated',
      (file: string, files: string[] = []) => [...files, file],
    );
}

function numberWithin(flag: string, text: string, least: number, most: number): number {
  const value = parseNumber(text);
  if (value >= least && value <= most) return value;
  throw new InputError(`${flag} takes a number from ${least} to ${most}, not "${text}".`);
}

export function detectorOption({ method, sensitivity, threshold }: DetectorOptions): Detector {
  const { usual, least, most } = TRAITS[method];
  if (threshold !== undefined)
    return { method, threshold: numberWithin('--threshold', threshold, least, most) };
  if (sensitivity === undefined) return { method, threshold: usual };
  if (method !== 'burin')
    throw new InputError(`--method ${method} takes --threshold, not --sensitivity.`);
  return {
    method,
    threshold: sensitivityToThreshold(numberWithin('--sensitivity', sensitivity, 0, 100)),
  };
}
