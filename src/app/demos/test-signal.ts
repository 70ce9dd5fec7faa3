import type { Demo, DemoSound } from './demo';

const SAMPLE_RATE = 44100;
const LENGTH = 12288;
const LEVEL = 0.1;

/** Whole between two samples, with a short raised-cosine edge inside each. */
function gate(n: number, from: number, to: number): number {
  const inside = Math.min(n - from, to - n) / 120;
  return inside <= 0 ? 0 : inside >= 1 ? 1 : Math.sin((Math.PI / 2) * inside) ** 2;
}

/** Four parts that no one window can show sharply together. */
export function testSignal(): DemoSound {
  const wave = (hz: number, n: number): number => Math.sin((2 * Math.PI * hz * n) / SAMPLE_RATE);
  const samples = Float32Array.from({ length: LENGTH }, (_, n) => {
    const tones = gate(n, 0, LENGTH) * (wave(3000, n) + wave(3130, n));
    const chirp = gate(n, 1500, 11000) * wave(4500 + 0.4 * (n - 1500), n - 1500);
    const burstPhase = (2 * Math.PI * 16500 * n) / SAMPLE_RATE + 45 * wave(70, n);
    return LEVEL * (tones + chirp + gate(n, 2200, 5400) * Math.sin(burstPhase));
  });
  samples[8000] += 0.65;
  return { sampleRate: SAMPLE_RATE, channels: [samples] };
}

export const TEST_SIGNAL_DEMO: Demo = {
  title: 'Test signal',
  hint: 'Two close tones, a chirp, an FM burst and an impulse. Drag λ to trade one against another.',
  synthesise: testSignal,
};
