// The step of a process that changes samples in place.
import { readChannels } from '../audio/recording';
import { fadeIn } from '../dsp/fade';
import { gridBlocks, intersection, widened, type Span } from '../core/span';
import type { Job } from '../core/job';
import type { Request } from './process';
import type { Step } from './step';

export const USUAL_BLOCK_LENGTH = 1 << 16;

/** A hard edge to a selection would click. */
const EDGE_SECONDS = 0.005;

export interface Effect {
  /** Samples that a block reads on each side. */
  readonly margin: number;
  /** Blocks start at multiples of it. */
  readonly blockLength?: number;
  /** The only spans that change, where that is not the whole selection. With none, nothing does. */
  readonly spans?: readonly Span[];
  /** Whether the effect ends at the selection's edges at once, with no crossfade. */
  readonly hardEdges?: boolean;
  /**
   * Takes a block with its margins, one array a selected channel, whose first sample is
   * `startSample` of the recording. Gives arrays of the same length, which may be the same ones.
   */
  render(
    channels: Float32Array[],
    startSample: number,
    job: Job,
  ): Float32Array[] | Promise<Float32Array[]>;
}

/** The effect's share of each sample near the edges of a selection. The recording's ends have none. */
function crossfade(
  wet: Float32Array,
  dry: Float32Array,
  block: Span,
  request: Request<unknown>,
): void {
  const { startSample, endSample } = request.span;
  const length = Math.min(EDGE_SECONDS * request.shape.sampleRate, (endSample - startSample) / 4);
  const first = startSample > 0 ? startSample : -Infinity;
  const end = endSample < request.shape.frameCount ? endSample : Infinity;
  if (block.startSample >= first + length && block.endSample <= end - length) return;
  for (let n = 0; n < wet.length; n++) {
    const centre = block.startSample + n + 0.5;
    const depth = Math.min(centre - first, end - centre);
    if (depth < length) wet[n] = dry[n] + fadeIn(depth / length) * (wet[n] - dry[n]);
  }
}

export function effectStep(request: Request<unknown>, effect: Effect): Step {
  const { shape, channels, span } = request;
  const { margin, blockLength = USUAL_BLOCK_LENGTH, spans = [span] } = effect;
  const changed = spans.flatMap((part) => intersection(part, span) ?? []);
  return {
    shape,
    rendering: {
      channels,
      blocks: gridBlocks(changed, blockLength),
      needs: (block) => [widened(block, margin)],
      async render(input, block, job) {
        const around = widened(block, margin);
        const samples = await readChannels(input, around, channels);
        const own = (values: Float32Array): Float32Array =>
          values.slice(margin, around.endSample - around.startSample - margin);
        const dry = samples.map(own);
        const wet = (await effect.render(samples, around.startSample, job)).map(own);
        if (!effect.hardEdges)
          wet.forEach((values, at) => crossfade(values, dry[at], block, request));
        return wet;
      },
    },
  };
}
