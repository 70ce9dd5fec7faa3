import { recordingOf } from '../../audio/recording';
import { regionOperation } from '../../edit/operation';
import type { Shape } from '../../edit/region';
import { replay } from '../../edit/replay';

const SAMPLE_RATE = 44100;

const STROKE: Shape = {
  kind: 'stroke',
  scale: 'mel',
  points: [
    [5000, 2000],
    [15000, 2200],
    [25000, 2000],
  ],
  radiusSamples: 2000,
  radiusUnits: 100,
  softness: 0.3,
};

/** Paints on silence. A first stroke takes twice as long as the next, while its code is compiled. */
export async function warmUp(): Promise<void> {
  const silence = recordingOf([new Float32Array(SAMPLE_RATE)], SAMPLE_RATE);
  const region = { channels: [0], steps: [{ mode: 'add' as const, shape: STROKE }] };
  await replay(silence, [regionOperation({ kind: 'erase' }, region, silence)]).read(
    0,
    0,
    SAMPLE_RATE,
  );
}
