import type { Recording } from '../audio/recording';
import { clamp } from '../core/numbers';
import { indexOfLargest } from '../dsp/statistics';
import { CpuAnalyser } from './cpu/analyser';

export interface Peak {
  readonly hz: number;
  /** The amplitude of the sine that would make it: 1 at full scale. */
  readonly magnitude: number;
}

/** About −180 dB. Below it there is only the floor that the kernels add. */
const LEAST_MAGNITUDE = 1e-9;

/**
 * The top of the hill that holds the loudest bin from `lowHz` to `highHz`, in the Hann spectrum at
 * a sample. Three bins give a steady sine's frequency and level wherever it lies between them
 * (Grandke, 1983), to 0.01 dB once it is four bins from its neighbours and the spectrum's ends.
 */
export async function nearestPeak(
  recording: Recording,
  place: { channel: number; sample: number; size: number; lowHz: number; highHz: number },
): Promise<Peak | undefined> {
  const { channel, sample, size, lowHz, highHz } = place;
  const { magnitudes } = await new CpuAnalyser().analyse(recording, {
    ...{ size, passes: 1, coupling: { kind: 'fixed', lambda: 0 } },
    ...{ channel, startSample: sample, samplesPerColumn: 1, columns: 1 },
  });
  const binHz = recording.sampleRate / size;
  const binOf = (hz: number): number => clamp(Math.round(hz / binHz), 1, size / 2 - 1);
  let top = indexOfLargest(magnitudes, binOf(lowHz), binOf(highHz) + 1);
  while (top > 1 && magnitudes[top - 1] > magnitudes[top]) top--;
  while (top < size / 2 - 1 && magnitudes[top + 1] > magnitudes[top]) top++;
  const [below, own, above] = magnitudes.subarray(top - 1, top + 2);
  if (own < LEAST_MAGNITUDE) return undefined;
  const offset = clamp((2 * (above - below)) / (below + 2 * own + above), -0.5, 0.5);
  const sinc = offset === 0 ? 1 : Math.sin(Math.PI * offset) / (Math.PI * offset);
  return { hz: (top + offset) * binHz, magnitude: (own * (1 - offset ** 2)) / sinc };
}
