import type { Outcome } from '../../../src/app/processes/trial';
import { wholeSpan } from '../../../src/audio/recording';
import { spansBetween } from '../../../src/core/span';
import { moveBetween } from '../../../src/flow/moves';
import { sampleToX } from '../../../src/view/time-axis';
import type { Surface } from '../../feature';

/** Veils what a step would take away, and draws a line at each edge of what it keeps. */
export function drawMoveMarks(
  context: CanvasRenderingContext2D,
  { time, lanes }: Surface,
  { original, edited }: Outcome,
): void {
  const kept = moveBetween(original, edited)?.map.map(({ from }) => from);
  if (!kept) return;
  const height = Math.max(...lanes.map((lane) => lane.top + lane.height));
  context.fillStyle = '#2a1216c4';
  for (const gone of spansBetween(kept, wholeSpan(original.shape))) {
    const [left, right] = [gone.startSample, gone.endSample].map((sample) =>
      sampleToX(time, sample),
    );
    context.fillRect(left, 0, right - left, height);
  }
  context.fillStyle = '#ff8a80';
  for (const edge of kept.flatMap(({ startSample, endSample }) => [startSample, endSample])) {
    if (edge > 0 && edge < original.shape.frameCount)
      context.fillRect(sampleToX(time, edge) - 1, 0, 2, height);
  }
}
