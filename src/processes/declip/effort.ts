import { frameSizeNear } from '../../dsp/windows';

export interface Effort {
  readonly frameSizes: readonly number[];
  readonly rounds: number;
}

/** Music is sparsest in long frames and speech in short ones. The mean of both beats either. */
const QUALITIES = {
  usual: { frameSeconds: [0.09], rounds: 100 },
  best: { frameSeconds: [0.045, 0.18], rounds: 250 },
};

export function effortOf(quality: keyof typeof QUALITIES, sampleRate: number): Effort {
  const { frameSeconds, rounds } = QUALITIES[quality];
  const sizeOf = (seconds: number): number => Math.max(32, frameSizeNear(seconds, sampleRate));
  return { frameSizes: frameSeconds.map(sizeOf), rounds };
}
