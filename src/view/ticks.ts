import { scaleLinear } from 'd3-scale';
import { formatTime } from '../core/quantities';
import { hzToY, type FrequencyAxis } from './frequency-axis';
import { sampleToX, visibleSpan, type TimeAxis } from './time-axis';

export interface Tick {
  /** Pixels from the left or the top. */
  readonly position: number;
  readonly label: string;
}

const TIME_LABEL_PIXELS = 96;
const FREQUENCY_LABEL_PIXELS = 22;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 86400];

export function linearTicks(from: number, to: number, count: number): number[] {
  return scaleLinear([from, to], [0, 1]).ticks(count);
}

/** The least of 1, 2, 5, 10, 20 .. times any power of ten that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((step) => decade * step >= least) ?? 10);
}

function multiplesBetween(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  const count = Math.max(0, Math.floor(to / step) - first + 1);
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

/** Clock times, or sample numbers once single samples can be told apart. */
export function timeTicks(axis: TimeAxis, sampleRate: number): Tick[] {
  const { startSample, endSample } = visibleSpan(axis);
  const leastSamples = TIME_LABEL_PIXELS * axis.samplesPerPixel;
  if (axis.samplesPerPixel <= 0.5) {
    return multiplesBetween(roundStep(Math.max(1, leastSamples)), startSample, endSample).map(
      (sample) => ({ position: sampleToX(axis, sample), label: `${sample} smp` }),
    );
  }
  const least = leastSamples / sampleRate;
  const step = (least > 1 && CLOCK_STEPS.find((clock) => clock >= least)) || roundStep(least);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return multiplesBetween(step, startSample / sampleRate, endSample / sampleRate).map((time) => ({
    position: sampleToX(axis, time * sampleRate),
    label: formatTime(time, decimals),
  }));
}

/** Candidates for labels, the roundest first. */
function roundFrequencies({ scale, lowHz, highHz }: FrequencyAxis, height: number): number[] {
  const step = roundStep(((highHz - lowHz) * 1.5 * FREQUENCY_LABEL_PIXELS) / height);
  const even = multiplesBetween(step, lowHz, highHz);
  if (scale === 'linear' || highHz < 4 * lowHz) return even;
  const decades = [1e3, 1e2, 1e4, 1e5, 10];
  const spread = [1, 5, 2, 3, 7, 1.5].flatMap((lead) => decades.map((decade) => lead * decade));
  return spread.filter((hz) => hz >= lowHz && hz <= highHz);
}

export function frequencyTicks(axis: FrequencyAxis, height: number): Tick[] {
  const ticks: Tick[] = [];
  for (const hz of roundFrequencies(axis, height)) {
    const position = hzToY(axis, hz, height);
    if (ticks.some((tick) => Math.abs(tick.position - position) < FREQUENCY_LABEL_PIXELS)) continue;
    const label =
      Math.abs(hz) < 1000 ? `${Number(hz.toFixed(2))}` : `${Number((hz / 1000).toFixed(4))}k`;
    ticks.push({ position, label: label.replace('-', '−') });
  }
  return ticks;
}
