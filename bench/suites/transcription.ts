// How many of the known notes of made pieces are found.
import { recordingOf } from '../../src/audio/recording';
import { findNotes } from '../../src/notes/transcribe/find-notes';
import { INSTRUMENTS, madePiece, scoreOf } from '../../tests/support/pieces';
import { ms, type Row } from '../measure';

const RATE = 22050;
const SECONDS = 60;
/** The method was tuned on seeds 1 to 3. */
const SEED = 100;

export default async function* (): AsyncGenerator<Row> {
  for (const instrument of Object.keys(INSTRUMENTS)) {
    for (const voices of [1, 2, 3]) {
      const { samples, notes } = madePiece(instrument, voices, SECONDS, RATE, SEED + voices);
      const began = performance.now();
      const found = await findNotes(recordingOf([samples], RATE), { tuningHz: 440 });
      const { precision, recall } = scoreOf(found, notes, RATE);
      yield {
        work: `Notes of a minute, ${instrument}, voices: ${voices}`,
        burin: ms(performance.now() - began),
        result: `precision ${precision.toFixed(2)}, recall ${recall.toFixed(2)} of ${notes.length}`,
      };
    }
  }
}
