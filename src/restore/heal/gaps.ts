import type { RecordingShape } from '../../audio/recording';
import { LEAST_DEPTH } from '../../transform/mask/feather';
import type { Tile } from '../../transform/mask/mask';
import { rasterise } from '../../transform/mask/rasterise';
import { unionOf, type HzInterval, type Slab } from '../../transform/mask/slabs';

/** A span whose sound is unknown within some bands. */
export type Gap = Slab;

/** A few good samples between two gaps say too little to fill either apart from the other. */
const LEAST_SEPARATION = 48;

/** Adds a gap to some that start no later, joining it to the last if they are close. */
export function appendGap(gaps: Gap[], gap: Gap): void {
  const last = gaps.at(-1);
  if (!last || gap.startSample - last.endSample >= LEAST_SEPARATION) gaps.push(gap);
  else {
    gaps[gaps.length - 1] = {
      startSample: last.startSample,
      endSample: Math.max(last.endSample, gap.endSample),
      bands: unionOf([...last.bands, ...gap.bands]),
    };
  }
}

function selectedBands(depths: Float32Array, firstBin: number, binHz: number): HzInterval[] {
  const bands: HzInterval[] = [];
  for (let row = 0; row < depths.length; row++) {
    const first = row;
    while (row < depths.length && depths[row] > LEAST_DEPTH) row++;
    if (row > first) bands.push([(firstBin + first - 0.5) * binHz, (firstBin + row - 0.5) * binHz]);
  }
  return bands;
}

/** The stretches of time that one tile of a mask touches. */
export function* gapsIn(tile: Tile, { sampleRate }: RecordingShape, size: number): Generator<Gap> {
  const { columns, rowHz } = tile.grid;
  const depths = rasterise(tile.drawing, tile.grid);
  for (let key = 0; key < columns.length; key++) {
    const column = depths.subarray(key * rowHz.length, (key + 1) * rowHz.length);
    const bands = selectedBands(column, tile.firstBin, sampleRate / size);
    if (bands.length === 0) continue;
    const sample = tile.startSample + Math.floor(columns[key]);
    yield {
      startSample: Math.max(tile.startSample, sample - tile.hop + 1),
      endSample: Math.min(tile.endSample, sample + tile.hop),
      bands,
    };
  }
}
