import { extname } from 'node:path';
import { npyHeader } from '../../audio/npy';
import { excerptOf, type Recording } from '../../audio/recording';
import { InputError, LimitError } from '../../core/errors';
import { noteName } from '../../core/pitch';
import { formatTime } from '../../core/quantities';
import { basisMaker, checkBasis } from '../../notes/bases';
import type { SemitoneBasis } from '../../notes/basis';
import { basisChoiceOf, extentOf, throughBasis, withNoteEdit } from '../../notes/note-edit';
import { notesKind, type NotesOperation } from '../../notes/operation';
import { estimateTuning, parseTuning } from '../../notes/tuning';
import { checkAudioOutput, checkOutput, openInput, writeAtomically, writeOutput } from '../files';
import { channelsOption, spanOption } from '../options';
import { progressJob } from '../progress';
import { printJson, say } from '../terminal';
import { checkMidi, writeNotes } from './midi';
import { gainsOption, type NotesOptions } from './options';

/** A table of coefficients is one transform of the whole span, which takes 55 bytes a sample. */
const MOST_COEFFICIENTS = 2 ** 24;
const ROUND_TRIP_BLOCK = 2 ** 18;

export async function runNotes(input: string, options: NotesOptions): Promise<void> {
  const { basis, output, midi, coefficients: table } = options;
  if (output === undefined && (midi === undefined || table !== undefined))
    throw new InputError(
      'Say where the sound goes with -o FILE, or write only the notes with --midi FILE.',
    );
  const { file, recording } = await openInput(input);
  const { sampleRate } = recording;
  const span = spanOption(options, recording);
  const length = span.endSample - span.startSample;
  const channels = channelsOption(options.channel, recording);
  const gains = gainsOption(options, span);
  if (output !== undefined) checkAudioOutput(output);
  else if (gains.notes.length > 0) throw new InputError('An edit needs -o FILE.');
  if (midi !== undefined) checkMidi(midi);
  if (table !== undefined) checkTable(table, length, sampleRate);

  const tuningHz = await tuningOption(options.tuning, recording);
  const found =
    midi === undefined
      ? undefined
      : await writeNotes(midi, recording, { tuningHz, span, channels });
  if (output === undefined) return options.json ? printJson({ tuningHz, notes: found }) : undefined;

  const edit: NotesOperation = { kind: 'notes', basis, tuningHz, channels, ...gains };
  const isEdit = edit.notes.length > 0;
  const choice = basisChoiceOf(edit, sampleRate);
  if (isEdit) notesKind.check(edit, recording);
  else checkBasis(choice, length);

  const building = progressJob('Building the published basis');
  const basisFor = basisMaker(choice, building);
  const blockLength = basis === 'fast' ? ROUND_TRIP_BLOCK : length;
  const result = isEdit
    ? withNoteEdit(recording, edit, building)
    : throughBasis(recording, { span, channels, blockLength }, basisFor);

  // The first read builds the basis. Until an output is begun, Ctrl+C can break that off.
  if (basis === 'published') await result.read(channels[0], span.startSample, 1);

  const write = (): Promise<unknown> => writeOutput(output, result, { source: file });
  if (table === undefined) await write();
  else await writeTable(table, excerptOf(result, span), channels, basisFor(length), write);

  if (options.json) {
    const marginSamples = isEdit ? extentOf(edit, sampleRate).marginLength : 0;
    const bands = table === undefined ? undefined : layoutOf(basisFor(length));
    printJson({ basis, tuningHz, marginSamples, bands, notes: found });
  }
}

async function tuningOption(text: string, recording: Recording): Promise<number> {
  if (text.toLowerCase() !== 'auto') return parseTuning(text);
  const tuningHz = await estimateTuning(recording);
  say(`Estimated tuning: A4 = ${tuningHz} Hz`);
  return tuningHz;
}

function checkTable(path: string, length: number, sampleRate: number): void {
  if (extname(path).toLowerCase() !== '.npy') {
    throw new InputError(`--coefficients writes a NumPy array, so "${path}" must end in .npy.`);
  }
  checkOutput(path);
  if (length > MOST_COEFFICIENTS) {
    const most = `${MOST_COEFFICIENTS} samples (${formatTime(MOST_COEFFICIENTS / sampleRate, 0)})`;
    throw new LimitError(`--coefficients takes at most ${most}. Choose less with --from and --to.`);
  }
}

/** The table takes its name only once `alongside` has succeeded, so a failure leaves no file. */
function writeTable(
  path: string,
  sound: Recording,
  channels: readonly number[],
  basis: SemitoneBasis,
  alongside: () => Promise<unknown>,
): Promise<void> {
  return writeAtomically(path, async (sink) => {
    await sink.write(npyHeader('float32', [channels.length, basis.length]));
    for (const channel of channels) {
      const row = new Float32Array(basis.analyse(await sound.read(channel, 0, sound.frameCount)));
      await sink.write(new Uint8Array(row.buffer));
    }
    await alongside();
  });
}

function layoutOf(basis: SemitoneBasis): object[] {
  return basis.bands.map(({ note, ...band }) => ({
    note: note === undefined ? null : noteName(note).replace('♯', '#'),
    ...band,
  }));
}
