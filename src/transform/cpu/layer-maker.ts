import { range } from '../../core/numbers';
import { framedSamples, framesIn, type Frames } from '../frames';
import type { Layer } from '../layer';
import { isWide } from '../layering';
import type { StripSource } from '../strip-source';
import type { ColumnRun, Strip } from '../strips';
import { reserveSpectrum, SpectrumMaker, type Spectrum } from './spectrum-maker';
import { LANES, type Workspace } from './workspace';

/** Takes a strip's source to spectra, and spectra to layers, four columns at a time. */
export class LayerMaker {
  readonly spectra: readonly Spectrum[];
  private readonly spectrumMaker: SpectrumMaker;
  private readonly scratch: Spectrum;
  private readonly values: number;
  private readonly frames = new Map<ColumnRun, Frames>();

  constructor(
    private readonly space: Workspace,
    private readonly source: StripSource,
    private readonly strip: Strip,
  ) {
    const { request, values } = source;
    this.spectrumMaker = new SpectrumMaker(space, strip.plan);
    this.spectra = this.spectrumMaker.spectra;
    this.scratch = reserveSpectrum(space);
    this.values = isWide(request)
      ? space.planes(1)
      : space.placeFloats(framedSamples(values, request));
  }

  /** Leaves in `spectra` those of four columns of the strip or of its survey, `later` samples on. */
  loadSpectra(run: ColumnRun, column: number, later: number = 0): void {
    const { request } = this.source;
    if (isWide(request)) return this.loadRms(column);
    const frames = this.frames.get(run) ?? framesIn(request, run, this.strip.plan.slotsPerColumn);
    this.frames.set(run, frames);
    this.spectrumMaker.add(this.values + later * Float32Array.BYTES_PER_ELEMENT, frames, column);
  }

  /** Writes the plan's layers of `spectra` to consecutive planes. */
  writeLayers(planes: number): void {
    const { exports: kernels, last, planeBytes } = this.space;
    this.strip.plan.layers.forEach((layer, index) => {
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
    const { exports: kernels, last } = this.space;
    kernels.smooth(from, to, last, parity, decay, reach, this.strip.plan.passes);
    return to;
  }

  private loadRms(column: number): void {
    const { space, strip } = this;
    const bins = space.size / 2 + 1;
    const four = range(LANES).map((lane) => {
      const start = Math.min(column + lane, strip.columns - 1) * strip.stride * bins;
      return this.source.values.subarray(start, start + bins);
    });
    space.setColumns(this.spectra[0].re, four, this.values);
    space.clearPlane(this.spectra[0].im);
  }
}
