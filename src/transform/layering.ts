// The windows and layers of a picture: all of its plan that the bias leaves alone.
// See "Zoomed out" in docs/transform.md.
import { range } from '../core/numbers';
import type { AdaptiveRule } from './analysis';
import { coupledLayer, smoothedLayer, summaryLayer, type Layer } from './layer';
import { coupled, frameTaper, levelled, ripple, spread, taper } from './windows';

export const LAYER_COUNT = 10;

/** The squares of Hann windows sum to a constant from three slots a frame. */
const SLOTS_PER_FRAME = 3;
/** A layer is sampled once a slot while a click between slots stays within about 0.7 dB. */
const MAX_RIPPLE = 0.15;
/** `whitened` stops at λ = 0.5, beyond which strong partials would flood the gaps between them. */
const WHITENED_LAYERS = 6;
/** The taper that smooths a slot's edges. Shorter leaks tones, and longer widens clicks. By eye. */
const SLOT_TAPER = { hops: 1.5, samples: 8 };

/** What the windows and layers depend on. */
export interface LayeringRequest {
  readonly size: number;
  readonly passes: number;
  readonly samplesPerColumn: number;
  readonly isSingleFrame: boolean;
  /** An adaptive rule, or a fixed λ. */
  readonly choice: AdaptiveRule | number;
}

export interface Layering {
  /** A column's spectrum is the RMS of this many, evenly spaced. */
  readonly slotsPerColumn: number;
  /** Scaled so that white noise is equally bright through each. */
  readonly windows: readonly Float32Array[];
  /** Whether the first window is the frame's own, which no λ changes. */
  readonly usesFrameWindow: boolean;
  /** In order of λ. */
  readonly layers: readonly Layer[];
  readonly rule: AdaptiveRule | 'single';
}

type Layers = Pick<Layering, 'layers' | 'rule'> & { readonly windows: Float64Array[] };

/** The slots, as the zoom and the form of the transform fix them. */
interface Framing extends LayeringRequest {
  readonly hop: number;
  /** The taper, or all ones for a single frame. */
  readonly frame: Float64Array;
  readonly slotsPerColumn: number;
}

/** Columns at least a frame long are made from one spectrum each, the same for every λ and rule. */
export function isWide(request: Pick<LayeringRequest, 'size' | 'samplesPerColumn'>): boolean {
  return request.samplesPerColumn >= request.size;
}

export function slotsIn(column: Pick<LayeringRequest, 'size' | 'samplesPerColumn'>): number {
  return Math.ceil((SLOTS_PER_FRAME * column.samplesPerColumn) / column.size);
}

/** The longest column that is one slot, and so has a phase. */
export function maxPhaseColumn(size: number): number {
  return Math.floor(size / SLOTS_PER_FRAME);
}

export function layeringOf(request: LayeringRequest): Layering {
  const { size, samplesPerColumn, isSingleFrame, choice } = request;
  const slotsPerColumn = slotsIn(request);
  // Rounding up makes slots overlap at a fractional zoom, where rounding down would leave gaps.
  const hop = Math.ceil(samplesPerColumn / slotsPerColumn);
  const frame = isSingleFrame ? new Float64Array(size).fill(1) : frameTaper(size);
  const framing = { ...request, hop, frame, slotsPerColumn };
  const { windows, layers, rule } =
    typeof choice === 'number'
      ? fixedLayer(framing, choice)
      : choice === 'sparse'
        ? sparseLayers(framing)
        : evenLayers(framing, choice);
  const usesFrameWindow = windows[0] === frame;
  return { slotsPerColumn, windows: windows.map(levelled), usesFrameWindow, layers, rule };
}

/** Whether one slot stands for a column at this λ, so that the recurrence itself can be used. */
function isSampled({ hop, slotsPerColumn }: Framing, own: Float64Array, lambda: number): boolean {
  return lambda === 0 || hop === 1 || (slotsPerColumn === 1 && ripple(own, hop) < MAX_RIPPLE);
}

function fixedLayer(framing: Framing, lambda: number): Layers {
  const { passes, frame } = framing;
  const own = coupled(frame, lambda, passes);
  if (isSampled(framing, own, lambda))
    return { rule: 'single', windows: [frame], layers: [coupledLayer(frame, lambda, passes)] };
  const window = isWide(framing) ? frame : windowOverSlot(framing, own, lambda);
  const layer = summaryLayer(0, window, own, lambda, passes);
  return { rule: 'single', windows: [window], layers: [layer] };
}

/** A layer's own window, lengthened if it must be until no click falls between two slots. */
function windowOverSlot(framing: Framing, own: Float64Array, lambda: number): Float64Array {
  const { size, passes, hop } = framing;
  if (ripple(own, hop) < MAX_RIPPLE) return own;
  return spread(coupled(taper(size, size - hop), lambda, passes), hop);
}

/** Layers shorter than a column would only be blurrier, so one window as short as it ends the set. */
function sparseLayers(framing: Framing): Layers {
  const { size, passes, samplesPerColumn, frame } = framing;
  const sampled = sampledCount(framing);
  const layers = range(sampled).map((index) => coupledLayer(frame, index / LAYER_COUNT, passes));
  if (samplesPerColumn > size / 2) return { rule: 'single', windows: [frame], layers };
  if (sampled === LAYER_COUNT) return { rule: 'sparse', windows: [frame], layers };
  const shortest = smoothedLayer({ window: 1, lambda: sampled / LAYER_COUNT, passes });
  return { rule: 'sparse', windows: [frame, slotWindow(framing)], layers: [...layers, shortest] };
}

function evenLayers(framing: Framing, rule: AdaptiveRule): Layers {
  const { passes, frame } = framing;
  const sampled = sampledCount(framing);
  const count = rule === 'whitened' ? WHITENED_LAYERS : LAYER_COUNT;
  const windows = sampled < count && !isWide(framing) ? [frame, slotWindow(framing)] : [frame];
  const last = windows.length - 1;
  const layers = range(count).map((index) => {
    const lambda = index / LAYER_COUNT;
    return index < sampled
      ? coupledLayer(frame, lambda, passes)
      : summaryLayer(last, windows[last], coupled(frame, lambda, passes), lambda, passes);
  });
  return { rule, windows, layers };
}

function sampledCount(framing: Framing): number {
  const { frame, passes } = framing;
  const holds = (lambda: number): boolean =>
    isSampled(framing, coupled(frame, lambda, passes), lambda);
  let count = 1;
  while (count < LAYER_COUNT && holds(count / LAYER_COUNT)) count++;
  return count;
}

/** The shortest smooth window that weighs all the samples alike as it steps from slot to slot. */
function slotWindow({ size, hop }: Framing): Float64Array {
  return spread(taper(size, SLOT_TAPER.hops * hop + SLOT_TAPER.samples), hop);
}
