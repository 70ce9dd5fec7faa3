// Options that several commands share.
import { Option } from 'commander';
import type { TaskPool } from '../core/job';
import { wholeNumberOption } from '../flow/options';
import { threadPool } from '../node/threads';
import { ALL_CORES } from './progress';

export { channelsOption, spanOption, wholeNumberOption, type SpanOptions } from '../flow/options';

/** `--jobs`, which is one a core by default. */
export function poolOption(text: string | undefined): TaskPool {
  return text === undefined ? ALL_CORES : threadPool(wholeNumberOption('--jobs', text, 1, 256));
}

export function formatOption(): Option {
  const option = new Option('--format <format>', "sample format (default: the input's)");
  return option.choices(['s16', 's24', 's32', 'f32']);
}
