// A process's table of parameters. Its controls, its flags and its schema are all made from it.
import type { GenericSchema } from 'valibot';

interface Described {
  /** Beside the control, such as "Reduction". */
  readonly label: string;
  /** A phrase for the tooltip and `--help`, with no capital and no full stop. */
  readonly help: string;
  /** Without its dashes. By default the parameter's key, as in `room-tone` for `roomTone`. */
  readonly flag?: string;
  /** Whether only rendering depends on it, so that changing it decides nothing anew. */
  readonly live?: boolean;
  /** Whether the panel leaves it to the process's own picture. */
  readonly hidden?: boolean;
}

interface Optional<Value> {
  /** With no default the setting may be absent. */
  readonly default?: Value;
  /** What it means for the setting to be absent, such as "automatic". By default "off". */
  readonly unset?: string;
  /** Whether it must be given. */
  readonly required?: true;
}

export interface NumberParameter extends Described, Optional<number> {
  readonly type: 'number';
  readonly unit: 'dB' | 'LUFS' | 'Hz' | '°' | '%' | 'm' | '';
  readonly least: number;
  readonly most: number;
  /** The slider's step. */
  readonly step?: number;
  readonly whole?: boolean;
  /** Whether the slider goes by ratios. */
  readonly logarithmic?: boolean;
}

/** A length of time. It is kept in seconds, so that a preset suits every rate. */
export interface DurationParameter extends Described, Optional<number> {
  readonly type: 'duration';
  readonly most: number;
}

/** A sample of the recording. It follows cuts, and presets leave it out. */
export interface PositionParameter extends Described, Optional<number> {
  readonly type: 'position';
  /** Where the page takes it from, until another is typed. */
  readonly follows?: 'playhead';
}

/** Off by default. */
export interface SwitchParameter extends Described {
  readonly type: 'switch';
}

export interface ChoiceParameter<Choice extends string = string> extends Described {
  readonly type: 'choice';
  /** Each choice with its label. */
  readonly choices: Readonly<Record<Choice, string>>;
  readonly default: NoInfer<Choice>;
}

/** Another sound file. The setting is its name, and `decide` finds its sound in `files`. */
export interface FileParameter extends Described {
  readonly type: 'file';
}

/** Any other plain data, such as a list or a curve, which is typed as text. */
export interface TextParameter<Value = unknown> extends Described, Optional<Value> {
  readonly type: 'text';
  /** Stands for the text in `--help`, such as `2,1`. */
  readonly example: string;
  readonly schema: GenericSchema<unknown, Value>;
  /** Throws an `InputError` that says what was expected. */
  parse(text: string): Value;
  format(value: Value): string;
}

export type Parameter =
  | NumberParameter
  | DurationParameter
  | PositionParameter
  | SwitchParameter
  | ChoiceParameter
  | FileParameter
  | TextParameter;

export type ParameterTable = Readonly<Record<string, Parameter>>;

type ValueOf<P> = P extends { type: 'switch' }
  ? boolean
  : P extends { type: 'file' }
    ? string
    : P extends { choices: infer Choices }
      ? keyof Choices & string
      : P extends { parse(text: string): infer Value }
        ? Value
        : number;

type Always = { default: unknown } | { required: true } | { type: 'switch' };

/** The values of a table's parameters, with the defaults filled in. */
export type SettingsOf<Table> = {
  readonly [Key in keyof Table as Table[Key] extends Always ? Key : never]: ValueOf<Table[Key]>;
} & {
  readonly [Key in keyof Table as Table[Key] extends Always ? never : Key]?: ValueOf<Table[Key]>;
};

export type Settings = Readonly<Record<string, unknown>>;
