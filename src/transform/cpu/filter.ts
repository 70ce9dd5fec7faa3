// Bins whose mask holds still through a tile go by fast convolution, and the rest by a sliding DFT.
// The cost so follows the area of a shape's moving edges more than that of the shape.
import { Fft } from '../../dsp/fft';
import { smoothingOf, type Filter, type FilterRequest } from '../filter';
import { maskAt } from '../mask/feather';
import { rasterise } from '../mask/rasterise';
import { steadyContent } from './steady-filter';

/** Rows of a tile, from `first` up to `end`. */
interface RowRange {
  first: number;
  end: number;
}

/** The runs of rows whose mask changes, joined across gaps of up to `gap` rows. */
function movingRows(depths: Float32Array, rowCount: number, gap: number): RowRange[] {
  const moves = new Uint8Array(rowCount);
  for (let key = rowCount; key < depths.length; key += rowCount) {
    for (let row = 0; row < rowCount; row++) {
      const depth = depths[key + row];
      if (depth !== depths[row] && maskAt(depth) !== maskAt(depths[row])) moves[row] = 1;
    }
  }
  const runs: RowRange[] = [];
  moves.forEach((moving, row) => {
    if (!moving) return;
    const last = runs.at(-1);
    if (last && row - last.end <= gap) last.end = row + 1;
    else runs.push({ first: row, end: row + 1 });
  });
  return runs;
}

/** `weight` times the DFT of the frame centred on a sample, for a run of bins, as it slides. */
class SlidingDft {
  readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;

  /** Bins may lie past DC and Nyquist, where the spectrum is mirrored. `firstBin` is even. */
  constructor(
    private readonly request: FilterRequest,
    spectrum: Float64Array,
    firstBin: number,
    count: number,
  ) {
    const { size, weight } = request;
    [this.re, this.im, this.cos, this.sin] = [0, 1, 2, 3].map(() => new Float64Array(count));
    for (let j = 0; j < count; j++) {
      const bin = (firstBin + j) & (size - 1);
      const source = Math.min(bin, size - bin);
      const sign = j % 2 ? -1 : 1;
      const re = sign * spectrum[2 * source];
      const im = sign * spectrum[2 * source + 1] * (source === bin ? 1 : -1);
      this.re[j] = weight.re * re - weight.im * im;
      this.im[j] = weight.re * im + weight.im * re;
      this.cos[j] = Math.cos((2 * Math.PI * bin) / size);
      this.sin[j] = Math.sin((2 * Math.PI * bin) / size);
    }
  }

  /** Moves from sample t to the next: R ← (R + (−1)^k·(entering − leaving))·exp(2πi·k/N). */
  advance(t: number): void {
    const { re, im, cos, sin } = this;
    const { samples, size, weight } = this.request;
    const change = samples[t + size] - samples[t];
    let changeRe = weight.re * change;
    let changeIm = weight.im * change;
    for (let j = 0; j < re.length; j++) {
      const a = re[j] + changeRe;
      const b = im[j] + changeIm;
      re[j] = a * cos[j] - b * sin[j];
      im[j] = a * sin[j] + b * cos[j];
      changeRe = -changeRe;
      changeIm = -changeIm;
    }
  }
}

/**
 * Σ mask · (tapered bins, smoothed both ways). Smoothing is symmetric, so its downward half may act
 * upward on the mask instead, and one sweep does both.
 */
function maskedSum(bins: Float64Array, mask: Float64Array, decay: number): number {
  let [total, binsBelow, maskBelow] = [0, 0, 0];
  for (let j = 1; j < bins.length - 1; j++) {
    const tapered = 0.5 * bins[j] + 0.25 * (bins[j - 1] + bins[j + 1]);
    binsBelow = decay * binsBelow + tapered;
    total += mask[j] * binsBelow + tapered * maskBelow;
    maskBelow = decay * (maskBelow + mask[j]);
  }
  return total;
}

function addMovingContent(
  content: Float64Array,
  request: FilterRequest,
  spectrum: Float64Array,
  depths: Float32Array,
  { first, end }: RowRange,
): void {
  const { tile, size } = request;
  const { columns, rowHz } = tile.grid;
  const { gain, decay, margin } = smoothingOf(request);
  const lowestBin = (tile.firstBin + first - margin) & ~1;
  const shift = tile.firstBin - lowestBin;
  const dft = new SlidingDft(request, spectrum, lowestBin, end + shift + margin);
  const mask = new Float64Array(dft.re.length);
  const unpaired = [-lowestBin, size / 2 - lowestBin].filter((j) => j >= 0 && j < mask.length);
  for (let t = 0; t < content.length; t++) {
    const key = Math.min(Math.floor(t / tile.hop), columns.length - 2);
    const share = (t - key * tile.hop) / Math.max(1, columns[key + 1] - columns[key]);
    const before = key * rowHz.length;
    const after = before + rowHz.length;
    for (let row = first; row < end; row++) {
      const depth = depths[before + row];
      mask[row + shift] = maskAt(depth + share * (depths[after + row] - depth));
    }
    for (const j of unpaired) mask[j] /= 2;
    content[t] += ((2 * gain) / size) * maskedSum(dft.re, mask, decay);
    dft.advance(t);
  }
}

export class CpuFilter implements Filter {
  /** Every channel of an edit has the same mask. */
  private readonly masks = new WeakMap<FilterRequest['tile'], Float32Array>();

  contents(requests: readonly FilterRequest[]): Promise<Float64Array[]> {
    return Promise.resolve(requests.map((request) => this.content(request)));
  }

  content(request: FilterRequest): Float64Array {
    const { tile, size, samples } = request;
    const rowCount = tile.grid.rowHz.length;
    const depths = this.masks.get(tile) ?? rasterise(tile.drawing, tile.grid);
    this.masks.set(tile, depths);
    const moving = movingRows(depths, rowCount, 2 * smoothingOf(request).margin);

    const gains = new Float64Array(size / 2 + 1);
    gains.set(Float64Array.from(depths.subarray(0, rowCount), maskAt), tile.firstBin);
    for (const { first, end } of moving) gains.fill(0, tile.firstBin + first, tile.firstBin + end);
    const content = steadyContent(request, gains);

    if (moving.length > 0) {
      const spectrum = Fft.ofSize(size).forwardReal(samples.subarray(0, size));
      for (const rows of moving) addMovingContent(content, request, spectrum, depths, rows);
    }
    return content;
  }
}
