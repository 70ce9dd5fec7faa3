// A process is defined once. Its panel, command, library function and schema come from this.
import type { GenericSchema } from 'valibot';
import type { ChannelLayout, Marker } from '../audio/audio-file';
import type { Recording, RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import type { Span } from '../core/span';
import type { ParameterTable, Settings, SettingsOf } from './parameters';
import type { Step } from './step';

/** The headings of the page's list of processes, in order. */
export const PROCESS_GROUPS = ['Clean', 'Time', 'Level', 'Tone', 'Format', 'Scene'] as const;

/** What a process is asked to do. With no selection, `span` and `channels` are everything. */
export interface Request<Values = Settings> {
  readonly settings: Values;
  readonly span: Span;
  readonly channels: readonly number[];
  /** The input's. */
  readonly shape: RecordingShape;
}

export interface Question<Values = Settings, Findings = unknown> extends Request<Values> {
  readonly layout: ChannelLayout;
  readonly markers: readonly Marker[];
  /** The sound of each `file` parameter, by its key. A reopened project no longer has it. */
  readonly files: Readonly<Record<string, Recording | undefined>>;
  /** What was found before, where a step's settings are being changed. */
  readonly earlier?: Findings;
}

export interface Decision<Values = Settings, Findings = unknown> extends Request<Values> {
  readonly findings: Findings;
}

export interface Process<Values = Settings, Findings = unknown> {
  /** The command, and the operation's `name`. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** In the page, such as "De-noise". */
  readonly title: string;
  readonly group: (typeof PROCESS_GROUPS)[number];
  /** What it is for, as a phrase with no capital and no full stop. */
  readonly help: string;
  /**
   * `sound`: it changes samples in place, within any selection, and has a removed part.
   * `span`: it needs a span of time, and acts on all channels. `recording`: it takes no selection.
   */
  readonly scope: 'sound' | 'span' | 'recording';
  readonly parameters: ParameterTable;
  readonly presets?: Readonly<Record<string, Partial<Values>>>;
  /** What its panel starts with, where the defaults alone ask for nothing. */
  readonly suggested?: Partial<Values>;

  /** Throws an `InputError` if the request does not fit the recording. */
  check?(request: Request<Values>): void;

  /** Measuring happens once. What it finds is kept in the operation, so it is small, plain JSON. */
  readonly findings?: {
    /** With bounds on every number and list. */
    readonly schema: GenericSchema<unknown, Findings>;
    /** Whether they hold positions, and so are found anew when an earlier cut changes. */
    readonly holdPositions?: boolean;
    decide(input: Recording, question: Question<Values, Findings>, job: Job): Promise<Findings>;
  };

  /** Runs on the page's own thread, so it is quick, and `render` imports the mathematics. */
  step(decision: Decision<Values, Findings>): Step;

  /** A few words for the history. By default the title. */
  describe?(settings: Values): string;
  /** What was found and done, in plain sentences, for the panel and the terminal. */
  report?(decision: Decision<Values, Findings>): readonly string[];
}

/** Gives the definition's functions the types of its settings and findings. */
export function defineProcess<const Table extends ParameterTable, Findings = undefined>(
  process: Process<NoInfer<SettingsOf<Table>>, Findings> & { readonly parameters: Table },
): Process<SettingsOf<Table>, Findings> {
  return process;
}
