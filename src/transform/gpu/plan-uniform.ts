import { SMOOTHED_QUANTITIES } from '../layer';
import { LAYER_COUNT } from '../layering';
import type { Plan } from '../plan';
import { MAX_SURVEY_COLUMNS } from '../strips';

const HEAD_WORDS = 4;
const LAYER_WORDS = 8;

/** The strips of a frame share a plan, and so one upload of it. */
let latest: { plan: Plan; runWidth: number; floats: Float32Array } | undefined;

/** The struct `Plan` of shaders/analysis/plan.wgsl. */
export function planUniform(plan: Plan, runWidth: number): Float32Array {
  if (latest?.plan === plan && latest.runWidth === runWidth) return latest.floats;
  const { size, layers, average, threshold, tilts } = plan;
  const floats = new Float32Array(HEAD_WORDS + (LAYER_COUNT + 1) * LAYER_WORDS);
  const integers = new Uint32Array(floats.buffer);
  integers.set([layers.length, MAX_SURVEY_COLUMNS]);
  floats[2] = threshold;
  [...layers, ...(average ? [average] : [])].forEach((layer, index) => {
    const { lambda, decay, gain, window, smooths, reach } = layer;
    const at = HEAD_WORDS + index * LAYER_WORDS;
    const reachInRuns = Math.ceil(Math.min(size, reach) / runWidth);
    floats.set([lambda, decay, decay ** runWidth, gain, tilts[index] ?? 1], at);
    integers.set([window, SMOOTHED_QUANTITIES.indexOf(smooths), reachInRuns], at + 5);
  });
  latest = { plan, runWidth, floats };
  return floats;
}
