import { widened } from '../../core/span';
import { rollContext, type Roll } from '../../notes/roll';
import type { TileMaker } from '../../view/tile-cache';
import { columnLengthFor } from '../../view/tiles';
import type { NotesView } from './notes-view';

export interface RollSettings {
  readonly tuningHz: number;
}

/** No note's energy changes much faster than this, so a closer view stretches these columns. */
const LEAST_COLUMN_LENGTH = 16;
const LEAST_DRAFTED_COLUMN_LENGTH = 2 ** 13;

export function rollColumnLength(samplesPerPixel: number): number {
  return Math.max(LEAST_COLUMN_LENGTH, columnLengthFor(samplesPerPixel));
}

export function rollTiles({
  document,
  workers,
  loudest,
}: NotesView): TileMaker<RollSettings, Roll> {
  const context = rollContext(document.shape.sampleRate);
  return {
    columnsPerTile: 256,
    concurrency: workers.tiles.size,
    budgetBytes: 32 * 2 ** 20,
    draftFactor: (length) =>
      length >= LEAST_DRAFTED_COLUMN_LENGTH ? Math.max(4, context / length) : undefined,
    margin: () => context,
    bytesOf: ({ energies }) => energies.byteLength,
    async make(place, settings, signal) {
      const sound = document.shown.sound(widened(place, context));
      const request = { ...settings, ...place };
      const roll = await workers.tiles.run('roll', { sound, request }, { signal });
      // The colours follow the unedited sound where there is any, so that an edit shows as it is.
      if (!sound.edits?.lineage.changed.length || loudest.peek() === 0) {
        loudest.value = roll.energies.reduce(
          (most, energy) => Math.max(most, energy),
          loudest.peek(),
        );
      }
      return roll;
    },
  };
}
