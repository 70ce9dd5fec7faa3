import type { Frames } from '../frames';
import type { Plan } from '../plan';
import { LANES, type Workspace } from './workspace';

/** The addresses of two planes, which follow one another. */
export interface Spectrum {
  readonly re: number;
  readonly im: number;
}

export function reserveSpectrum(space: Workspace): Spectrum {
  const re = space.planes(2);
  return { re, im: re + space.planeBytes };
}

/** Takes frames to spectra, four columns at a time. */
export class SpectrumMaker {
  /** One for each of the plan's windows. */
  readonly spectra: readonly Spectrum[];
  /** By window, the power of the slots so far. */
  readonly powerSums: readonly number[];
  private readonly windows: number[];
  private readonly shared: Spectrum;
  /** The addresses of the frames whose spectra `shared` holds. */
  private sharedFrames = '';

  constructor(
    private readonly space: Workspace,
    private readonly plan: Plan,
  ) {
    this.powerSums = plan.windows.map(() => space.planes(1));
    this.windows = plan.windows.map((window) => space.placeFloats(window));
    this.spectra = plan.windows.map(() => reserveSpectrum(space));
    this.shared = reserveSpectrum(space);
  }

  /**
   * Takes in the slots that `frames` has of four columns. After their last slot, `spectra` are
   * that slot's own or else the RMS of them all. `samples` is the framed samples' address.
   */
  add(samples: number, frames: Frames, column: number): void {
    const { offsets, columns, firstSlot, slots } = frames;
    const firstFrames = Array.from(
      { length: LANES },
      (_, lane) => Math.min(column + lane, columns - 1) * slots,
    );
    for (let slot = 0; slot < slots; slot++) {
      const starts = firstFrames.map((frame) => offsets[frame + slot]);
      for (let window = 0; window < this.windows.length; window++) {
        if (this.plan.sharesSpectra && window === 0) this.turnShared(samples, starts);
        else this.transform(window, samples, starts, this.spectra[window]);
        if (this.plan.slotsPerColumn > 1) this.average(window, firstSlot + slot);
      }
    }
  }

  private average(window: number, slot: number): void {
    const { exports: kernels, last } = this.space;
    const { slotsPerColumn } = this.plan;
    const { re, im } = this.spectra[window];
    const sum = this.powerSums[window];
    if (slot === 0) kernels.power(re, im, sum, last);
    else kernels.addPower(re, im, sum, last);
    if (slot < slotsPerColumn - 1) return;
    kernels.root(sum, re, last, slotsPerColumn ** -0.5);
    this.space.clearPlane(im);
  }

  private transform(window: number, samples: number, starts: number[], to: Spectrum): void {
    const [a, b, c, d] = starts.map((start) => samples + Float32Array.BYTES_PER_ELEMENT * start);
    this.space.exports.transform(a, b, c, d, this.windows[window], to.re, to.im);
  }

  private turnShared(samples: number, starts: number[]): void {
    const turns = starts.map((start) => start % this.plan.size);
    const frames = starts.map((start, lane) => start - turns[lane]);
    if (frames.join() !== this.sharedFrames) this.transform(0, samples, frames, this.shared);
    this.sharedFrames = frames.join();
    const [{ re, im }] = this.spectra;
    this.space.exports.turn(this.shared.re, this.shared.im, ...turns, re, im);
  }
}
