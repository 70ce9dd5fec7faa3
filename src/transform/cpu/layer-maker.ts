import { range } from '../../core/numbers';
import { BATCH_SAMPLES, type FrameBatch } from '../frames';
import type { Layer } from '../layer';
import type { Plan } from '../plan';
import { LANES, type Workspace } from './workspace';

/** The addresses of two planes. */
interface Spectrum {
  readonly re: number;
  readonly im: number;
}

/** Takes frames to spectra, and spectra to layers, four columns at a time. */
export class LayerMaker {
  private readonly windows: number[];
  private readonly spectra: Spectrum[];
  private readonly powerSums: number[];
  private readonly scratch: Spectrum;
  private readonly shared: Spectrum;
  private readonly samples: number;
  /** The offsets of the frames whose spectra `shared` holds. */
  private sharedFrames = '';

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
  ) {
    const spectrum = (): Spectrum => ({ re: space.planes(1), im: space.planes(1) });
    this.windows = plan.windows.map((window) => space.place(window));
    this.spectra = plan.windows.map(spectrum);
    this.powerSums = plan.windows.map(() => space.planes(1));
    this.scratch = spectrum();
    this.shared = spectrum();
    this.samples = space.reserve(2 * BATCH_SAMPLES * Float32Array.BYTES_PER_ELEMENT);
  }

  /** Yields the first of each four columns that the batch completes, once their spectra are ready. */
  *groupsOf(batch: FrameBatch): Generator<number> {
    this.space.floats(this.samples, batch.samples.length).set(batch.samples);
    this.sharedFrames = '';
    for (let column = 0; column < batch.columns; column += LANES) {
      const firstFrames = range(LANES).map(
        (lane) => Math.min(column + lane, batch.columns - 1) * batch.slots,
      );
      for (let slot = 0; slot < batch.slots; slot++) {
        const offsets = firstFrames.map((frame) => batch.offsets[frame + slot]);
        for (let window = 0; window < this.windows.length; window++)
          this.addSlot(window, offsets, batch.firstSlot + slot);
      }
      if (batch.firstSlot + batch.slots === this.plan.slotsPerColumn)
        yield batch.firstColumn + column;
    }
  }

  /** Writes the plan's layers for the current four columns to consecutive planes. */
  writeLayers(planes: number): void {
    const { kernels, last, planeBytes } = this.space;
    this.plan.layers.forEach((layer, index) => {
      const to = planes + index * planeBytes;
      const { re, im } = this.spectra[layer.window];
      if (layer.smooths === 'power') {
        kernels.power(re, im, to, last);
        kernels.root(this.smooth(layer, to, to), to, last, layer.gain);
      } else {
        const smoothedRe = this.smooth(layer, re, this.scratch.re);
        const smoothedIm = this.smooth(layer, im, this.scratch.im, -1);
        kernels.magnitude(smoothedRe, smoothedIm, to, last, layer.gain);
      }
    });
  }

  /** Returns the plane that holds the result, which is `from` if the layer does not smooth. */
  smooth({ decay, reach }: Layer, from: number, to: number, parity: number = 1): number {
    if (decay === 0) return from;
    this.space.kernels.smooth(from, to, this.space.last, parity, decay, reach, this.plan.passes);
    return to;
  }

  /** After a column's last slot, its spectrum is that slot's own or else the RMS of them all. */
  private addSlot(window: number, offsets: number[], slot: number): void {
    const { kernels, last } = this.space;
    const { slotsPerColumn, sharesSpectra } = this.plan;
    const { re, im } = this.spectra[window];
    if (sharesSpectra && window === 0) this.turnShared(offsets);
    else this.transform(window, offsets, this.spectra[window]);
    if (slotsPerColumn === 1) return;
    const sum = this.powerSums[window];
    if (slot === 0) kernels.power(re, im, sum, last);
    else kernels.addPower(re, im, sum, last);
    if (slot < slotsPerColumn - 1) return;
    kernels.root(sum, re, last, slotsPerColumn ** -0.5);
    this.space.clearPlane(im);
  }

  private transform(window: number, offsets: number[], { re, im }: Spectrum): void {
    const [a, b, c, d] = offsets.map((offset) => this.samples + 4 * offset);
    this.space.kernels.transform(a, b, c, d, this.windows[window], re, im);
  }

  private turnShared(offsets: number[]): void {
    const turns = offsets.map((offset) => offset % this.plan.size);
    const frames = offsets.map((offset, lane) => offset - turns[lane]);
    if (frames.join() !== this.sharedFrames) this.transform(0, frames, this.shared);
    this.sharedFrames = frames.join();
    const [{ re, im }] = this.spectra;
    this.space.kernels.turn(this.shared.re, this.shared.im, ...turns, re, im);
  }
}
