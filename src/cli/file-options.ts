// Options that say how any command reads and writes audio files. `files.ts` applies them.
import { Option, type Command } from 'commander';
import { CONTAINERS, type Container } from '../audio/file-types';
import { TAG_NAMES, type TagChanges, type TagName } from '../audio/tags/tags';
import { InputError } from '../core/errors';
import { parseNumber, thousandsReading } from '../core/quantities';
import { wholeNumberOption } from '../flow/options';

export interface FileChoices {
  /** Counted from 0. */
  readonly track?: number;
  readonly fileType?: Container;
  readonly bitrate?: number;
  readonly tags?: TagChanges;
  /** A picture file's path, or false for no cover. */
  readonly cover?: string | false;
  /** Frequencies that were typed like `10.000`, and what they are if that point marks thousands. */
  readonly doubts?: readonly { readonly typed: string; readonly hz: number }[];
}

let choices: FileChoices = {};

/** Those of the command that is running. */
export function fileChoices(): FileChoices {
  return choices;
}

function tagWord(name: TagName): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function withTag(text: string, earlier: TagChanges = {}): TagChanges {
  const [, word = '', value] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  const name = TAG_NAMES.find((one) => tagWord(one) === word.trim().toLowerCase());
  if (name) return { ...earlier, [name]: value };
  const words = TAG_NAMES.map(tagWord).join(', ');
  throw new InputError(`--tag takes NAME=TEXT, not "${text}". The names are ${words}.`);
}

function parseBitrate(text: string): number {
  return parseNumber(text.replace(/\s*k(b(it\/|p)s)?$/i, ''));
}

function doubtsOf(command: Command): FileChoices['doubts'] {
  return command.options
    .filter(({ flags }) => flags.endsWith('<hz>'))
    .flatMap((option) => {
      const text = String(command.getOptionValue(option.attributeName()));
      const hz = thousandsReading(text);
      return hz === undefined ? [] : [{ typed: `${option.long} ${text}`, hz }];
    });
}

export function withInputOptions(command: Command): Command {
  return command
    .option('--track <number>', 'which sound track of a video, from 1 (default: the main one)')
    .hook('preAction', () => {
      const { track, fileType, bitrate, tag, cover } = command.opts();
      const index =
        track === undefined ? undefined : wholeNumberOption('--track', track, 1, 1e4) - 1;
      choices = { track: index, fileType, bitrate, tags: tag, cover, doubts: doubtsOf(command) };
    });
}

export function withOutputOptions(command: Command): Command {
  const types = new Option('--file-type <type>', 'what to write into a folder or a pipe');
  return command
    .addOption(types.choices(CONTAINERS))
    .option('--bitrate <kbit/s>', 'quality of MP3, M4A, Ogg Vorbis or Opus', parseBitrate)
    .option('--tag <name=text>', 'set a tag, such as title=Dawn; with no text, remove it', withTag)
    .option('--cover <file>', 'a JPEG or PNG picture for the cover')
    .option('--no-cover', 'leave the cover out');
}
