import { Option, type Command } from 'commander';
import type { Container } from '../../audio/file-types';
import type { SampleFormat } from '../../audio/pcm/formats';
import { USUAL_TRACK_RULES } from '../../markers/track-rules';

/** Where the markers come from, in place of the file's own. */
export interface MarkerFlags {
  readonly at?: string;
  readonly labels?: string;
  readonly silences?: boolean;
  readonly gap?: string;
  readonly shortest?: string;
  readonly silenceBelow?: string;
}

export interface SplitFlags extends MarkerFlags {
  readonly output: string;
  readonly fileType?: Container;
  readonly format?: SampleFormat;
  readonly json?: boolean;
}

export function withSilenceOptions(command: Command): Command {
  const { gapSeconds, shortestSeconds } = USUAL_TRACK_RULES;
  const rule = (flags: string, help: string): Option =>
    new Option(flags, help).implies({ silences: true });
  return command
    .option('--silences', 'find the tracks from the silences between them')
    .addOption(rule('--gap <time>', `the shortest silence between tracks (default: ${gapSeconds})`))
    .addOption(rule('--shortest <time>', `the shortest track (default: ${shortestSeconds})`))
    .addOption(
      rule('--silence-below <lufs>', 'what counts as silence (default: found from the noise)'),
    );
}
