import type { TileMaker } from '../view/tile-cache';
import type { Peaks } from '../view/waveform';
import type { EditorDocument } from './document';
import type { Workers } from './workers/workers';

const MEGABYTE = 2 ** 20;
/** A waveform with columns this long reads much of the file, so it lets the spectrogram go first. */
const LONG_COLUMN = 4096;
const GIVE_WAY_MS = 500;

export function waveformTiles(document: EditorDocument, workers: Workers): TileMaker<null, Peaks> {
  return {
    columnsPerTile: 128,
    concurrency: 2,
    budgetBytes: MEGABYTE / 2,
    draftFactor: (samplesPerColumn) => (samplesPerColumn >= LONG_COLUMN ? 8 : undefined),
    margin: () => 0,
    bytesOf: (peaks) => peaks.byteLength,
    async make(place, _, signal) {
      if (place.samplesPerColumn >= LONG_COLUMN) await workers.tiles.quiet(GIVE_WAY_MS);
      return workers.waveform.run(
        'peaks',
        { sound: document.shown.sound(place), place },
        { signal },
      );
    },
  };
}
