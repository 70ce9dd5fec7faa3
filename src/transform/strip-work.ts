import { isWide } from './layering';
import type { SourceRequest } from './strip-source';
import type { Strip } from './strips';

/** Against one pass of smoothing over one plane of bins, from the CPU kernels' profile. */
const COST = { fft: 5, measure: 0.5, blend: 1, angle: 8 };
/** Starting on a strip costs about as much as this many passes over a bin. */
const SET_UP = 2 ** 16;

/** The stages that can be kept from one frame to the next. */
export type StageName = 'spectra' | 'layers';

/** What a strip costs after the stage that is kept, in passes over a bin. It foretells a frame. */
export function workOf(request: SourceRequest, strip: Strip, kept?: StageName): number {
  const { plan, columns, survey } = strip;
  const made = !survey ? columns : survey.columns + (survey.step === 1 ? 0 : columns);
  const spectra = isWide(request) ? 0 : plan.windows.length * plan.slotsPerColumn * COST.fft;
  const passes = plan.layers.reduce(
    (total, { smooths, decay }) =>
      total + COST.measure + (decay === 0 ? 0 : plan.passes * (smooths === 'phasor' ? 2 : 1)),
    0,
  );
  const layers = (kept ? 0 : spectra) + (kept === 'layers' ? 0 : passes);
  const blend = (1 + plan.layers.length) * COST.blend;
  const angles = plan.angle ? 2 * (spectra + passes + blend) + COST.angle : 0;
  return SET_UP + (plan.size / 2) * (made * layers + columns * (blend + angles));
}
