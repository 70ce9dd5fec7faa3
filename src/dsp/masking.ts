// Real gains on the cells of short-time spectra. All channels share them, so an image stays still.
import binary from '../../kernels/masking/index.ts?wasm';
import { remembered } from '../core/memo';
import { sharedKernel, type Kernel, type Routines } from './kernel';
import { Stft, type FrameRun } from './stft';

type MaskingRoutines = Routines<
  | 'addMaskedAnalysis'
  | 'analyse'
  | 'analyseWithPowers'
  | 'average'
  | 'blur'
  | 'contest'
  | 'limit'
  | 'mask'
  | 'mix'
  | 'regrid'
  | 'scaleRows'
  | 'shareOut'
  | 'shrink'
  | 'synthesise'
  | 'synthesiseMasked'
  | 'takeRoots'
  | 'wiener'
>;

/** How many frames and bins a neighbourhood reaches to each side. */
export interface Radii {
  readonly frames: number;
  readonly bins: number;
}

/** With more channels, spectra are made a second time, so that memory does not grow with them. */
const KEPT_CHANNELS = 4;

const maskingKernel = sharedKernel<MaskingRoutines>(binary);
const stfts = new Map<number, Stft>();

/** Hann frames that overlap by three quarters. */
export function stftOfSize(size: number): Stft {
  return remembered(stfts, size, () => new Stft(size));
}

/** Some channels in the kernel's memory. It, and all made from it, holds until the next is made. */
export class PlacedSound {
  readonly kernel: Kernel<MaskingRoutines> = maskingKernel();
  readonly length: number;
  /** The address of each. */
  readonly channels: readonly number[];

  constructor(
    channels: readonly Float32Array[],
    readonly startSample: number,
  ) {
    this.length = channels[0].length;
    this.channels = channels.map((samples) => this.kernel.placeFloats(samples));
  }

  /** The address of room for one more channel. */
  spareChannel(): number {
    return this.kernel.reserve(4 * this.length);
  }

  /** Fills the channel at `to`, which may be `a` or `b`, with their weighted sum. */
  mix(a: number, gainA: number, b: number, gainB: number, to: number): void {
    this.kernel.exports.mix(a, gainA, b, gainB, 4 * this.length, to);
  }

  /** A view of the channel at an address. */
  samplesAt(address: number): Float32Array {
    return this.kernel.floats(address, this.length);
  }
}

/** A run of frames of some channels. A plane is the address of one value for each of its cells. */
export class Cells {
  /** The plane of power, summed over the channels. */
  readonly powers: number;
  readonly planeBytes: number;
  private readonly kernel: Kernel<MaskingRoutines>;
  private readonly plan: number;
  private readonly scratch: number;
  private readonly spectra: readonly number[];
  /** The bytes from a channel's first sample to the first frame. */
  private readonly offset: number;

  /** The run lies within the sound. */
  constructor(
    private readonly sound: PlacedSound,
    readonly stft: Stft,
    readonly run: FrameRun,
    private readonly channels: readonly number[] = sound.channels,
  ) {
    const kernel = (this.kernel = sound.kernel);
    this.planeBytes = run.count * stft.rowBytes;
    this.offset = 4 * (run.startSample - sound.startSample);
    this.plan = stft.placePlan(kernel);
    this.scratch = kernel.reserve(2 * stft.frameBytes);
    this.powers = kernel.zeros(this.planeBytes);
    this.spectra = channels.slice(0, KEPT_CHANNELS + 1).map(() => this.spareSpectra());
    const { plan, offset, powers } = this;
    channels.forEach((samples, channel) => {
      const spectra = this.spectra[Math.min(channel, KEPT_CHANNELS)];
      kernel.exports.analyseWithPowers(plan, samples + offset, run.count, spectra, powers);
    });
  }

  sparePlane(): number {
    return this.kernel.reserve(this.planeBytes);
  }

  spareSpectra(): number {
    return this.kernel.reserve(2 * this.planeBytes);
  }

  /** A view of one frame's bins. */
  rowOf(plane: number, frame: number): Float32Array {
    return this.kernel.floats(plane + frame * this.stft.rowBytes, this.stft.binCount);
  }

  /** The address of a row that holds a value for each bin. */
  placeRow(values: ArrayLike<number>): number {
    const address = this.kernel.zeros(this.stft.rowBytes);
    this.rowOf(address, 0).set(values);
    return address;
  }

  scaleRows(plane: number, factors: ArrayLike<number>): void {
    const { count } = this.run;
    this.kernel.exports.scaleRows(plane, count, this.stft.rowBytes, this.placeRow(factors));
  }

  /** The mean under triangular weights. Its cost grows with the radii. */
  blurred(plane: number, { frames, bins }: Radii, to: number = this.sparePlane()): number {
    const { kernel, run, stft, scratch } = this;
    kernel.exports.blur(plane, run.count, stft.rowBytes, frames, bins, to, scratch);
    return to;
  }

  /** The plain mean of values that are held to a ceiling, at the same cost for any radii. */
  averaged(
    plane: number,
    { frames, bins }: Radii,
    ceiling: number,
    to: number = this.sparePlane(),
  ): number {
    const { kernel, run, stft, scratch } = this;
    kernel.exports.average(plane, run.count, stft.rowBytes, frames, bins, ceiling, to, scratch);
    return to;
  }

  /** A plane of another resolution, on these cells. */
  regridded(other: Cells, plane: number): number {
    const { run, stft } = this;
    const to = this.sparePlane();
    const lead = run.startSample + stft.size / 2 - (other.run.startSample + other.stft.size / 2);
    const from = [plane, other.run.count, other.stft.rowBytes];
    const frames = [lead / other.stft.hop, stft.hop / other.stft.hop];
    this.kernel.exports.regrid(...from, ...frames, to, run.count, stft.rowBytes);
    return to;
  }

  /** Fills the channel at `to` with one channel under the gains. It is whole where all frames overlap. */
  synthesiseMasked(channel: number, gains: number, to: number): void {
    const { kernel, plan, run, offset, scratch } = this;
    const spectra = this.spectraOf(channel);
    this.sound.samplesAt(to).fill(0);
    kernel.exports.synthesiseMasked(plan, spectra, gains, run.count, to + offset, scratch);
  }

  /** Fills the spectra at `to` with one channel's under the gains. */
  mask(channel: number, gains: number, to: number): void {
    const { kernel, run, stft } = this;
    kernel.exports.mask(this.spectraOf(channel), gains, run.count, stft.rowBytes, to);
  }

  /** Adds to the spectra at `to` those of the channel at `samples`, under the gains. */
  addMasked(samples: number, gains: number, to: number): void {
    const { kernel, plan, run, offset, scratch } = this;
    kernel.exports.addMaskedAnalysis(plan, samples + offset, gains, run.count, to, scratch);
  }

  /** Fills the channel at `to` with the sound of some spectra. */
  synthesise(spectra: number, to: number): void {
    this.sound.samplesAt(to).fill(0);
    this.kernel.exports.synthesise(this.plan, spectra, this.run.count, to + this.offset);
  }

  private spectraOf(channel: number): number {
    if (channel < KEPT_CHANNELS) return this.spectra[channel];
    const { kernel, plan, run, offset, spectra } = this;
    kernel.exports.analyse(
      plan,
      this.channels[channel] + offset,
      run.count,
      spectra[KEPT_CHANNELS],
    );
    return spectra[KEPT_CHANNELS];
  }
}
