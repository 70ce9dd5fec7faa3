import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Recording } from '../../audio/recording';
import { filesNamedIn } from '../../edit/chain';
import { readChain } from '../../edit/chain-check';
import { CHAIN_FILE } from '../../flow/chain-text';
import { openInput } from '../files';
import { readTextInput } from '../text-input';
import { runLines, type ProcessCommandOptions } from './run';

export interface ChainCommandOptions extends ProcessCommandOptions {
  readonly chain: string;
}

/** A file that the chain names, such as a noise print, is looked for beside the chain first. */
export async function runChainFile(
  inputs: readonly string[],
  options: ChainCommandOptions,
): Promise<void> {
  const lines = await readTextInput(options.chain, CHAIN_FILE, readChain);
  const named = new Map<string, Recording>();
  for (const name of filesNamedIn(lines)) {
    const beside = resolve(dirname(options.chain), name);
    named.set(name, (await openInput(existsSync(beside) ? beside : name)).recording);
  }
  await runLines('Processing', lines, inputs, options, named);
}
