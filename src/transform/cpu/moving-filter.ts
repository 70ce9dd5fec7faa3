// Where the mask changes, the content is summed sample by sample from a sliding DFT.
import binary from '../../../kernels/sliding-dft.ts?wasm';
import { Fft } from '../../dsp/fft';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import { smoothingOf, type FilterRequest } from '../filter';
import { LEAST_DEPTH } from '../mask/feather';

const slidingKernel = sharedKernel<Routines<'fillMask' | 'maskedSum' | 'advance'>>(binary);

/** Rows of a tile, from `first` up to `end`. */
export interface RowRange {
  first: number;
  end: number;
}

function evenFrom(count: number): number {
  return count + (count % 2);
}

/**
 * The rows that the kernel advances: `weight` times the DFT of the frame centred on the tile's first
 * sample, and each bin's turn. Bins may lie past DC and Nyquist, where the spectrum is mirrored.
 */
function firstRows(
  { size, weight }: FilterRequest,
  spectrum: Float64Array,
  firstBin: number,
  count: number,
): Float64Array {
  const rows = new Float64Array(4 * count);
  for (let j = 0; j < count; j++) {
    const bin = (firstBin + j) & (size - 1);
    const source = Math.min(bin, size - bin);
    const sign = bin % 2 ? -1 : 1;
    const re = sign * spectrum[2 * source];
    const im = sign * spectrum[2 * source + 1] * (source === bin ? 1 : -1);
    rows[j] = weight.re * re - weight.im * im;
    rows[count + j] = weight.re * im + weight.im * re;
    rows[2 * count + j] = Math.cos((2 * Math.PI * bin) / size);
    rows[3 * count + j] = Math.sin((2 * Math.PI * bin) / size);
  }
  return rows;
}

/** How often each row counts: DC and Nyquist have no mirror image, and a row that pads a pair is none. */
function rowWeights({ tile, size }: FilterRequest, { first, end }: RowRange): Float64Array {
  return new Float64Array(evenFrom(end - first)).map((_, at) => {
    if (first + at >= end) return 0;
    return (tile.firstBin + first + at) % (size / 2) === 0 ? 1 : 2;
  });
}

/** Adds the content of some runs of rows. */
export function addMovingContent(
  content: Float64Array,
  request: FilterRequest,
  depths: Float32Array,
  runs: readonly RowRange[],
): void {
  const { tile, size, samples, weight } = request;
  const { columns, rowHz } = tile.grid;
  const { gain, decay, margin } = smoothingOf(request);
  const spectrum = Fft.ofSize(size).forwardReal(samples.subarray(0, size));
  const kernel = slidingKernel();
  const { fillMask, maskedSum, advance } = kernel.exports;
  const [keys, keyBytes] = [kernel.place(depths), 4 * rowHz.length];
  for (const run of runs) {
    const lowestBin = (tile.firstBin + run.first - margin) & ~1;
    const shift = tile.firstBin - lowestBin;
    const reached = run.end + shift + margin;
    const count = evenFrom(reached);
    const rows = kernel.place(firstRows(request, spectrum, lowestBin, count));
    const weights = rowWeights(request, run);
    const [weightsAt, mask] = [kernel.place(weights), kernel.zeros(8 * count)];
    const own = mask + 8 * (run.first + shift);
    for (let t = 0; t < content.length; t++) {
      const key = Math.min(Math.floor(t / tile.hop), columns.length - 2);
      const share = (t - key * tile.hop) / Math.max(1, columns[key + 1] - columns[key]);
      const before = keys + key * keyBytes + 4 * run.first;
      fillMask(before, before + keyBytes, share, LEAST_DEPTH, weightsAt, weights.byteLength, own);
      content[t] += (gain / size) * maskedSum(rows + 8, mask + 8, 8 * (reached - 2), decay);
      const change = samples[t + size] - samples[t];
      advance(rows, 8 * count, weight.re * change, weight.im * change);
    }
  }
}
