// An effect whose mathematics needs to know which part of its samples is the block.
import { widened, type Span } from '../core/span';
import { effectStep } from '../flow/effect';
import type { Request } from '../flow/process';
import type { Step } from '../flow/step';

/** A block with its margins. Only the block needs to come out right. */
export interface Piece {
  readonly channels: Float32Array[];
  readonly startSample: number;
  readonly block: Span;
  readonly sampleRate: number;
}

export function pieceStep(
  request: Request<unknown>,
  { margin, blockLength }: { margin: number; blockLength: number },
  render: (piece: Piece) => Promise<Float32Array[]>,
): Step {
  const { sampleRate } = request.shape;
  return effectStep(request, {
    margin,
    blockLength,
    render(channels, startSample) {
      const block = widened({ startSample, endSample: startSample + channels[0].length }, -margin);
      return render({ channels, startSample, block, sampleRate });
    },
  });
}
