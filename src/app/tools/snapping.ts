import { readChannels, type Recording } from '../../audio/recording';
import type { Workspace } from '../workspace';

const MARKER_PIXELS = 6;
/** Half a period of 50 Hz. */
const FARTHEST_CROSSING_SECONDS = 0.01;

/** The start or end of a marker, if one is near on the screen. */
export function snappedToMarkers({ document, tools }: Workspace, sample: number): number {
  if (!tools.snapsToMarkers.value) return sample;
  const edges = document.markers.flatMap(({ sample: start, length = 0 }) => [
    start,
    start + length,
  ]);
  const away = (edge: number): number => Math.abs(edge - sample);
  const nearest = edges.reduce((best, edge) => (away(edge) < away(best) ? edge : best), Infinity);
  return away(nearest) <= MARKER_PIXELS * document.viewport.time.value.samplesPerPixel
    ? nearest
    : sample;
}

/** The nearest place where the sum of the channels rises through zero. Two such places join smoothly. */
export async function nearestZeroCrossing(
  sound: Recording,
  channels: readonly number[],
  sample: number,
): Promise<number> {
  if (sample <= 0 || sample >= sound.frameCount) return sample;
  const reach = Math.ceil(FARTHEST_CROSSING_SECONDS * sound.sampleRate);
  const startSample = sample - reach - 1;
  const rows = await readChannels(sound, { startSample, endSample: sample + reach + 1 }, channels);
  const valueAt = (at: number): number => rows.reduce((sum, row) => sum + row[at - startSample], 0);
  for (let away = 0; away <= reach; away++) {
    const found = [sample - away, sample + away].find(
      (at) => valueAt(at - 1) < 0 && valueAt(at) >= 0,
    );
    if (found !== undefined) return found;
  }
  return sample;
}
