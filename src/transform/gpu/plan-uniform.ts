import { SMOOTHED_QUANTITIES } from '../layer';
import { LAYER_COUNT, type Plan } from '../plan';

const HEAD_WORDS = 4;
const LAYER_WORDS = 8;

/** The struct `Plan` of shaders/analysis/plan.wgsl. */
export function planUniform(plan: Plan, runWidth: number, spectraPerWindow: number): Float32Array {
  const { size, layers, average, threshold } = plan;
  const floats = new Float32Array(HEAD_WORDS + (LAYER_COUNT + 1) * LAYER_WORDS);
  const integers = new Uint32Array(floats.buffer);
  integers.set([layers.length, spectraPerWindow]);
  floats[2] = threshold;
  [...layers, ...(average ? [average] : [])].forEach((layer, index) => {
    const { lambda, decay, gain, handicap, window, smooths, reach } = layer;
    const at = HEAD_WORDS + index * LAYER_WORDS;
    const reachInRuns = Math.ceil(Math.min(size, reach) / runWidth);
    floats.set([lambda, decay, decay ** runWidth, gain, handicap], at);
    integers.set([window, SMOOTHED_QUANTITIES.indexOf(smooths), reachInRuns], at + 5);
  });
  return floats;
}
