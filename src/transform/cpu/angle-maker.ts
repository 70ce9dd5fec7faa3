import type { Layer } from '../layer';
import type { SourceRequest } from '../strip-source';
import { isAveraged, type Strip } from '../strips';
import type { LayerMaker } from './layer-maker';
import { reserveSpectrum, type Spectrum } from './spectrum-maker';
import type { Workspace } from './workspace';

/** The planes of four columns. */
export interface Planes {
  readonly magnitudes: number;
  /** Only under a rule. */
  readonly lambdas?: number;
  /** If the plan asks for them: phases in radians, or how many bins above its own a frequency lies. */
  readonly angles?: number;
  /** If the cells are sharpened: the frequency of each, in bins. */
  readonly places?: number;
}

/** Finds phase or frequency in the layers at each cell's λ. The twin of shaders/analysis/angles.wgsl. */
export class AngleMaker {
  /** By window, the spectra one sample later. */
  private readonly next: readonly Spectrum[];
  private readonly now: Spectrum;
  private readonly later: Spectrum;
  private readonly sum: Spectrum;
  private readonly noLambdas: number;
  private readonly gathered: number;

  constructor(
    private readonly space: Workspace,
    private readonly maker: LayerMaker,
    private readonly request: SourceRequest,
    private readonly strip: Strip,
  ) {
    this.next = strip.plan.windows.map(() => reserveSpectrum(space));
    [this.now, this.later, this.sum] = [0, 1, 2].map(() => reserveSpectrum(space));
    this.noLambdas = space.zeros(space.planeBytes);
    this.gathered = space.planes(4);
  }

  /** The planes with their angles, or sharpened. It overwrites the layer maker's spectra. */
  finish(column: number, planes: Planes): Planes {
    const { exports: kernels, last, twiddles } = this.space;
    const { layers, angle } = this.strip.plan;
    const { re, im } = this.sum;
    const lambdas = planes.lambdas ?? this.noLambdas;
    this.loadSpectra(column);
    this.bytesOf(this.sum).fill(0);
    layers.forEach((layer, index) => {
      const [phasors, gain] = angle === 'phase' ? this.phasorsOf(layer) : this.advanceOf(layer);
      kernels.addNear(phasors.re, gain, index, lambdas, re, last);
      kernels.addNear(phasors.im, gain, index, lambdas, im, last);
    });
    if (angle === 'phase') kernels.phase(re, im, re, last);
    else kernels.offset(re, im, re, last, twiddles);
    return angle === 'sharpen' ? this.sharpened(planes, re) : { ...planes, angles: re };
  }

  private loadSpectra(column: number): void {
    const { maker, strip, next } = this;
    const { exports: kernels, last, twiddles } = this.space;
    const averaged = isAveraged(this.request, strip);
    if (!averaged && strip.plan.angle !== 'phase') {
      maker.loadSpectra(strip, column, 1);
      next.forEach((to, window) => this.bytesOf(to).set(this.bytesOf(maker.spectra[window])));
    }
    maker.loadSpectra(strip, column);
    if (!averaged) return;
    next.forEach(({ re, im }, window) =>
      kernels.estimateNext(maker.spectra[window].re, re, im, last, twiddles),
    );
  }

  private phasorsOf(layer: Layer): [Spectrum, gain: number] {
    const gain = layer.smooths === 'power' ? layer.gain ** 2 : layer.gain;
    return [this.smooth(layer, this.maker.spectra[layer.window], this.now), gain];
  }

  /** A layer that smooths power smooths the advance, which is a power with an angle. */
  private advanceOf(layer: Layer): [Spectrum, gain: number] {
    const { exports: kernels, last } = this.space;
    const { later } = this;
    const own = this.maker.spectra[layer.window];
    this.bytesOf(later).set(this.bytesOf(this.next[layer.window]));
    if (layer.smooths === 'power') {
      kernels.advance(own.re, own.im, later.re, later.im, last, 1);
      return [this.smooth(layer, later, later), layer.gain ** 2];
    }
    const now = this.smooth(layer, own, this.now);
    this.smooth(layer, later, later);
    kernels.advance(now.re, now.im, later.re, later.im, last, layer.gain);
    return [later, 1];
  }

  private sharpened({ magnitudes, lambdas }: Planes, offsets: number): Planes {
    const { exports: kernels, last, planeBytes } = this.space;
    const { gathered } = this;
    this.space.bytes(gathered, 4 * planeBytes).fill(0);
    kernels.gather(magnitudes, lambdas ?? this.noLambdas, offsets, gathered, planeBytes, last);
    kernels.root(gathered, gathered, last, 1);
    return {
      magnitudes: gathered,
      lambdas: lambdas && gathered + 2 * planeBytes,
      places: gathered + 3 * planeBytes,
    };
  }

  private smooth(layer: Layer, from: Spectrum, to: Spectrum): Spectrum {
    return {
      re: this.maker.smooth(layer, from.re, to.re),
      im: this.maker.smooth(layer, from.im, to.im, -1),
    };
  }

  private bytesOf({ re }: Spectrum): Uint8Array {
    return this.space.bytes(re, 2 * this.space.planeBytes);
  }
}
