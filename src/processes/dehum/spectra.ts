// One channel's short-time spectra, from which steady lines are read and subtracted.
import binary from '../../../kernels/hum.ts?wasm';
import { shifted, type Span } from '../../core/span';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import { stftOfSize } from '../../dsp/masking';
import type { Stft, StftRoutines } from '../../dsp/stft';

const kernel = sharedKernel<StftRoutines & Routines<'readLine' | 'subtractLine'>>(binary);

/** A fundamental's phase at the middle of each frame, in cycles. */
export type Track = Float64Array;

/** A complex amplitude in each frame, against a multiple of a track. */
export interface Amplitudes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Reading extends Amplitudes {
  /** The power of the other sound close by, on the scale of an amplitude squared. */
  readonly around: Float64Array;
}

/** The kernel takes this many bins on each side of a line. */
const REACH = 4;

/** It lives in this thread's kernel, so only the newest one is valid. */
export class Spectra {
  readonly stft: Stft;
  readonly frameCount: number;
  /** The frames that lie wholly on the selection. The others say nothing of the hum. */
  readonly known: { readonly first: number; readonly end: number };
  readonly hopSeconds: number;
  private readonly memory = kernel();
  private readonly at;
  private binRange = [0, 0];

  /** `span` is the selection, counted from the first of the samples. */
  constructor(
    private readonly samples: Float32Array,
    sampleRate: number,
    frameSize: number,
    span: Span,
  ) {
    const stft = (this.stft = stftOfSize(frameSize));
    const { memory } = this;
    const count = (this.frameCount = Math.floor((samples.length - frameSize) / stft.hop) + 1);
    this.hopSeconds = stft.hop / sampleRate;
    this.known = {
      first: Math.max(0, Math.ceil(span.startSample / stft.hop)),
      end: Math.min(count, Math.floor(shifted(span, -frameSize).endSample / stft.hop) + 1),
    };
    this.at = {
      plan: stft.placePlan(memory),
      samples: memory.placeFloats(samples),
      spectra: memory.reserve(count * stft.frameBytes),
      bins: memory.reserve(8 * count),
      cycles: memory.reserve(8 * count),
      rows: memory.reserve(3 * 8 * count),
    };
    memory.exports.analyse(this.at.plan, this.at.samples, count, this.at.spectra);
  }

  /** Each frame's real parts and then its imaginary parts. */
  get cells(): Float32Array {
    return this.memory.floats(this.at.spectra, 2 * this.frameCount * this.stft.rowLength);
  }

  /** What the amplitude of a full-scale sine reads as. */
  get fullScale(): number {
    return this.stft.size / 4;
  }

  /** Sets the track that `read` and `subtract` take harmonics of. */
  follow(track: Track): void {
    const { frameCount, stft } = this;
    const bins = track.map((_, frame) => {
      const [from, to] = [Math.max(0, frame - 1), Math.min(frameCount - 1, frame + 1)];
      return (((track[to] - track[from]) / (to - from)) * stft.size) / stft.hop;
    });
    this.binRange = [Math.min(...bins), Math.max(...bins)];
    this.memory.doubles(this.at.bins, frameCount).set(bins);
    this.memory.doubles(this.at.cycles, frameCount).set(track);
  }

  /** Whether a harmonic stays clear of 0 Hz and Nyquist. One that does not reads as silence. */
  holds(harmonic: number): boolean {
    const [least, most] = this.binRange;
    return harmonic * least >= REACH && harmonic * most < this.stft.size / 2 - REACH;
  }

  read(harmonic: number): Reading {
    const { frameCount: count, memory } = this;
    if (this.holds(harmonic)) this.call('readLine', harmonic);
    else memory.doubles(this.at.rows, 3 * count).fill(0);
    const rows = memory.doubles(this.at.rows, 3 * count).slice();
    return {
      re: rows.subarray(0, count),
      im: rows.subarray(count, 2 * count),
      around: rows.subarray(2 * count),
    };
  }

  subtract(harmonic: number, { re, im }: Amplitudes): void {
    if (!this.holds(harmonic)) return;
    const rows = this.memory.doubles(this.at.rows, 2 * this.frameCount);
    rows.set(re);
    rows.set(im, this.frameCount);
    this.call('subtractLine', harmonic);
  }

  /** Overwrites the samples with what is left. A frame at each end is not valid. */
  resynthesise(): Float32Array {
    const { memory, at, samples } = this;
    const sound = memory.floats(at.samples, samples.length).fill(0);
    memory.exports.synthesise(at.plan, at.spectra, this.frameCount, at.samples);
    samples.set(sound);
    return samples;
  }

  private call(routine: 'readLine' | 'subtractLine', harmonic: number): void {
    const { spectra, bins, cycles, rows } = this.at;
    this.memory.exports[routine](
      spectra,
      this.stft.rowBytes,
      this.frameCount,
      bins,
      cycles,
      harmonic,
      rows,
    );
  }
}
