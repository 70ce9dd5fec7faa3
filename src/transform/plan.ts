// What both engines compute for a request: up to two windowed spectra a column, the layers that are
// smoothed from them, and the rule that makes one picture of the layers. See docs/transform.md.
import { dbToGain, range } from '../core/numbers';
import type { AdaptiveRule, AnalysisRequest, Coupling } from './analysis';
import { coupledLayer, smoothedLayer, summaryLayer, type Layer } from './layer';
import { coupled, levelGain, ripple, spread, taper } from './windows';

export const LAYER_COUNT = 10;

/** The squares of Hann windows sum to a constant from three slots a frame. */
const SLOTS_PER_FRAME = 3;
/** A layer is sampled once a slot while a click between slots stays within about 0.7 dB. */
const MOST_RIPPLE = 0.15;
/** `whitened` compares a bin with an average over about this many bins on each side. */
const WHITENING_BINS = 24;
/** It stops at λ = 0.5, beyond which strong partials would flood the gaps between them. */
const WHITENED_LAYERS = 6;
const MOST_PLANS_KEPT = 64;

export interface Plan {
  readonly size: number;
  readonly passes: number;
  /** A column's spectrum is the RMS of this many, evenly spaced. */
  readonly slotsPerColumn: number;
  /** Scaled so that white noise is equally bright through each. */
  readonly windows: readonly Float32Array[];
  /** Whether slots of one frame can share the first window's spectrum, each turning its phases. */
  readonly sharesSpectra: boolean;
  /** In order of λ. */
  readonly layers: readonly Layer[];
  readonly rule: AdaptiveRule | 'single';
  /** `whitened` only: the local average of the first layer. */
  readonly average?: Layer;
  /**
   * For `pitch`, the bin up to which λ is 0. For `whitened`, the ratio to the local average from
   * which λ is 0. The bias moves it.
   */
  readonly threshold: number;
}

type Layers = Pick<Plan, 'layers' | 'rule'> & { readonly windows: Float64Array[] };

/** The layers and slots as far as they are fixed by the zoom and the form of the transform. */
interface Framing {
  readonly passes: number;
  readonly hop: number;
  /** The taper, or all ones for a single frame. */
  readonly frame: Float64Array;
  /** Whether one slot stands for a column at this λ, so that the recurrence itself can be used. */
  readonly isSampled: (lambda: number) => boolean;
}

const THRESHOLDS: Partial<Record<AdaptiveRule, (bias: number) => number>> = {
  pitch: (bias) => 64 * 8 ** -bias,
  whitened: (bias) => 4 * 2 ** bias,
};

const plans = new Map<string, Plan>();

export function planOf(request: AnalysisRequest): Plan {
  const { size, passes, coupling, samplesPerColumn, singleFrameOrigin, draft } = request;
  const isSingleFrame = singleFrameOrigin !== undefined;
  const key = JSON.stringify([size, passes, coupling, samplesPerColumn, isSingleFrame, draft]);
  const plan = plans.get(key) ?? makePlan(request, isSingleFrame);
  if (plans.size >= MOST_PLANS_KEPT) plans.clear();
  plans.set(key, plan);
  return plan;
}

function makePlan(request: AnalysisRequest, isSingleFrame: boolean): Plan {
  const { size, passes, coupling, samplesPerColumn, draft } = request;
  const slots = Math.ceil((SLOTS_PER_FRAME * samplesPerColumn) / size);
  // Rounding up makes slots overlap at a fractional zoom, where rounding down would leave gaps.
  const hop = Math.ceil(samplesPerColumn / slots);
  const frame = isSingleFrame ? new Float64Array(size).fill(1) : taper(size);
  const isSampled = (lambda: number): boolean =>
    lambda === 0 ||
    hop === 1 ||
    (slots === 1 && ripple(coupled(frame, lambda, passes), hop) < MOST_RIPPLE);
  const framing = { passes, hop, frame, isSampled };
  const { windows, layers, rule } =
    coupling.kind === 'fixed'
      ? fixedLayer(framing, coupling.lambda)
      : coupling.rule === 'sparse'
        ? sparseLayers(framing, request)
        : evenLayers(framing, coupling.rule);
  return {
    size,
    passes,
    slotsPerColumn: draft ? 1 : slots,
    windows: windows.map(levelled),
    sharesSpectra: isSingleFrame && slots === 1 && windows[0] === frame,
    layers: layers.map((layer) => biased(layer, coupling)),
    rule,
    average: rule === 'whitened' ? localAverage(passes) : undefined,
    threshold: (coupling.kind === 'adaptive' && THRESHOLDS[coupling.rule]?.(coupling.bias)) || 0,
  };
}

function fixedLayer({ passes, hop, frame, isSampled }: Framing, lambda: number): Layers {
  if (isSampled(lambda))
    return { rule: 'single', windows: [frame], layers: [coupledLayer(frame, lambda, passes)] };
  const size = frame.length;
  const own = coupled(frame, lambda, passes);
  const isWideEnough = ripple(own, hop) < MOST_RIPPLE;
  const window = isWideEnough ? own : spread(coupled(taper(size, size - hop), lambda, passes), hop);
  const layer = summaryLayer(0, window, own, lambda, passes);
  return { rule: 'single', windows: [window], layers: [layer] };
}

/** Layers shorter than a column would only be blurrier, so one window as short as it ends the set. */
function sparseLayers(framing: Framing, { samplesPerColumn, draft }: AnalysisRequest): Layers {
  const { passes, frame } = framing;
  const sampled = sampledCount(framing);
  const layers = range(sampled)
    .filter((index) => !draft || index % 2 === 0)
    .map((index) => coupledLayer(frame, index / LAYER_COUNT, passes));
  if (samplesPerColumn > frame.length / 2) return { rule: 'single', windows: [frame], layers };
  if (sampled === LAYER_COUNT) return { rule: 'sparse', windows: [frame], layers };
  const shortest = smoothedLayer({ window: 1, lambda: sampled / LAYER_COUNT, passes });
  return { rule: 'sparse', windows: [frame, slotWindow(framing)], layers: [...layers, shortest] };
}

function evenLayers(framing: Framing, rule: AdaptiveRule): Layers {
  const { passes, frame } = framing;
  const sampled = sampledCount(framing);
  const count = rule === 'whitened' ? WHITENED_LAYERS : LAYER_COUNT;
  const windows = sampled < count ? [frame, slotWindow(framing)] : [frame];
  const layers = range(count).map((index) => {
    const lambda = index / LAYER_COUNT;
    return index < sampled
      ? coupledLayer(frame, lambda, passes)
      : summaryLayer(1, windows[1], coupled(frame, lambda, passes), lambda, passes);
  });
  return { rule, windows, layers };
}

function biased(layer: Layer, coupling: Coupling): Layer {
  if (coupling.kind === 'fixed') return layer;
  const { rule, bias } = coupling;
  // `max` takes the loudest layer, so its bias turns down those at the other end.
  const tiltDb = rule === 'max' ? 24 * (bias * layer.lambda - Math.max(0, 0.9 * bias)) : 0;
  return { ...layer, gain: layer.gain * dbToGain(tiltDb), handicap: 3 ** (-bias * layer.lambda) };
}

function sampledCount({ isSampled }: Framing): number {
  let count = 1;
  while (count < LAYER_COUNT && isSampled(count / LAYER_COUNT)) count++;
  return count;
}

/** The shortest smooth window that weighs all the samples alike as it steps from slot to slot. */
function slotWindow({ frame, hop }: Framing): Float64Array {
  return spread(taper(frame.length, 1.5 * hop + 8), hop);
}

function localAverage(passes: number): Layer {
  const decay = Math.exp(-Math.sqrt(passes) / WHITENING_BINS);
  return smoothedLayer({ window: 0, lambda: 0, passes, smooths: 'magnitude', decay });
}

function levelled(window: Float64Array): Float32Array {
  const gain = levelGain(window);
  return new Float32Array(window.map((value) => value * gain));
}
