// What both engines compute: up to two windowed spectra a column, the layers that are smoothed
// from them, and the rule that makes one picture of the layers. See docs/transform.md.
import { RecentMap, remembered } from '../core/memo';
import { dbToGain } from '../core/numbers';
import type { AnalysisRequest, AnalysisSettings } from './analysis';
import { smoothedLayer, type Layer } from './layer';
import { LAYER_COUNT, layeringOf, type Layering, type LayeringRequest } from './layering';

// How far the bias leans each rule was set by eye, on music and on speech.

/** `sparse`: a bias of 1 divides the roughness of a layer at λ = 1 by this. */
const SPARSE_LEAN = 3;
/** `max`: a bias of 1 raises a layer at λ = 1 by this, against the one at 0. */
const MAX_LEAN_DB = 24;
/** `pitch`: λ is 0 up to this bin, which a bias of 1 divides by `lean`. */
const PITCH_KNEE = { bin: 64, lean: 8 };
/** `whitened`: λ is 0 from this ratio to the local average, which a bias of 1 multiplies by `lean`. */
const WHITENED_PEAK = { ratio: 4, lean: 2 };
/** `whitened` compares a bin with an average over about this many bins on each side. */
const WHITENING_BINS = 24;
/** A picture of frequency has colours for this many bins each way, the main lobe of a Hann window. */
export const OFFSET_REACH_BINS = 2;
/** However far a sharpened picture is magnified. Thinner lines break up where the pitch moves. */
export const LINE_THICKNESS_BINS = 0.25;
const TOP_LAMBDA = (LAYER_COUNT - 1) / LAYER_COUNT;
/** Of plans. A screen needs a few, and a drag of λ makes one a frame. */
const MAX_KEPT = 32;

export type PlanRequest = AnalysisSettings & Pick<AnalysisRequest, 'samplesPerColumn' | 'draft'>;

export interface Plan extends Layering {
  readonly size: number;
  readonly passes: number;
  /** Whether slots of one frame can share the first window's spectrum, each turning its phases. */
  readonly sharesSpectra: boolean;
  /** `whitened` only: the local average of the first layer. */
  readonly average?: Layer;
  /** By layer, how the bias acts: on its roughness in `sparse`, and on its level in `max`. */
  readonly tilts: readonly number[];
  /** How the bias acts on `pitch` and `whitened`: the bin, or the ratio, at which λ leaves 0. */
  readonly threshold: number;
  /** What the layers' phases are wanted for, if anything. */
  readonly angle?: 'phase' | 'frequency' | 'sharpen';
  /** Two plans with the same key make the same of that stage, so an engine can keep it. */
  readonly keys: Readonly<Record<'spectra' | 'layers' | 'cells', string>>;
}

const layerings = new RecentMap<string, Layering>(MAX_KEPT);
const plans = new RecentMap<string, Plan>(MAX_KEPT);

/** The same object for the same request, while that is in use. */
export function planOf(request: PlanRequest): Plan {
  const { size, passes, coupling, samplesPerColumn, draft = false, quantity } = request;
  const angle = request.sharpen ? 'sharpen' : quantity === 'magnitude' ? undefined : quantity;
  const isSingleFrame = request.singleFrameOrigin !== undefined;
  const [choice, bias] =
    coupling.kind === 'fixed' ? [coupling.lambda, 0] : [coupling.rule, coupling.bias];
  const wanted = { size, passes, samplesPerColumn, isSingleFrame, choice };
  const key = Object.values(wanted).join();
  return remembered(plans, `${key},${bias},${draft},${angle}`, () => {
    const layering = remembered(layerings, key, () => layeringOf(wanted));
    return makePlan(wanted, layering, { bias, draft, angle });
  });
}

function makePlan(
  request: LayeringRequest,
  layering: Layering,
  { bias, draft, angle }: { bias: number; draft: boolean; angle: Plan['angle'] },
): Plan {
  const { size, passes, samplesPerColumn, isSingleFrame, choice } = request;
  const { rule, layers, windows, usesFrameWindow } = layering;
  const slotsPerColumn = draft ? 1 : layering.slotsPerColumn;
  const sharesSpectra = isSingleFrame && usesFrameWindow && layering.slotsPerColumn === 1 && !angle;
  const framing = [size, samplesPerColumn, slotsPerColumn, isSingleFrame, sharesSpectra];
  return {
    ...{ ...layering, size, passes, slotsPerColumn, sharesSpectra, angle },
    average: rule === 'whitened' ? localAverage(passes) : undefined,
    tilts: layers.map(({ lambda }) => tiltOf(rule, bias, lambda)),
    threshold: thresholdOf(rule, bias),
    keys: {
      spectra: [...framing, usesFrameWindow ? windows.length : `${passes} at ${choice}`].join(),
      layers: [...framing, passes, choice].join(),
      cells: [...framing, passes, choice, rule === 'single' ? 0 : bias, angle].join(),
    },
  };
}

function tiltOf(rule: Plan['rule'], bias: number, lambda: number): number {
  if (rule === 'sparse') return SPARSE_LEAN ** (-bias * lambda);
  // The favoured end keeps its level, and the other is turned down.
  if (rule === 'max')
    return dbToGain(MAX_LEAN_DB * (bias * lambda - Math.max(0, bias * TOP_LAMBDA)));
  return 1;
}

function thresholdOf(rule: Plan['rule'], bias: number): number {
  return rule === 'pitch'
    ? PITCH_KNEE.bin * PITCH_KNEE.lean ** -bias
    : WHITENED_PEAK.ratio * WHITENED_PEAK.lean ** bias;
}

function localAverage(passes: number): Layer {
  const decay = Math.exp(-Math.sqrt(passes) / WHITENING_BINS);
  return smoothedLayer({ window: 0, lambda: 0, passes, smooths: 'magnitude', decay });
}
