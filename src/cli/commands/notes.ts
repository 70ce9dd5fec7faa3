import { Option, type Command } from 'commander';
import { BASIS_NAMES } from '../../notes/basis';
import { withOutputOptions } from '../file-options';
import type { NotesOptions } from '../notes/options';

export function register(program: Command): void {
  const basis = new Option('--basis <name>', 'the published one is for a second or two of sound');
  const harmonics = new Option('--harmonics [count]', "treat each note's first harmonics alike");
  withOutputOptions(program.command('notes'))
    .description('mute, solo or scale notes in an orthonormal basis with one band a semitone')
    .argument('<input>', 'audio file')
    .option('-o, --output <file>', 'an audio file, of the kind that its name says')
    .option('--mute <notes>', 'notes to remove, as in A4,C5 or C3..E3', appended)
    .option('--solo <notes>', 'notes to keep, removing all else', appended)
    .option('--note <notes>', 'notes that --gain acts on', appended)
    .option('--gain <db>', 'change of level for --note, or else for --solo')
    .addOption(harmonics.preset('8'))
    .option('--from <time>', 'start: 1.5, 0:01.500 or 66150smp (default: the start)')
    .option('--to <time>', 'end, exclusive (default: the end)')
    .option('--channel <numbers>', 'channels, counted from 1 (default: all)')
    .option('--tuning <hz>', 'frequency of A4, or "auto" to estimate it', '440')
    .addOption(basis.choices(BASIS_NAMES).default('fast'))
    .option('--coefficients <file.npy>', "also write the output's coefficients, a row a channel")
    .option(
      '--midi <file.mid>',
      'find the notes of the input, and write them as MIDI; -o is then optional',
    )
    .option('--json', 'print the tuning, the margin and the layout of the coefficients')
    .action(async (input: string, options: NotesOptions) => {
      const { runNotes } = await import('../notes/run');
      await runNotes(input, options);
    });
}

/** A repeated option adds to its list. */
function appended(notes: string, earlier?: string): string {
  return earlier === undefined ? notes : `${earlier},${notes}`;
}
